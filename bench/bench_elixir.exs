# Elixir as people write it, compiled with and without `use RandNif`.
source =
  quote do
    @list ~w(north east south west up down)a

    def all(n) do
      list = Enum.to_list(1..n//1)
      {a, b} = :bench_timer.opaque({10, 1000})
      map = :bench_timer.opaque(%{a: 1, b: 2, c: 3})

      rows = [
        {"for, :rand.uniform(6)", 8, fn -> for _ <- 1..n//1, do: :rand.uniform(6) end},
        {"for, Enum.random(a..b)", 8, fn -> for _ <- 1..n//1, do: Enum.random(a..b) end},
        {"Enum.map, Enum.random(1..6)", 8,
         fn -> Enum.map(list, fn _ -> Enum.random(1..6) end) end},
        {"for, Enum.random(@list)", 5, fn -> for _ <- 1..n//1, do: Enum.random(@list) end},
        {"for, RandNif.choice(1..6)", 8, fn -> for _ <- 1..n//1, do: RandNif.choice(1..6) end},
        {"for, Enum.random(1..6)", 8, fn -> for _ <- 1..n//1, do: Enum.random(1..6) end},
        {"Stream.repeatedly", 5, fn -> Stream.repeatedly(&:rand.uniform/0) |> Enum.take(n) end},
        {"Enum.shuffle of a list", 6, fn -> Enum.shuffle(list) end},
        {"Enum.shuffle of a range", 6, fn -> Enum.shuffle(1..n//1) end},
        {"arithmetic on the draw", 4, fn -> for _ <- 1..n//1, do: :rand.uniform() * b + a end},
        {"for, into a string", 4,
         fn -> for _ <- 1..n//1, into: "", do: <<Enum.random(?a..?z)>> end},
        {"Enum.reduce through a helper", 3, fn -> Enum.reduce(1..n//1, 0, &(&2 + hit(&1))) end},
        {"recursion through a helper", 3, fn -> fight(n, 0) end},
        {"one Enum.random of a range", 1.5, fn -> Enum.random(a..b) end},
        {"one Enum.random of a list", 0.95, fn -> Enum.random(@list) end},
        {"Enum.take_random of 5", 0.95, fn -> Enum.take_random(list, 5) end},
        {"for, Enum.random of a map", 0.95, fn -> for _ <- list, do: Enum.random(map) end},
        {"a loop with effects", 0.95,
         fn -> Enum.each(list, &Process.put(:last, Enum.random(0..&1))) end}
      ]

      for {name, target, fun} <- rows, do: {to_charlist(name), target, fun}
    end

    defp hit(strength), do: if(:rand.uniform() < 0.1, do: Enum.random(0..strength), else: 1)

    defp fight(0, damage), do: damage
    defp fight(round, damage), do: fight(round - 1, damage + hit(round))
  end

# Code that gives the optimiser little to gain.
awkward =
  quote do
    def all(n) do
      list = Enum.to_list(1..n//1)
      misses = Enum.map(list, &{:miss, &1})
      {options, set} = :bench_timer.opaque({nil, MapSet.new(list)})

      rows = [
        {"nil options, deep in a stack", fn -> :lists.map(fn _ -> rolls(options) end, list) end},
        {"a for with no hit", fn -> for {:hit, x} <- misses, do: x * :rand.normal() end},
        {"a for over a set", fn -> for x <- set, do: x + :rand.uniform(6) end},
        {"picks from a set",
         fn -> n > 0 and Enum.map(1..8, fn i -> {Enum.random(set), :rand.uniform(i)} end) end},
        {"a range for each element", fn -> for x <- list, do: Enum.random(0..x) end},
        {"a recursion that draws in each round", fn -> sum(n, 0) end}
      ]

      {deck, months} = {Enum.to_list(1..52), Enum.to_list(1..12)}

      single = [
        {"take_random of 26 from 52", fn -> Enum.take_random(deck, 26) end},
        {"take_random of 50 from 52", fn -> Enum.take_random(deck, 50) end},
        {"take_random of 1 from 12", fn -> Enum.take_random(months, 1) end},
        {"take_random of 3 from 12", fn -> Enum.take_random(months, 3) end},
        {"one Enum.random of a list", fn -> Enum.random([:a, :b, n]) end},
        {"one Enum.shuffle of two", fn -> Enum.shuffle([:a, n]) end}
      ]

      for {name, fun} <- rows ++ if(n == 1, do: single, else: []), do: {to_charlist(name), fun}
    end

    defp rolls(options) do
      Process.put(:last, for(_ <- 1..10, do: :rand.uniform(options[:sides] || 6)))
    end

    defp sum(0, total), do: total
    defp sum(n, total), do: sum(n - 1, total + :rand.uniform(6))
  end

load = fn body ->
  elem(Module.create(:"Elixir.Bench#{System.unique_integer([:positive])}", body, __ENV__), 1)
end

builds = fn body -> for _ <- 1..3, do: {load.(body), load.([quote(do: use(RandNif)), body])} end

defmodule Bench.Calls do
  @moduledoc false

  @spec run() :: :ok
  def run do
    :bench_timer.heading("RandNif against Enum", [
      "call",
      "Enum ns",
      "our ns",
      "target",
      "times faster"
    ])

    range = :bench_timer.opaque(1..1000)
    dice = {:uniform, 6}
    century = Date.range(~D[1926-01-01], ~D[2026-01-01])
    long = Enum.to_list(1..200_000)

    for {name, target, theirs, ours} <- [
          {"choice(1..1000)", 1.5, &enum_random(&1, range), &choice(&1, range)},
          {"choice of a century's dates", :none, repeat(fn -> Enum.random(century) end),
           repeat(fn -> RandNif.choice(century) end)},
          {"stream of choices, against list", 0.33,
           repeat(fn -> RandNif.list({:choice, long}, 200_000) end),
           repeat(fn -> Enum.take(RandNif.stream({:choice, long}), 200_000) end)},
          {"string of 4 from 20,992, against 26", :none,
           repeat(fn -> RandNif.string(?a..?z, 4) end),
           repeat(fn -> RandNif.string(0x4E00..0x9FFF, 4) end)},
          {"stream, 1,000 dice", :none,
           repeat(fn -> Stream.repeatedly(fn -> :rand.uniform(6) end) |> Enum.take(1000) end),
           repeat(fn -> dice |> RandNif.stream() |> Enum.take(1000) end)}
        ],
        :bench_timer.is_selected(name) do
      {their_time, our_time, ratio} = :bench_timer.versus(theirs, ours)
      :bench_timer.row([name, their_time, our_time, target, :bench_timer.verdict(ratio, target)])
    end

    :ok
  end

  @spec repeat(function()) :: (pos_integer() -> :ok)
  defp repeat(fun), do: fn calls -> Enum.each(1..calls, fn _ -> fun.() end) end

  @spec enum_random(non_neg_integer(), Range.t()) :: :ok
  defp enum_random(0, _range), do: :ok
  defp enum_random(calls, range), do: enum_random(calls - min(Enum.random(range), 1), range)

  @spec choice(non_neg_integer(), Range.t()) :: :ok
  defp choice(0, _range), do: :ok
  defp choice(calls, range), do: choice(calls - min(RandNif.choice(range), 1), range)
end

:bench_optimiser.table(~c"Unchanged Elixir #{System.version()}", ~c"Elixir: ", builds.(source))
Bench.Calls.run()
:bench_harmless.table(~c"Awkward Elixir #{System.version()}", builds.(awkward))
