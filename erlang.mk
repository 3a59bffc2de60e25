# Not the build tool, but what it runs when rand_nif is among a project's DEPS. A file of
# this name stops it from replacing our build with one that looks only in src.
.PHONY: app
app:
	@escript scripts/compile.escript
