Code.require_file("support/compiled.exs", __DIR__)
Code.require_file("support/noisy.exs", __DIR__)
Code.require_file("support/programs.exs", __DIR__)
ExUnit.start()
