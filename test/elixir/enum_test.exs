defmodule EnumTest do
  use ExUnit.Case

  import Compiled

  defp enumerables do
    [[], [1], [1, 2], Enum.to_list(1..300), [1, 2, 3, 4, 5 | 6], 1..1, 1..0//1, 1..9, 1..5000] ++
      [[:c, :a, :b], [1 | 2], [1, 2 | 3], 4..5, -1..1, 3..1//1, 2..1//-1] ++
      [30..-30//-7, 1..10//20, %{}, %{a: 1, b: 2}, MapSet.new(1..50), Stream.map(1..9, &(-&1)), 5]
  end

  defp agree(state, enumerable) do
    calls =
      [random: [], shuffle: []] ++
        for k <- [-1, 0, 1, 2, 9, 129, 400, 1.0], do: {:take_random, [k]}

    for {name, rest} <- calls do
      [theirs, ours] =
        for module <- [Enum, RandNif] do
          observed(state, fn -> apply(module, name, [enumerable | rest]) end)
        end

      assert {name, enumerable, rest, ours} == {name, enumerable, rest, theirs}
    end
  end

  test "random, shuffle and take_random equal Enum's, errors and state included" do
    seeds = for seed <- 1..20, do: :rand.seed_s(:exsss, seed)
    for state <- states() ++ seeds, enumerable <- enumerables(), do: agree(state, enumerable)
  end

  test "tied keys keep Enum's order" do
    # Equal words in the ring give equal floats.
    state = :rand.seed_s({:exro928ss, {[1 | List.duplicate(Bitwise.bsl(1, 50), 15)], []}})
    :rand.seed(state)
    assert :rand.uniform() == :rand.uniform()
    for enumerable <- [1..2, [:b, :c, :a], 1..20], do: agree(state, enumerable)
    # Here the first float is 0.0, whose logarithm fails from Elixir 1.17.
    agree(:rand.seed_s({:exsss, [5 | 0]}), 1..20)
  end

  test "random follows a change of generator, and a range of any size" do
    for bits <- [3, 57, 58, 59, 64, 70], state <- states(), range <- [0..(3 * 2 ** (bits - 2))] do
      [theirs, ours] =
        for module <- [Enum, RandNif] do
          observed(state, fn -> for _ <- 1..40, do: module.random(range) end)
        end

      assert ours == theirs
    end
  end

  test "the running release is one whose methods are known" do
    assert :rand_nif_enum_methods.current() != :unknown
  end

  test "a release that is new, or draws otherwise than its number says, is unknown" do
    :rand.seed(:exsss, 1)
    before = :rand.export_seed()

    eras =
      Enum.map(~w(1.14.5 1.16.0 1.20.0 1.21.0 1.20.0-rc.1 2.0.0)c, &:rand_nif_enum_methods.find/1)

    assert eras -- List.duplicate(:unknown, 5) == [:rand_nif_enum_methods.current()]
    assert :rand.export_seed() == before
  end

  test "on an unknown release, everything goes to Enum" do
    module =
      load(
        "use RandNif; def f, do: {for(_ <- 1..50, do: Enum.random(1..6)), Enum.shuffle(1..50)}"
      )

    Process.put(:rand_nif_enum_methods, :unknown)

    :erlang.trace_pattern({:rand, :uniform, :_}, true, [:call_count])
    module.f()
    counts = for arity <- 0..1, do: :erlang.trace_info({:rand, :uniform, arity}, :call_count)
    :erlang.trace_pattern({:rand, :uniform, :_}, false, [:call_count])
    assert counts == [call_count: 50, call_count: 50]
  end
end
