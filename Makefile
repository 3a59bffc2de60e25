# erlang.mk sets IS_DEP, and its oldest versions only DEPS_DIR.
ifneq ($(IS_DEP)$(and $(DEPS_DIR),$(filter $(DEPS_DIR)/%,$(CURDIR))),)
# With ./, or erlang.mk would patch this line to include itself.
include ./erlang.mk
else

# Targets install the Debian packages that they lack; see scripts/need.sh. Other releases of OTP
# need micromamba. A target that needs root keeps its Debian chroot in /var/cache/rand_nif.
SHELL := bash
.SHELLFLAGS := -eo pipefail -c

OTP ?= 29
LAST_RELEASE := a8e50c0
FUZZ_ROUNDS ?= 2000
EBIN := _build/default/lib/rand_nif/ebin
WITH_BUILT := env RAND_NIF_PREBUILT=_build/default/lib/rand_nif/priv/rand_nif.so
CONFORMANCE := conformance shuffle split position stored_state plug_in keyed
ADOPTION := rebar3 mix mix_upgrade mix_tools
TEST_ERL := erl -noshell -pa $(addprefix _build/test/lib/rand_nif/,ebin test test/support)
VENV := _build/venv/requirements.txt
PYTHON := _build/venv/bin/python

.PHONY: build demo test test-otp test-conformance test-newest test-adoption test-aarch64 test-hex test-vms \
	test-release test-foreign test-upgrade memcheck fuzz lint lint-workflow bench bench-against bench-otp coverage docs pictures archives package test-build \
	record-cdfs record-choices record-families record-jobs record-keys record-seeds record-sequences record-shuffles clean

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

# Before publishing: every check that .ci/run leaves out. Needs root.
test-release:
	$(MAKE) memcheck test-upgrade test-foreign
	for release in 26 27 28; do \
		$(MAKE) test-otp OTP=$$release SUITES="conformance shuffle stored_state transform optimiser batching"; done
	$(MAKE) test-adoption test-newest docs test-hex test-vms

# Fresh seeds against CPython (this one, and conda-forge's newest), NumPy, Java and scikit-learn.
test-foreign: build $(VENV)
	scripts/need.sh java
	test/foreign.sh _build/foreign $$(date +%s) 4000 $(PYTHON)
	scripts/in_conda.sh python python test/tools/foreign_runs.py python $$(date +%s)1 4000 >_build/foreign/newest.terms
	$(PYTHON) test/tools/split_runs.py $$(date +%s) >_build/foreign/split.terms
	FOREIGN_RUNS="$(CURDIR)/_build/foreign/*.terms" $(WITH_BUILT) scripts/run_suites.sh foreign

# The tests on another release, from OTP=26 to 29: all suites, or those that SUITES names.
test-otp: build
	scripts/in_otp.sh $(OTP) escript scripts/load_all.escript $(EBIN)
	scripts/in_otp.sh $(OTP) $(WITH_BUILT) scripts/run_suites.sh $(SUITES)
	scripts/in_otp.sh $(OTP) $(WITH_BUILT) mix test --warnings-as-errors

# For any OS: on the library that RAND_NIF_PREBUILT names, or else on a build from source.
test-conformance:
	bash scripts/run_suites.sh $(CONFORMANCE)

# With the newest Elixir and rebar3. Needs root.
test-newest: build
	scripts/in_newest.sh $(WITH_BUILT) mix test --warnings-as-errors
	scripts/in_newest.sh test/adoption/run.sh $(ADOPTION)

# Installs the last commit in new projects. Needs root for erlang.mk, and micromamba for Gleam.
test-adoption: archives
	@scripts/need.sh adoption
	test/adoption/run.sh $(ADOPTION) umbrella rebar3_upgrade mix_targets awkward_source \
		from_source archives erlang_mk one_dependency early_draw gleam

# Upgrades a running node from the last release. Needs the git history.
test-upgrade: test-build
	$(TEST_ERL) -run upgrade from_release $$(scripts/build_release.sh $(LAST_RELEASE)) \
		$(CURDIR)/_build/test/lib/rand_nif/ebin -s init stop

# Installs the Hex package from a repository on loopback. Needs root.
test-hex: package
	test/adoption/run.sh libraries contents hook
	scripts/in_newest.sh test/adoption/run.sh hex

# The packaged libraries, in this VM and others. Needs root.
test-vms: package test-build
	test/vms/run.sh musl aarch64
	$(MAKE) test-conformance RAND_NIF_PREBUILT=_build/package/libraries/x86_64-unknown-linux-gnu.so

