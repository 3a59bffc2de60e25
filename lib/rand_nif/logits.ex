defmodule RandNif.Logits do
  @moduledoc "Weights that are given by their logarithms, from `RandNif.logits/2`. Its fields are private."

  @type t :: :rand_nif.logits()

  @derive {Inspect, only: [:filter]}
  defstruct [:format, :numbers, :filter]
end
