# As released.erl, for Elixir. This is the body of a module.
def all do
  [
    dice: fn list -> for _ <- list, do: Enum.random(1..6) end,
    counted: fn list -> for i <- 1..length(list)//1, do: :rand.uniform(i) + Enum.random(0..i) end,
    of_a_list: fn list -> for x <- list, do: {:rand.uniform(x), Enum.random(list)} end,
    of_a_set: fn list -> pick(list, MapSet.new(list)) end,
    sums: fn list -> sums(list, list) end,
    shuffles: fn list -> for x <- list, do: Enum.shuffle([x, 0, -1, -2]) end,
    samples: fn list -> for x <- list, do: Enum.take_random(1..(x + 40), 2) end,
    between: fn list -> between(1, length(list) + 2) end,
    singles: fn list ->
      {Enum.random([0 | list]), Enum.shuffle(list), Enum.take_random(list, 3)}
    end,
    ours: fn list -> {RandNif.random([0 | list]), RandNif.chance(0.5)} end,
    failing: fn list -> for x <- list, do: div(:rand.uniform(x), x - 20) end,
    text: fn list -> for _ <- list, into: "", do: <<Enum.random(?a..?z)>> end
  ]
end

def pick(list, set), do: for(_ <- list, do: Enum.random(set))
def sums(list, other), do: for(x <- list, do: :rand.uniform(x) + Enum.sum(other))
def between(first, last), do: {Enum.random(first..last), RandNif.choice(first..last)}
