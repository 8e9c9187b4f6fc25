# Needs Rust, a C++ compiler and make. Each target installs what else it lacks.

# rustup adds its folder to PATH only in shells started after the installation.
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin

PICKPROOF := cargo run --release --locked --quiet --bin pickproof --
INSTANCE := instances/examples/batching-40.txt
OUTPUT := $(or $(CARGO_TARGET_DIR),target)
CERTIFICATE := $(OUTPUT)/demo.jsonl.gz
SHELL_SCRIPTS := .ci/run $(wildcard scripts/*)

.PHONY: demo bench test test-cbc test-slurm lint build build-tools cbc-tools lint-tools

# Two installers must not run at once. Cargo uses all cores by itself.
.NOTPARALLEL:

# Solves an example, and checks the certificate of the result.
demo: build
	@mkdir -p "$(OUTPUT)"
	$(PICKPROOF) solve $(INSTANCE) --certificate "$(CERTIFICATE)"
	$(PICKPROOF) check $(INSTANCE) "$(CERTIFICATE)"

test: demo
	cargo test --workspace --locked

# A sample of all problems. BENCH_FLAGS go to `pickproof bench`.
bench: build
	scripts/bench-sample "$(OUTPUT)/release/pickproof" "$(OUTPUT)/bench" $(BENCH_FLAGS)

test-cbc: build-tools cbc-tools
	cargo test --workspace --locked --features cbc

# Needs root. The tests are built first, since the cluster's namespace has no network.
test-slurm: build-tools
	cargo test --locked --test slurm --test how_to --no-run
	scripts/with-slurm cargo test --locked --test slurm --test how_to -- --ignored

lint: build-tools cbc-tools lint-tools
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --workspace --all-targets --locked --features cbc -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked
	shellcheck $(SHELL_SCRIPTS)

build: build-tools
	cargo build --release --locked

build-tools:
	@scripts/install-tools build

cbc-tools:
	@scripts/install-tools cbc

lint-tools:
	@scripts/install-tools lint
