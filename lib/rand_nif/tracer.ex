defmodule RandNif.Tracer do
  @moduledoc """
  Does `use RandNif` for each module of a project that draws. In `mix.exs`:

      elixirc_options: [tracers: [RandNif.Tracer]]

  Mix applies it to `.ex` files. A script or a test needs `use RandNif`.
  """

  @pass {:core_transform, :rand_nif_optimiser}

  @doc false
  @spec trace(tuple() | atom(), Macro.Env.t()) :: :ok
  def trace({kind, _meta, module, name, _arity}, env)
      when kind in [:remote_function, :imported_function] and
             (module in [:rand, :rand_nif, RandNif] or
                (module == Enum and name in [:random, :shuffle, :take_random])) do
    if env.module && Module.open?(env.module), do: enable(env.module), else: :ok
  rescue
    # In an `@after_compile` callback the module is still open, but only to read.
    ArgumentError -> :ok
  end

  def trace(_event, _env), do: :ok

  @doc false
  @spec enable(module()) :: :ok
  def enable(module) do
    if @pass in List.flatten(Module.get_attribute(module, :compile)) do
      :ok
    else
      Module.put_attribute(module, :compile, @pass)
    end
  end
end