# Runs the core's tests under emulation, but for a long scalar sweep. Needs root.
test-aarch64:
	cargo fetch --locked
	PACKAGES="cargo-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user" \
	scripts/in_debian.sh bookworm env PATH=/usr/bin CARGO_TARGET_DIR=target/debian \
		CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu \
		CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
		CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
		cargo test --frozen --tests -p rand_nif_core -- --skip by_guessing

# The core, and the NIF inside a VM, under AddressSanitizer.
memcheck: test-build
	test/vms/sanitized.sh

# The lines of src_erl that no suite reaches in its own VM. Counting changes reductions and
# stacks, so the cases that check those can fail here.
coverage:
	@scripts/need.sh test
	-rebar3 ct --cover $(if $(SUITES),--suite $(SUITES))
	escript scripts/coverage.escript _build/test/cover/ct.coverdata

# Longer runs of the random tests, with a new seed.
fuzz:
	@scripts/need.sh test
	export FUZZ_ROUNDS=$(FUZZ_ROUNDS) FUZZ_SEED=$${FUZZ_SEED:-$$RANDOM}; echo "FUZZ_SEED=$$FUZZ_SEED"; \
	cargo test --locked --package rand_nif_core --lib --test fuzz; \
	rebar3 ct --suite any_term_SUITE,batching_SUITE; \
	mix test test/elixir/optimiser_test.exs

# Formatters, compilers with warnings as errors, xref and Dialyzer.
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

# Checks the GitHub workflow.
lint-workflow:
	scripts/in_conda.sh actionlint=1.7.12 actionlint .github/workflows/*.yml

# See docs/performance.md. MKL=1 adds oneMKL as a peer.
bench: build $(VENV)
	@scripts/need.sh bench
	$(if $(MKL),$(PYTHON) -m pip install --quiet --requirement bench/requirements-mkl.txt)
	bench/run.sh $(PYTHON)
	cd bench/core && rm -rf target/criterion && cargo bench --locked -- --noplot --quiet 2>&1 | \
		{ grep --line-buffered -E '^error|^uniform/memory_fill' || true; }
	$(PYTHON) bench/report.py

# Lists the rows that fell by over 10% since a commit; see bench/against.py.
bench-against: build $(VENV)
	@scripts/need.sh bench
	$(PYTHON) bench/against.py $(or $(COMMIT),$(LAST_RELEASE))

# The Erlang and Elixir part on another release.
bench-otp: build $(VENV)
	scripts/in_otp.sh $(OTP) $(WITH_BUILT) sh -c 'scripts/compile.sh && bench/run.sh $(PYTHON)'

# The manual and the reference as a site, in doc. Without an ex_doc on the PATH, it needs root.
docs: build
	$(if $(shell command -v ex_doc),,scripts/in_newest.sh) $(WITH_BUILT) scripts/site/build.sh

# The manual's picture of the distributions.
pictures: build $(VENV)
	$(PYTHON) docs/draw_shapes.py $(EBIN)

# The source archive, and one of this machine's build.
archives: build
	mkdir -p _build/package
	python3 -X utf8 scripts/package/licences.py >_build/package/THIRD-PARTY-LICENSES
	escript scripts/package/archives.escript

# Those, and the Hex package; see docs/installing.md.
package: archives
	scripts/package/hex.sh

# A copy marks the install as finished.
$(VENV): bench/requirements.txt
	@scripts/need.sh python
	python3 -m venv _build/venv
	$(PYTHON) -m pip install --quiet --requirement $<
	cp $< $@

test-build:
	rebar3 as test compile

# Each record-* writes a file in test/data, or the two rand_nif_families files. Recorded draws
# can only be added to.
record-cdfs: $(VENV)
	$(PYTHON) test/tools/record_cdfs.py > test/data/cdfs.terms

record-choices: test-build
	scripts/record.sh test/data/choices.terms $(TEST_ERL) -s chosen_cases record -s init stop

record-families: build
	ERL_LIBS=_build/default/lib escript scripts/families.escript

record-jobs: test-build
	scripts/record.sh test/data/jobs.terms $(TEST_ERL) -s job_cases record -s init stop

record-keys: test-build
	scripts/record.sh test/data/keys.terms $(TEST_ERL) -s keyed_SUITE record -s init stop

record-seeds: test-build
	$(TEST_ERL) -s stored_seeds record -s init stop >> test/data/seeds.terms

record-sequences: test-build
	scripts/record.sh test/data/sequences.terms $(TEST_ERL) -s pinned_cases record -s init stop

record-shuffles: test-build
	scripts/record.sh test/data/shuffles.terms scripts/in_otp.sh 29 $(TEST_ERL) -s shuffle_cases record -s init stop

clean:
	rm -rf _build target bench/core/target

endif
