jobs = [
  Seeding: ~w(seed export_seed state with_state with_seed)a,
  "Single draws": ~w(uniform uniform_real normal bytes)a,
  "Distributions and bulk draws": ~w(draw list packed stream)a,
  Choosing: ~w(choice chance shuffle sample permutation string secure_string weighted
               weighted_choice logits stratified random take_random)a,
  "Packed data": ~w(rows packed_sample packed_shuffle)a,
  "Parallel streams": ~w(derive split streams jump advance)a,
  "Niche generators": ~w(exsp_next exsp_jump splitmix64_next mwc59 mwc59_value32 mwc59_value
                         mwc59_float mwc59_seed)a,
  "Set-up": ~w(info __using__ parse_transform)a
]

guides =
  ~w(recipes installing switching porting distributions reproducibility performance limits upgrading)

[
  main: "readme",
  extras:
    [{"README.md", title: "Overview"}] ++
      Enum.map(guides ++ ["architecture"], &"docs/#{&1}.md") ++ ["LICENSE", "NOTICE"],
  groups_for_extras: [Manual: ~r/\.md$/, Legal: ["LICENSE", "NOTICE"]],
  groups_for_modules: [Erlang: ~r/^:?rand_nif/, "Elixir": ~r/^RandNif/],
  groups_for_docs:
    for {job, names} <- jobs do
      names = Enum.flat_map(names, &[&1, :"#{&1}_s"])
      {job, &(&1.kind in [:function, :macro] and &1.name in names)}
    end,
  # The README reaches the pictures from one level up.
  assets: %{"docs/pictures" => "pictures", "./docs/pictures" => "docs/pictures"}
]
