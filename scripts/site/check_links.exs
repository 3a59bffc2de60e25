# ExDoc checks neither anchors nor pictures.
[site] = System.argv()
pages = Path.wildcard(Path.join(site, "*.html"))

links =
  for page <- pages,
      [_, link] <- Regex.scan(~r/<(?:a|img)\s[^>]*?(?:href|src)="([^"]+)"/, File.read!(page)),
      URI.parse(link).scheme == nil,
      do: {page, URI.parse(link)}

broken =
  for {page, link} <- links,
      target = if(link.path, do: Path.join(site, link.path), else: page),
      not File.exists?(target) or
        (link.fragment not in [nil, ""] and
           not String.contains?(File.read!(target), ~s(id="#{URI.decode(link.fragment)}"))) do
    IO.puts("#{page}: #{link} leads nowhere")
  end

IO.puts("#{length(links)} links on #{length(pages)} pages, #{length(broken)} broken")
if links == [] or broken != [], do: System.halt(1)
