defmodule OptimiserTest do
  use ExUnit.Case

  import Compiled
  import ExUnit.CaptureIO

  @tag timeout: 600_000
  test "random programs give the results, errors and state of the source" do
    programs = Programs.generate(String.to_integer(System.get_env("FUZZ_SEED", "1")), 250)
    body = Programs.preamble() <> Enum.map_join(programs, &elem(&1, 1))

    {{plain, optimised}, report} =
      with_io(fn -> both_ways("@compile :rand_nif_report; " <> body) end)

    refute report =~ ~r/fault|does not know/

    for {name, source} <- programs, argument <- Programs.arguments(), state <- states() do
      [expected, actual] =
        for module <- [plain, optimised] do
          seen = observed(state, module, fn -> apply(module, name, [argument]) end)
          seen |> inspect(limit: :infinity) |> String.replace(inspect(module), "")
        end

      assert actual == expected, "#{source}\n#{inspect(argument)}\n#{expected}\n#{actual}"
    end

    copied =
      Enum.count(programs, fn {name, _} ->
        run = fn -> apply(optimised, name, [{1..20, 19, 6}]) end
        single_draws(fn -> observed(hd(states()), run) end) == 0
      end)

    assert copied in 120..240
  end

  for loop <- [
        "for _ <- 1..n, do: :rand.uniform(6)",
        "Enum.map(1..n, fn _ -> Enum.random(3..n) end)",
        "for _ <- 1..n, do: Enum.random(~w(a b c))",
        "m = Map.new(1..n, &{&1 * 7, &1}); for _ <- 1..99, do: Enum.random(m)",
        "s = MapSet.new(1..n, &(&1 * 7)); for _ <- 1..99, do: Enum.random(s)",
        "Stream.repeatedly(&:rand.uniform/0) |> Enum.take(n)",
        "for _ <- 1..n, into: \"\", do: <<Enum.random(?a..?z)>>",
        "Enum.reduce(1..n, 0, fn i, sum -> if :rand.uniform() < 0.5, do: sum + Enum.random(1..i), else: sum end)",
        "Enum.shuffle(1..n)",
        "Enum.take_random(1..n, 5)"
      ] do
    test "draws nothing singly in #{loop}" do
      {plain, optimised} = both_ways("def f(n), do: (#{unquote(loop)})")

      for count <- [9, 5000], state <- states() do
        assert observed(state, fn -> optimised.f(count) end) ==
                 observed(state, fn -> plain.f(count) end)
      end

      assert single_draws(fn -> plain.f(99) end) > 0
      assert single_draws(fn -> optimised.f(99) end) == 0
    end
  end

  test "a loop over a small map or set draws as Enum does" do
    {plain, optimised} = both_ways("def f(from), do: (for _ <- 1..20, do: Enum.random(from))")

    for size <- 0..3,
        from <- [Map.new(1..size//1, &{&1, 0}), MapSet.new(1..size//1)],
        state <- states() do
      seen = &observed(state, &1, fn -> &1.f(from) end)
      unnamed = &String.replace(inspect(seen.(&1)), inspect(&1), "")
      assert unnamed.(optimised) == unnamed.(plain)
    end
  end

  test "default arguments and super are optimised too" do
    module =
      load(~S"""
      use RandNif
      def f(rolls \\ for(_ <- 1..99, do: :rand.uniform(6))), do: rolls
      def g(n), do: Enum.map(1..n, &:rand.uniform/1)
      defoverridable g: 1
      def g(n), do: length(super(n))
      """)

    assert single_draws(fn -> assert {99, 99} == {length(module.f()), module.g(99)} end) == 0
  end

  test "the options work through @compile, and the report comes once" do
    body = "use RandNif\ndef f(n), do: for(_ <- 1..n, do: :rand.uniform(6))"

    assert capture_io(fn -> load("@compile :rand_nif_report; " <> body) end) ==
             "nofile:2: batched\n"

    for {option, through_rand} <- [rand_nif_off: 99, rand_nif_no_batching: 0] do
      module = load("@compile #{inspect(option)}; " <> body)
      assert single_draws(fn -> module.f(99) end) == 99

      :erlang.trace_pattern({:rand, :uniform, 1}, true, [:call_count])
      module.f(99)
      assert :erlang.trace_info({:rand, :uniform, 1}, :call_count) == {:call_count, through_rand}
      :erlang.trace_pattern({:rand, :uniform, 1}, false, [:call_count])
    end
  end

  test "the tracer turns it on, also for imports and captures" do
    tracers = Code.get_compiler_option(:tracers)
    Code.put_compiler_option(:tracers, [RandNif.Tracer])
    on_exit(fn -> Code.put_compiler_option(:tracers, tracers) end)

    for body <- [
          "import Enum; def f, do: shuffle(1..99)",
          "def f, do: Enum.map(1..99, &:rand.uniform/1)"
        ] do
      module = load(body)
      assert single_draws(fn -> module.f() end) == 0
    end

    assert {value, _} = Code.eval_string("Enum.random([1])")
    assert value == 1
  end
end
