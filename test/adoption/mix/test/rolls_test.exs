defmodule RollsTest do
  use ExUnit.Case
  use RandNif

  test "rolls what Enum would" do
    :rand.seed(:exsss, 42)
    assert Enum.take(Rolls.roll(100), 5) == [2, 3, 1, 6, 5]
    assert length(Rolls.roll()) == 5
    assert is_boolean(Rolls.optimised?())
  end
end
