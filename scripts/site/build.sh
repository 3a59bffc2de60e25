#!/usr/bin/env bash
# `make docs`: builds the site into doc/. A warning or a broken link fails it.
set -euo pipefail
cd "$(dirname "$0")/../.."

MIX_ENV=prod mix compile
version=$(sed -n 's/.*{vsn, "\(.*\)"}.*/\1/p' src/rand_nif.app.src)
rm -rf doc
ex_doc rand_nif "$version" "${REBAR_BASE_DIR:-_build}/mix/prod/lib/rand_nif/ebin" \
    --config scripts/site/config.exs --formatter html --warnings-as-errors
elixir scripts/site/check_links.exs doc
