defmodule RandNif.Hooks do
  @moduledoc false
  # Runs the scripts that rebar3 runs, so that the two builds cannot drift apart.

  @root __DIR__

  @spec run(String.t()) :: {:noop, []}
  def run(hook) do
    escript = System.find_executable(Path.join([:code.root_dir(), "bin", "escript"])) || "escript"
    # These hold the flags of the user's node.
    unset = for {name, _} <- System.get_env(), name =~ ~r/^ERL_\w*FLAGS$/, do: {name, nil}
    env = [{"REBAR_BARE_COMPILER_OUTPUT_DIR", Mix.Project.app_path()} | unset]
    options = [cd: @root, env: env, into: IO.stream()]

    case System.cmd(escript, ["scripts/hooks/#{hook}.escript"], options) do
      {_, 0} -> {:noop, []}
      _ -> Mix.raise("rand_nif: the hook #{hook} failed; its messages are above")
    end
  end

  # Mix has no `artifacts`, but builds a dependency again if it lacks its .app file.
  @spec demand_library() :: term()
  def demand_library do
    if files(Mix.Project.app_path(), "priv/rand_nif.{so,dll}") == [] do
      File.rm(Path.join(Mix.Project.compile_path(), "rand_nif.app"))
    end
  end

  # Mix knows nothing of the modules that rebar3 built for an earlier version.
  @spec remove_stale_modules() :: :ok
  def remove_stale_modules do
    sources =
      @root |> Path.join("src_erl") |> files("**/*.erl") |> MapSet.new(&Path.basename(&1, ".erl"))

    for beam <- files(Mix.Project.compile_path(), "rand_nif*.beam"),
        Path.basename(beam, ".beam") not in sources do
      File.rm!(Path.join(Mix.Project.compile_path(), beam))
    end

    :ok
  end

  @spec files(Path.t(), String.t()) :: [String.t()]
  defp files(dir, pattern) do
    pattern |> to_charlist() |> :filelib.wildcard(to_charlist(dir)) |> Enum.map(&to_string/1)
  end
end

defmodule Mix.Tasks.Compile.RandNifBefore do
  @moduledoc false
  use Mix.Task.Compiler

  @impl true
  @spec run([String.t()]) :: {:noop, []}
  def run(_arguments) do
    RandNif.Hooks.remove_stale_modules()
    RandNif.Hooks.run("before_compile")
  end
end

defmodule Mix.Tasks.Compile.RandNifAfter do
  @moduledoc false
  use Mix.Task.Compiler

  @impl true
  @spec run([String.t()]) :: {:noop, []}
  def run(_arguments), do: RandNif.Hooks.run("after_compile")
end

defmodule RandNif.MixProject do
  use Mix.Project

  @spec project() :: keyword()
  def project do
    {:ok, [{:application, :rand_nif, keys}]} =
      :file.consult(Path.join(__DIR__, "src/rand_nif.app.src"))

    [
      app: :rand_nif,
      version: to_string(keys[:vsn]),
      description: to_string(keys[:description]),
      package: [
        files: Enum.map(keys[:files], &to_string/1) ++ ~w(docs prebuilt),
        licenses: Enum.map(keys[:licenses], &to_string/1),
        links: Map.new(keys[:links], fn {name, url} -> {to_string(name), to_string(url)} end),
        build_tools: Enum.map(keys[:build_tools], &to_string/1)
      ],
      # For `mix hex.publish docs`, which passes arguments of its own.
      aliases: [docs: fn _ -> 0 = Mix.shell().cmd("make docs") end],
      elixir: "~> 1.14",
      erlc_paths: ["src_erl"],
      compilers: [:rand_nif_before, :erlang, :rand_nif_after, :elixir, :app],
      # Beside rebar3's, which has a `test` directory too.
      build_path: Path.join(System.get_env("REBAR_BASE_DIR", "_build"), "mix"),
      # The tests add implementations of their own.
      consolidate_protocols: Mix.env() != :test,
      test_paths: ["test/elixir"],
      test_ignore_filters: [&String.contains?(&1, "/support/")]
    ]
  end
end

RandNif.Hooks.demand_library()
