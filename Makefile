# Needs Rust, a C++ compiler and make. Each target installs what else it lacks.

# rustup adds its folder to PATH only in shells started after the installation.
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin

PICKPROOF := cargo run --release --locked --quiet --bin pickproof --
INSTANCE := instances/examples/batching-40.txt
OUTPUT := $(or $(CARGO_TARGET_DIR),target)
BINARY := $(abspath $(OUTPUT))/release/pickproof
CERTIFICATE := $(OUTPUT)/demo.jsonl.gz
PYTHON_SCRIPTS := scripts/check-structure
SHELL_SCRIPTS := .ci/run $(filter-out $(PYTHON_SCRIPTS),$(wildcard scripts/*))
PYTHON_TOOLS := $(OUTPUT)/python-tools

# A narrower selection would unify the features of the dependencies differently, and so compile
# them again.
TEST := cargo test --workspace --locked
OPTIMISED := --config profile.dev.package.pickproof.opt-level=1
CLIPPY := cargo clippy --workspace --locked

SEEDS := 0..3000
FUZZ_SECONDS := 600

.PHONY: demo test test-cbc test-scalar test-unchecked test-slurm test-kernels test-packages test-install soak fuzz
.PHONY: bench bench-kernels lint lint-rust lint-docs lint-scripts lint-structure
.PHONY: build build-tools cbc-tools lint-tools

# Two installers must not run at once. Cargo uses all cores by itself.
.NOTPARALLEL:

# Solves an example, and checks the certificate of the result.
demo: build
	@mkdir -p "$(OUTPUT)"
	$(PICKPROOF) solve $(INSTANCE) --certificate "$(CERTIFICATE)"
	$(PICKPROOF) check $(INSTANCE) "$(CERTIFICATE)"

test: demo
	PICKPROOF_BINARY="$(BINARY)" $(TEST)

# Only the tests that reach CBC or Clp.
test-cbc: build-tools cbc-tools
	$(TEST) --features cbc --lib --test suite -- cbc lp::

# The lanes without SIMD instructions, as other processors run them. They are slow to optimise.
test-scalar:
	cargo test --locked -p pickproof-pricing --features scalar-fallback \
	    --config profile.dev.opt-level=0 --lib lanes::

# The checker's arithmetic in a profile without overflow checks, as a user of the library has it.
test-unchecked:
	cargo test --locked -p pickproof-proof --config profile.dev.opt-level=0 \
	    --config profile.dev.package.pickproof-proof.overflow-checks=false

# Needs root. The tests are built first, since the cluster's namespace has no network.
test-slurm: build-tools
	$(TEST) --test suite --no-run
	scripts/with-slurm $(TEST) --test suite -- --ignored

# Runs each benchmark of `bench-kernels` once.
test-kernels: build-tools
	$(TEST) --bench kernels

test-packages: build-tools
	scripts/check-packages "$(OUTPUT)"

test-install: build-tools
	scripts/test-install git
	scripts/test-install crates

# The trials against brute force that `test` runs on a few seeds, on many.
soak: build-tools
	PICKPROOF_SEEDS=$(SEEDS) $(TEST) $(SOAK_FLAGS) $(OPTIMISED) --lib soundness -- --nocapture

fuzz:
	scripts/fuzz $(FUZZ_SECONDS)

# A sample of all problems. BENCH_FLAGS go to `pickproof bench`.
bench: build
	scripts/bench-sample "$(BINARY)" "$(OUTPUT)/bench" $(BENCH_FLAGS)

# Pricers, LP solves, separation, the checker and the readers. KERNEL_FLAGS go to criterion.
bench-kernels: build-tools
	cargo bench --locked --bench kernels -- $(KERNEL_FLAGS)

lint: lint-structure lint-scripts lint-rust lint-docs

# The second pass sees the code that only a build without features has. The fuzz targets are not
# linked, so libFuzzer need not be compiled.
lint-rust: build-tools cbc-tools lint-tools
	cargo fmt --all --check
	$(CLIPPY) --all-targets --all-features -- -D warnings
	$(CLIPPY) -- -D warnings
	cp Cargo.lock fuzz/Cargo.lock
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	CUSTOM_LIBFUZZER_PATH=unused/libfuzzer.a \
	    cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "$(OUTPUT)" -- -D warnings

lint-docs: build-tools
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked

lint-scripts: lint-tools
	shellcheck $(SHELL_SCRIPTS)
	scripts/install-tools python "$(PYTHON_TOOLS)"
	"$(PYTHON_TOOLS)/bin/ruff" format --no-cache --line-length 100 --check $(PYTHON_SCRIPTS)
	"$(PYTHON_TOOLS)/bin/ruff" check --no-cache --line-length 100 $(PYTHON_SCRIPTS)
	"$(PYTHON_TOOLS)/bin/mypy" --strict --cache-dir "$(PYTHON_TOOLS)/cache" $(PYTHON_SCRIPTS)

# Compiled alone, the checker cannot lean on features that other packages turn on.
lint-structure:
	scripts/check-structure
	scripts/check-dependencies
	cargo check --locked -p pickproof-check

build: build-tools
	cargo build --release --locked

build-tools:
	@scripts/install-tools build

cbc-tools:
	@scripts/install-tools cbc

lint-tools:
	@scripts/install-tools lint
