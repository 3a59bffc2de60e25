# Not the build tool, but what it runs when rand_nif is among a project's DEPS. A file of
# this name stops it from replacing our build with one that looks only in src.

# These hold the flags of the user's node.
unexport $(filter ERL_%FLAGS,$(.VARIABLES))

.PHONY: app
app:
	@REBAR_BARE_COMPILER_OUTPUT_DIR=. escript scripts/hooks/compile.escript
