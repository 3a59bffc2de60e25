defmodule Programs do
  @moduledoc "Seeded random functions of an enumerable `e`, a count `k` and a range's end `n`."

  def preamble do
    """
    @list ~w(a b c d e)a
    defstruct hp: 3
    defp helper(x) when x > 2, do: x + Enum.random(1..3)
    defp helper(x), do: x
    defp hp(unit), do: unit.hp
    defp among(e, x), do: Enum.at([e, nil, [sides: 4], %{sides: 5}, %{hp: 1}, Noisy], rem(x, 6))
    defp total(e), do: Enum.sum(e)
    defp check!(x) when x > 5, do: raise(Noisy.Error, x)
    defp check!(x), do: x
    defp span(last), do: Enum.sum(1..last//1)
    defp push(acc), do: [:rand.uniform(6) | acc]
    def note(x) do
      Process.put(:notes, [{x, :rand.export_seed()} | Process.get(:notes, [])])
      x
    end
    """
  end

  def arguments do
    noisy = Stream.map(1..12, &tap(&1, fn x -> Process.put(:notes, {x, :rand.export_seed()}) end))

    [
      {1..30, 30, 6},
      {Enum.to_list(1..30), 12, 1},
      {40..1//-3, 3, 1000},
      {1..0//1, 0, 6},
      {[5], 1, 0},
      {Enum.to_list(1..12) ++ :tail, -1, 6},
      {MapSet.new(1..40), 20, 2.0},
      {noisy, 9, 6},
      {%Noisy{}, 10, 2 ** 64}
    ]
  end

  def generate(seed, count) do
    :rand.seed(:exrop, seed)
    for index <- 1..count, do: {:"f#{index}", program("f#{index}")}
  end

  defp program(name) do
    """
    def #{name}({e, k, n}) do
      #{pick([loop(), loop(), loop(), "{#{loop()}, #{number("k")}}", "#{name}_(abs(k), e, n, 0)"])}
    end
    def #{name}_(0, _, _, acc), do: acc
    def #{name}_(x, e, n, acc) do
      #{pick(["#{name}_(x - 1, e, n, acc + #{number("x")})", "[#{term("x")} | #{name}_(x - 1, e, n, acc)]"])}
    end
    """
  end

  defp loop do
    source = pick(["e", "e", "1..k//1", "1..max(k, 1)", "[1, 2, 3]"])

    pick([
      "for x <- #{source}, do: #{term("x")}",
      "for _ <- #{source}, do: #{draw("n")}",
      "for x <- #{source}, #{number("x")} > 2, y <- 1..2, do: {y, #{term("x")}}",
      "for x <- #{source}, into: \"\", do: <<Enum.random(?a..?z), x>>",
      "for x <- #{source}, into: %{}, do: {x, #{term("x")}}",
      "for {:hit, x} <- #{source}, do: #{term("x")}",
      "(o = among(e, k); for x <- #{source}, do: {o[:sides] || x, #{draw("n")}})",
      "(o = among(e, k); for x <- #{source}, do: #{draw("x")} + o.hp)",
      "(rows = [[1], e, 1..3, e, [2]]; for row <- rows, x <- row, do: #{draw("x")})",
      "(g = [e]; for x <- #{source}, do: [#{draw("x")}, Enum.flat_map(g, fn y -> y end)])",
      "(units = Enum.map(#{source}, &%{hp: &1}); for u <- units, do: u.hp + #{draw("n")})",
      "for x <- #{source}, uniq: true, do: #{number("x")}",
      "for x <- #{source}, reduce: 0, do: (acc -> acc + #{number("x")})",
      "Enum.map(#{source}, fn x ->\n#{term("x")} end)",
      "Enum.map(#{source}, &helper/1)",
      "Enum.map(Enum.map(#{source}, &[&1, 0]), &Enum.random/1)",
      "for x <- #{source}, do: {&Enum.random/1, &:rand.uniform/1, #{draw("x")}}",
      ":lists.reverse(Enum.reduce(#{source}, [], fn _, acc -> #{pick(["push(acc); acc", "_ = push(acc); push(acc)"])} end))",
      "for x <- #{source}, do: (if :rand.uniform() < 0.1, do: for({:hit, y} <- e, do: y + #{draw("x")}))",
      "Enum.reduce(#{source}, <<>>, fn x, acc -> <<acc::binary, :rand.uniform(x)>> end)",
      "Enum.reduce(#{source}, 0, fn x, acc -> acc + #{number("x")} end)",
      "Enum.reduce_while(#{source}, 0, fn x, a -> {if(a > 20, do: :halt, else: :cont), a + #{number("x")}} end)",
      "Enum.map_reduce(#{source}, 0, fn x, acc -> {#{term("x")}, acc + #{draw("x")}} end)",
      "Enum.#{pick(~w(filter reject count each))}(#{source}, fn x -> #{number("x")} > 2 && x end)",
      "Enum.flat_map(#{source}, fn x -> #{pick(["[x, #{draw("x")}]", "0..Enum.random(1..2)"])} end)",
      "Enum.zip_with(#{source}, Enum.to_list(1..30), fn x, y -> y + #{number("x")} end)",
      "Stream.repeatedly(fn -> #{term("k")} end) |> Enum.take(abs(k))",
      "Stream.repeatedly(&:rand.uniform/0) |> Enum.take(abs(k))"
    ])
    |> then(&"(#{&1})")
  end

  defp term(x) do
    pick([
      number(x),
      number(x),
      "Enum.random(@list)",
      "Enum.random([:only])",
      "{#{pick(["0.0", "-0.0"])}, RandNif.choice(e)}",
      "{Enum.random(e), #{number(x)}}",
      "Enum.shuffle(#{pick(["e", "1..#{x}//1"])})",
      "Enum.take_random(#{pick(["e", "@list"])}, #{pick([x, "1", "2"])})",
      "%__MODULE__{hp: #{number(x)}}",
      "(for _ <- 1..#{x}//1, do: #{draw(x)})"
    ])
  end

  defp number(x) do
    pick([
      draw(x),
      draw(x),
      "(#{draw(x)} * 2 + #{draw(x)})",
      "helper(#{draw(x)})",
      "(if #{draw(x)} > 2, do: #{draw(x)}, else: 0)",
      "(hp(%__MODULE__{hp: #{x}}) + total(#{pick(["e", "[1]"])}) + #{draw(x)})",
      "(if #{x} == 25, do: raise(ArgumentError, \"late\"), else: #{draw(x)})",
      pick(["note(#{draw(x)})", "div(100, #{x} - 20)"]),
      pick(["check!(#{draw(x)})", "(#{draw(x)} + span(#{pick(["e", x])}))"])
    ])
  end

  defp draw(x) do
    pick([
      ":rand.uniform(6)",
      ":rand.uniform(n)",
      ":rand.uniform()",
      ":rand.normal()",
      "Enum.random(1..6)",
      "Enum.random(0..abs(#{x}))",
      "Enum.random(1..n//1)",
      "Enum.random(0..#{x}//2)",
      "RandNif.choice(#{pick(["1..6", "0..abs(#{x})", "[2, #{x}]", "{1, 2}"])})",
      "Enum.random([1, 5, #{x}])"
    ])
  end

  defp pick(choices), do: Enum.random(choices)
end
