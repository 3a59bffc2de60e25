defmodule RandNifTest do
  use ExUnit.Case

  import Compiled

  doctest RandNif
  doctest RandNif.Rows

  defp seeded(fun), do: observed(:rand.seed_s(:exsss, 3), fun)

  defp explanation(fun) do
    fun.()
  catch
    kind, reason -> Exception.format(kind, reason, __STACKTRACE__)
  end

  test "any finite enumerable is a population" do
    for enumerable <- [
          3..90//3,
          MapSet.new(?a..?z),
          Stream.map(1..9, &(&1 + 64)),
          Stream.take(?a..?z, 4)
        ],
        call <- [
          &RandNif.choice/1,
          &RandNif.sample(&1, 3),
          &RandNif.list({:choice, &1}, 5),
          &RandNif.string(&1, 5),
          &RandNif.draw(RandNif.weighted(&1))
        ] do
      assert {value, _, _} = result = seeded(fn -> call.(enumerable) end)
      assert {:returned, _} = value
      assert result == seeded(fn -> call.(Enum.to_list(enumerable)) end)
    end

    assert RandNif.choice(%{a: 1}) == {:a, 1}
    assert [_, _] = RandNif.sample(1..1_000_000_000_000_000, 2)
  end

  test "rows are a population and an enumerable, and are not listed" do
    {rows, list} = {RandNif.rows(<<5, 1, 0, 9, 7, 3>>, :u8), [5, 1, 0, 9, 7, 3]}

    for call <- [
          &RandNif.choice/1,
          &RandNif.sample(&1, 3),
          &RandNif.packed_sample(&1, 3, :f32),
          &RandNif.packed_shuffle(&1, {:s, 16}),
          &RandNif.list({:choice, &1}, 5),
          &Enum.take(RandNif.stream({:choice, &1}), 50),
          &RandNif.weighted/1,
          &RandNif.weighted_choice/1,
          &RandNif.shuffle/1,
          &Enum.slice(&1, 1..5//2),
          &{Enum.count(&1), 9 in &1}
        ] do
      assert {{:returned, _}, _, _} = result = seeded(fn -> call.(rows) end)
      assert result == seeded(fn -> call.(list) end)
    end

    nans = RandNif.rows(:binary.copy(<<255>>, 8), :f32)
    assert RandNif.packed_shuffle(nans) == RandNif.packed({:choice, nans}, 2)
    assert_raise ArithmeticError, fn -> Enum.to_list(nans) end
    assert explanation(fn -> RandNif.packed_sample(rows, 7) end) =~ "2nd argument: count must"
    assert explanation(fn -> RandNif.packed_shuffle(nans, :u8) end) =~ "2nd argument: these"
    assert explanation(fn -> RandNif.packed_sample(2, rows) end) =~ "population first"
  end

  test "what can slice gives the values of its list, and is not listed" do
    calls = [
      &RandNif.choice/1,
      &RandNif.draw({:choice, &1}),
      &RandNif.sample(&1, 3),
      &RandNif.list({:choice, &1}, 5),
      &Enum.take(RandNif.stream({:choice, &1}), 50)
    ]

    for dates <- [
          Date.range(~D[2000-01-01], ~D[2000-03-01]),
          Date.range(~D[2001-01-01], ~D[2000-01-01], -7)
        ],
        call <- calls,
        state <- states() do
      assert observed(state, fn -> call.(dates) end) ==
               observed(state, fn -> call.(Enum.to_list(dates)) end)
    end

    ages = Date.range(~D[0001-01-01], ~D[9999-01-01])
    for call <- calls, do: assert(reductions(fn -> call.(ages) end) < 20_000)
  end

  test "a stream of choices from a list reads the list once" do
    list = Enum.to_list(1..200_000)
    stream = fn -> Enum.take(RandNif.stream({:choice, list}), 200_000) end
    assert reductions(stream) < 5_000_000

    assert Enum.uniq(Enum.take(RandNif.stream({:choice, [:weighted, 1, ""]}), 99)) --
             [:weighted, 1, ""] == []
  end

  defp reductions(fun) do
    :rand.seed(:exsss, 1)
    fun.()
    {:reductions, before} = Process.info(self(), :reductions)
    fun.()
    elem(Process.info(self(), :reductions), 1) - before
  end

  test "each drawing function has an _s form, which gives the same and leaves the process alone" do
    dates = Date.range(~D[2000-01-01], ~D[2000-03-01])
    populations = [[3, 1, 2, 5], 1..9, MapSet.new(1..5), RandNif.rows("abcd", :u8)]
    dists = [{:gamma, 2, 1}, {:uniform_int, -3, 3} | Enum.map(populations, &{:choice, &1})]

    calls =
      [uniform: [], uniform: [6], uniform_real: [], normal: [], normal: [1, 2], bytes: [9]] ++
        [permutation: [9], chance: [0.5], string: [?a..?z, 5], weighted_choice: [%{a: 1, b: 2}]] ++
        [choice: [dates], sample: [dates, 3], list: [{:choice, dates}, 3], split: []] ++
        Enum.flat_map(populations, fn population ->
          [shuffle: [population], choice: [population], sample: [population, 2]] ++
            [packed_sample: [population, 2], packed_sample: [population, 2, :u8]] ++
            [packed_shuffle: [population], packed_shuffle: [population, :f32]]
        end) ++
        Enum.flat_map(dists, &[draw: [&1], list: [&1, 3], packed: [&1, 3], packed: [&1, 3, :f32]])

    for {name, arguments} <- calls,
        state <- states(),
        name != :split or state != List.last(states()) do
      expected = RandNif.with_state(state, fn -> apply(RandNif, name, arguments) end)
      own = RandNif.seed(:exrop, 1)
      assert {name, apply(RandNif, :"#{name}_s", arguments ++ [state])} == {name, expected}
      assert Process.get(:rand_seed) == own
    end

    exported = RandNif.__info__(:functions)
    in_erlang = :rand_nif.module_info(:exports)

    assert for(
             {name, arity} <- exported,
             name != :seed,
             form = {:"#{name}_s", arity + 1},
             form in in_erlang,
             form not in exported,
             do: form
           ) == []

    assert RandNif.seed(:exrop, {1, 2, 3}) == :rand.seed_s(:exrop, {1, 2, 3})

    assert explanation(fn -> RandNif.sample_s([1], 2, RandNif.state(1)) end) =~
             "2nd argument: count"

    assert explanation(fn -> RandNif.shuffle_s([1], :state) end) =~
             "2nd argument: not a generator"

    assert explanation(fn -> RandNif.packed_s(:normal, 1, :u8, RandNif.state(1)) end) =~
             "3rd argument"

    assert explanation(fn -> RandNif.seed(:exsss, [0]) end) =~ "2nd argument: a seed is"
  end

  test "a seeded fun leaves the test's own state alone" do
    before = :rand.export_seed()
    shuffle = fn -> Enum.shuffle(1..9) end
    assert RandNif.with_seed({:avatar, 7}, shuffle) == RandNif.with_seed({:avatar, 7}, shuffle)
    assert_raise RuntimeError, fn -> RandNif.with_seed(1, fn -> raise "inside" end) end
    assert :rand.export_seed() == before
    assert RandNif.seed(:key) == Process.get(:rand_seed)
  end

  test "errors give RandNif's own order, and Elixir's spelling" do
    for {call, texts} <- [
          {fn -> RandNif.sample([1, 2], 5) end,
           ["2nd argument: count must be", "RandNif.sample([1, 2], 5)"]},
          {fn -> RandNif.sample(:pair, 1) end, ["1st argument: a population is a finite Enum"]},
          {fn -> RandNif.sample(RandNif.weighted([1, 0]), 2) end, ["2nd argument: count must"]},
          {fn -> RandNif.choice(MapSet.new()) end, ["1st argument: the population is empty"]},
          {fn -> RandNif.draw({:gamma, 1, -1}) end, ["1st argument: scale must be"]},
          {fn -> RandNif.draw({:uniform_int, 2, 1}) end, ["high must be an integer >= low"]},
          {fn -> RandNif.list({:poisson, {:each, 1}}, 1) end,
           ["{:each, list} or {:each, binary"]},
          {fn -> RandNif.packed(:uniform, 1, :f8) end, ["3rd argument: not one of :f16, :bf16"]},
          {fn -> RandNif.choice("abc") end, ["rows/2"]},
          {fn -> RandNif.sample(%{__struct__: Nx.Tensor}, 1) end, ["rows/2"]},
          {fn -> RandNif.draw({:categorical, [0.5, 0.5]}) end, ["weighted/1"]},
          {fn -> RandNif.weighted(-1..3) end, ["position 1 is negative"]},
          {fn -> RandNif.weighted([-1]) end, ["weights must be", "{item, weight}"]},
          {fn -> RandNif.secure_string(:base64, 4) end, ["1st argument: an alphabet is :digits"]},
          {fn -> RandNif.uniform(0) end, ["RandNif.uniform/1", "not an integer >= 1"]},
          {fn -> RandNif.normal(0, -1) end, ["variance must be"]},
          {fn -> RandNif.seed(1.5) end, ["RandNif.seed(1.5)", "1st argument: a key is"]},
          {fn -> RandNif.with_state(1, fn -> 1 end) end, ["1st argument", "RandNif.state/1"]},
          {fn -> RandNif.with_seed(1, :fun) end, ["2nd argument: not a fun"]},
          {fn -> RandNif.with_seed(1, fn -> :rand_nif.sample(5, [1]) end) end,
           ["1st argument: K"]},
          {fn -> Enum.take(RandNif.stream(:normal, :state), 1) end, ["not a generator state"]}
        ],
        text <- texts do
      assert explanation(call) =~ text
    end
  end

  test "a stream has draw_s's values, lazily and from any generator" do
    for dist <- [{:gamma, 2, 1}, {:dirichlet, [1, 2]}, {:choice, 1..9}], state <- states() do
      {values, _} = :rand_nif.list_s(dist, 6000, state)
      assert Enum.take(RandNif.stream(dist, state), 6000) == values
    end
  end

  test "a stream gives the values before one that overflows" do
    {dist, state} = {{:pareto, 1, 0.008}, :rand.seed_s(:exsss, 1)}
    draws = Stream.unfold(state, &:rand_nif.draw_s(dist, &1))

    [expected, actual] =
      for stream <- [draws, RandNif.stream(dist, state)] do
        Process.put(:seen, [])

        assert_raise ArithmeticError, fn ->
          Enum.each(stream, &Process.put(:seen, [&1 | Process.get(:seen)]))
        end

        Process.get(:seen)
      end

    assert length(expected) > 20
    assert actual == expected
  end

  test "stream/1 splits, but on a plug-in takes only the words that it uses" do
    assert seeded(fn -> Enum.take(RandNif.stream(:normal), 9) end) ==
             seeded(fn -> elem(:rand_nif.list_s(:normal, 9, RandNif.split()), 0) end)

    plug_in = List.last(states())

    assert observed(plug_in, fn -> Enum.take(RandNif.stream(:uniform), 9) end) ==
             observed(plug_in, fn -> RandNif.list(:uniform, 9) end)
  end

  test "a choice from a range is rand's uniform" do
    for first..last//1 = range <- [1..1000, 0..0, -5..5, 7..(2 ** 57 + 7), 0..(2 ** 58 - 1)] do
      :rand.seed(:exsss, 1)

      expected =
        {for(_ <- 1..99, do: first - 1 + :rand.uniform(last - first + 1)), :rand.uniform()}

      :rand.seed(:exsss, 1)
      assert {for(_ <- 1..99, do: RandNif.choice(range)), :rand.uniform()} == expected
    end
  end

  test "an atom is a key of its own" do
    assert RandNif.derive(:worker) not in [RandNif.derive("worker"), RandNif.derive(:other)]
  end

  test "a stumble gets a hint" do
    assert explanation(fn -> RandNif.list(1..6, 3) end) =~ "{:choice, population}"
    assert explanation(fn -> RandNif.draw({:poison, 3}) end) =~ "{:poisson, mean}"
    assert explanation(fn -> :rand_nif.choice(%{a: 1}) end) =~ "Enum.to_list"
    assert explanation(fn -> :rand_nif.choice(Stream.map(1..2, & &1)) end) =~ "Enum.to_list"
    assert explanation(fn -> :rand_nif.sample(1..49, 6) end) =~ "K comes first"
    assert explanation(fn -> RandNif.sample(6, 1..49) end) =~ "population first"
  end

  test "the help for draw lists every family, in both modules" do
    for {module, prefix} <- [{RandNif, ":"}, {:rand_nif, ""}] do
      {:docs_v1, _, _, _, _, _, entries} = Code.fetch_docs(module)
      [text] = for {{:function, :draw, 1}, _, _, %{"en" => text}, _} <- entries, do: text

      for {name, _, _} <- :rand_nif_native.families() do
        assert text =~ ~r/\* `\{?#{prefix}#{name}[,`]/
      end
    end
  end
end
