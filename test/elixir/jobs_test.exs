defmodule RandNif.JobsTest do
  use ExUnit.Case

  test "a statistic takes any enumerable, in every call" do
    state = RandNif.state(1)

    for form <- [&{:mean, {:repeat, 3, {:choice, &1}}}, &{:quantile, 0.3, {:sample, 3, &1}}],
        given <- [MapSet.new(1..9), Stream.map(1..9, & &1), 1..9] do
      {expected, _} = drawn = :rand_nif.list_s(form.(Enum.to_list(given)), 4, state)
      assert RandNif.list_s(form.(given), 4, state) == drawn
      assert Enum.take(RandNif.stream(form.(given), state), 4) == expected
      assert {^expected, _} = RandNif.with_state(state, fn -> RandNif.list(form.(given), 4) end)

      assert elem(RandNif.with_state(state, fn -> RandNif.draw(form.(given)) end), 0) ==
               hd(expected)
    end
  end

  test "what slices can be sampled, weighted and stratified" do
    days = Date.range(~D[2026-01-01], ~D[2026-01-04])
    assert [[_, _]] = RandNif.list({:sample, 2, days}, 1)
    assert RandNif.weighted_choice(days, [0, 0, 1, 0]) == ~D[2026-01-03]
    assert RandNif.choice(RandNif.weighted(days, [0, 0, 1, 0])) == ~D[2026-01-03]
    all = RandNif.sample(RandNif.stratified(days, [:a, :a, :b, :b]), 4)
    assert Enum.sort(all, Date) == Enum.to_list(days)
  end

  test "errors name the cause" do
    assert_raise ArgumentError, ~r/2nd argument: :top_k must be/, fn ->
      RandNif.logits([1], top_k: 0)
    end

    assert_raise ArgumentError, ~r/are weights/, fn -> RandNif.choice(RandNif.logits([1])) end
    assert_raise ArgumentError, ~r/\{:repeat, n, dist\}/, fn -> RandNif.draw({:sum, :normal}) end
  end
end
