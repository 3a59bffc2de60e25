defmodule MisreadsTest do
  use ExUnit.Case

  @algorithms ~w(exsss exro928ss exrop exs1024s exsp exs64 exsplus exs1024)a

  test "seed/1 of an algorithm's name is a fresh seed of it" do
    for name <- [:default, :dummy | @algorithms] do
      {%{type: type}, _} = :rand.seed_s(name)
      assert {%{type: ^type}, _} = first = RandNif.seed(name)
      assert Process.get(:rand_seed) == first
      assert RandNif.seed(name) != first
    end
  end

  test "seed/1 restores a state, or an exported one" do
    for name <- [:dummy | @algorithms], draws <- [0, 1, 15, 16, 17] do
      :rand.seed(name, 5)
      for _ <- 1..draws//1, do: :rand.uniform()

      for {seed, state} <- [
            {:rand.export_seed(), Process.get(:rand_seed)},
            {Process.get(:rand_seed), Process.get(:rand_seed)}
          ] do
        RandNif.seed(1)
        assert {RandNif.seed(seed), Process.get(:rand_seed)} == {state, state}
      end
    end
  end

  test "what only looks like a seed stays a key" do
    ring = {Enum.to_list(1..16), []}

    for key <-
          [:exs, "exsss", {:exsss, 1}, {:exsss, [1, 2]}, {:exs64, 0}, {:exs64, -1}] ++
            [{:exs1024, {[1], [2]}}, {:exsss, ring}, {:user, ring}, {:default, 1}] do
      assert RandNif.seed(key) == RandNif.state(key)
    end

    assert RandNif.state(:exsss) == RandNif.state(:exsss)
  end

  test "secure_string/2 points from a name in a string to the atom" do
    assert_raise ArgumentError, ~r/use the atom :hex/, fn -> RandNif.secure_string("hex", 1) end
    assert RandNif.string("hex", 9) =~ ~r/^[hex]{9}$/
  end

  test "whatever takes a population takes 10^12 elements that slice, in a small heap" do
    Process.flag(:max_heap_size, 200_000)
    huge = %Huge{element: & &1}

    calls = [
      &RandNif.choice/1,
      &RandNif.draw({:choice, &1}),
      &RandNif.sample(&1, 3),
      &RandNif.list({:choice, &1}, 3),
      &RandNif.packed({:choice, &1}, 3),
      &RandNif.packed({:choice, &1}, 3, :f64),
      &RandNif.packed_sample(&1, 3),
      &RandNif.packed_sample(&1, 3, :u64),
      &Enum.take(RandNif.stream({:choice, &1}), 3)
    ]

    for call <- calls do
      assert RandNif.with_seed(1, fn -> call.(huge) end) ==
               RandNif.with_seed(1, fn -> call.(1..(10 ** 12)) end)

      for state <- [:crypto.rand_seed_s(), :crypto.rand_seed_alg_s(:crypto_cache)],
          do: assert({_, _} = RandNif.with_state(state, fn -> call.(huge) end))
    end
  end

  test "a call on them that cannot succeed raises at once" do
    Process.flag(:max_heap_size, 200_000)
    {numbers, dates} = {%Huge{element: & &1}, %Huge{element: fn _ -> ~D[2000-01-01] end}}
    odd_inside = %Huge{element: &if(&1 in [1, 10 ** 12], do: 1, else: 0.5)}
    seedable = :crypto.rand_seed_alg_s(:crypto_aes, "seed")
    before = RandNif.seed(1)

    for call <- [
          fn -> RandNif.sample(numbers, nil) end,
          fn -> RandNif.sample(numbers, 10 ** 12 + 1) end,
          fn -> RandNif.list({:choice, numbers}, -1) end,
          fn -> RandNif.packed({:choice, dates}, 1) end,
          fn -> RandNif.packed({:choice, odd_inside}, 1) end,
          fn -> RandNif.packed_sample(dates, 1, :f32) end,
          fn -> RandNif.weighted(dates) end,
          fn -> RandNif.weighted_choice(dates) end,
          fn -> RandNif.string(dates, 1) end,
          fn -> RandNif.secure_string(dates, 1) end
        ],
        do: assert_raise(ArgumentError, call)

    for call <- [
          fn -> RandNif.list({:choice, numbers}, 10 ** 13) end,
          fn -> RandNif.sample(numbers, 10 ** 12) end,
          fn -> RandNif.packed_shuffle(numbers) end,
          fn -> RandNif.weighted(numbers) end,
          fn -> RandNif.weighted(1..(10 ** 12)) end,
          fn -> RandNif.with_state(seedable, fn -> RandNif.sample(numbers, 3) end) end
        ],
        do: assert_raise(SystemLimitError, call)

    assert Process.get(:rand_seed) == before
  end

  test "what slices is packed as its list is, with a float anywhere in it" do
    element = &if(&1 == 7, do: 0.5, else: &1)
    {sliced, list} = {%Huge{size: 40, element: element}, Enum.map(1..40, element)}

    for state <- [RandNif.state(1), :crypto.rand_seed_alg_s(:crypto_aes, "seed")],
        call <- [&RandNif.packed({:choice, &1}, 2), &RandNif.packed_shuffle(&1, :f32)] do
      assert RandNif.with_state(state, fn -> call.(sliced) end) ==
               RandNif.with_state(state, fn -> call.(list) end)
    end
  end
end
