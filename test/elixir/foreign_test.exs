defmodule RandNif.ForeignTest do
  use ExUnit.Case
  alias RandNif.{Java, NumPy, Python}

  doctest Python
  doctest NumPy
  doctest Java

  test "each function is Erlang's, with the state first" do
    list = [:a, :b, :c]

    for {face, module, state, calls} <- [
          {Python, :rand_nif_python, Python.new("a"),
           random: [],
           getrandbits: [70],
           randint: [1, 6],
           randrange: [9, nil],
           uniform: [1, 2],
           gauss: [1, 2],
           normalvariate: [1, 2],
           expovariate: [2],
           choice: [list],
           choices: [list, nil, 2],
           shuffle: [list],
           sample: [list, 2]},
          {NumPy, :rand_nif_numpy, NumPy.random_state(1),
           random: [nil],
           uniform: [1, 2, 3],
           integers: [1, 9, {:packed, 2}],
           normal: [1, 2, 3],
           exponential: [2, 3],
           permutation: [5],
           choice: [list, 2, [replace: false]]},
          {Java, :rand_nif_java, Java.new(1),
           next_int: [],
           next_int: [6],
           next_long: [],
           next_double: [],
           next_float: [],
           next_boolean: [],
           next_gaussian: [],
           shuffle: [list]}
        ],
        {function, arguments} <- calls do
      assert apply(face, function, [state | arguments]) ==
               apply(module, function, arguments ++ [state])
    end
  end

  test "an error counts the arguments in Elixir's order" do
    assert_raise ArgumentError, ~r/3rd argument: B must be/, fn ->
      Python.randint(Python.new(1), 2, 1)
    end

    assert_raise ArgumentError, ~r/1st argument: the state/, fn ->
      Java.next_int(Python.new(1), 6)
    end

    assert_raise ArgumentError, ~r/1st argument: Seed/, fn -> NumPy.default_rng(-1) end
  end
end
