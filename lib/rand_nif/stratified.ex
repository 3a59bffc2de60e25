defmodule RandNif.Stratified do
  @moduledoc "A population with labels, from `RandNif.stratified/2`. Its fields are private."

  @type t :: :rand_nif.stratified()

  @derive {Inspect, only: []}
  defstruct [:format, :population, :labels]
end
