# erlang.mk sets IS_DEP, and its oldest versions only DEPS_DIR.
ifneq ($(IS_DEP)$(and $(DEPS_DIR),$(filter $(DEPS_DIR)/%,$(CURDIR))),)
# With ./, or erlang.mk would patch this line to include itself.
include ./erlang.mk
else

# Targets install the Debian packages that they lack; see scripts/need.sh.
SHELL := bash
.SHELLFLAGS := -eo pipefail -c

OTP ?= 29
FUZZ_ROUNDS ?= 2000
EBIN := _build/default/lib/rand_nif/ebin
TEST_ERL := erl -noshell -pa _build/test/lib/rand_nif/ebin _build/test/lib/rand_nif/test
VENV := _build/venv/requirements.txt
PYTHON := _build/venv/bin/python

.PHONY: build demo test test-otp test-adoption test-aarch64 test-hex test-vms memcheck fuzz lint bench bench-otp \
	docs pictures package test-build record-cdfs record-families record-keys record-seeds record-sequences record-shuffles clean

build:
	@scripts/need.sh build
	rebar3 compile

demo: build
	@ERL_LIBS=_build/default/lib escript examples/demo.escript

test:
	@scripts/need.sh test
	cargo test --locked --package rand_nif_core
	rebar3 ct
	mix test --warnings-as-errors

# The suites on another release: OTP=27 or OTP=29. Needs root.
test-otp: build
	scripts/in_otp.sh $(OTP) escript scripts/load_all.escript $(EBIN)
	scripts/in_otp.sh $(OTP) env RAND_NIF_PREBUILT=priv/rand_nif.so \
		sh -c 'rebar3 ct && mix test --warnings-as-errors'

# Installs the last commit in new projects. Needs root, for the newest Elixir.
test-adoption: build
	@scripts/need.sh adoption
	escript scripts/package/archives.escript
	test/adoption/run.sh rebar3 umbrella mix mix_upgrade mix_tools archives erlang_mk
	scripts/in_otp.sh 29 test/adoption/run.sh rebar3 umbrella mix mix_upgrade mix_tools

# Installs the Hex package from a repository on loopback. Needs root.
test-hex: package
	test/adoption/run.sh libraries hook
	PACKAGES=erlang-hex scripts/in_otp.sh 29 test/adoption/run.sh hex

# The packaged libraries in other VMs. Needs root.
test-vms: package test-build
	test/vms/run.sh musl otp28 aarch64

# Runs the core's tests under emulation. Needs root.
test-aarch64:
	cargo fetch --locked
	PACKAGES="cargo-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user" \
	scripts/in_otp.sh 25 env PATH=/usr/bin CARGO_TARGET_DIR=target/debian \
		CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu \
		CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
		CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
		cargo test --frozen --tests -p rand_nif_core

# AddressSanitizer, because Valgrind cannot run AVX-512.
memcheck:
	RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Zsanitizer=address cargo test --locked --package rand_nif_core \
		--tests --target host-tuple --target-dir target/asan

fuzz:
	@scripts/need.sh test
	export FUZZ_ROUNDS=$(FUZZ_ROUNDS) FUZZ_SEED=$${FUZZ_SEED:-$$RANDOM}; echo "FUZZ_SEED=$$FUZZ_SEED"; \
	cargo test --locked --package rand_nif_core --lib --test fuzz; \
	rebar3 ct --suite any_term_SUITE,batching_SUITE; \
	mix test test/elixir/optimiser_test.exs

lint:
	@scripts/need.sh lint
	cargo fmt --all --check
	@# cargo fmt does not see the modules that a macro declares.
	rustfmt --edition 2024 --check native/core/src/distr/families/*.rs
	cargo clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS=-Dwarnings cargo doc --locked --no-deps --package rand_nif_core
	cd bench/core && cargo fmt --check && cargo clippy --locked --all-targets -- -D warnings
	rebar3 as lint do compile, xref, dialyzer
	rebar3 as test compile
	mix format --check-formatted
	mix compile --force --warnings-as-errors
	erlc -Werror +warn_missing_spec_all -o _build/lint bench/*.erl examples/*.erl
	for script in scripts/*.escript scripts/*/*.escript examples/*.escript; do \
		warnings=$$(escript -s $$script) && [ -z "$$warnings" ] || { echo "$$warnings"; exit 1; }; done

# MKL=1 adds oneMKL as a peer.
bench: build $(VENV)
	@scripts/need.sh bench
	$(if $(MKL),$(PYTHON) -m pip install --quiet --requirement bench/requirements-mkl.txt)
	bench/run.sh $(PYTHON)
	cd bench/core && rm -rf target/criterion && cargo bench --locked -- --noplot --quiet 2>&1 | \
		{ grep --line-buffered -E '^error|^uniform/memory_fill' || true; }
	$(PYTHON) bench/report.py

# The Erlang part on another release. Needs root.
bench-otp: build
	PACKAGES="python3-numpy python3-scipy erlang-proper" scripts/in_otp.sh $(OTP) \
		env RAND_NIF_PREBUILT=priv/rand_nif.so sh -c 'rebar3 compile && bench/run.sh /usr/bin/python3'

# Without an ex_doc on the PATH, it needs root.
docs: build
	$(if $(shell command -v ex_doc),,PACKAGES=elixir-ex-doc scripts/in_otp.sh 29) scripts/site/build.sh

pictures: build $(VENV)
	$(PYTHON) docs/draw_shapes.py $(EBIN)

package: build
	escript scripts/package/archives.escript
	scripts/package/hex.sh

# A copy marks the install as finished.
$(VENV): bench/requirements.txt
	@scripts/need.sh python
	python3 -m venv _build/venv
	$(PYTHON) -m pip install --quiet --requirement $<
	cp $< $@

test-build:
	rebar3 as test compile

record-cdfs: $(VENV)
	$(PYTHON) test/tools/record_cdfs.py > test/data/cdfs.terms

record-families: build
	ERL_LIBS=_build/default/lib escript scripts/families.escript > src_erl/rand_nif_families.hrl

record-keys: test-build
	$(TEST_ERL) -s keyed_SUITE record -s init stop > test/data/keys.terms

record-seeds: test-build
	$(TEST_ERL) -s stored_seeds record -s init stop >> test/data/seeds.terms

record-sequences: test-build
	$(TEST_ERL) -s pinned_cases record -s init stop > test/data/sequences.terms

record-shuffles: test-build
	scripts/in_otp.sh 29 $(TEST_ERL) -s shuffle_cases record -s init stop > test/data/shuffles.terms

clean:
	rm -rf _build target bench/core/target priv/rand_nif.*

endif
