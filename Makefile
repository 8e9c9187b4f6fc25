# Needs Rust, a C++ compiler and make. Each target installs what else it lacks.

# rustup adds its folder to PATH only in shells started after the installation.
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin

PICKPROOF := cargo run --release --locked --quiet --bin pickproof --
INSTANCE := instances/examples/batching-40.txt
OUTPUT := $(or $(CARGO_TARGET_DIR),target)
CERTIFICATE := $(OUTPUT)/demo.jsonl.gz
SHELL_SCRIPTS := .ci/run $(wildcard scripts/*)

SEEDS := 0..3000
FUZZ_SECONDS := 600

.PHONY: demo bench test soak fuzz test-install test-cbc test-slurm lint build build-tools cbc-tools lint-tools

# Two installers must not run at once. Cargo uses all cores by itself.
.NOTPARALLEL:

# Solves an example, and checks the certificate of the result.
demo: build
	@mkdir -p "$(OUTPUT)"
	$(PICKPROOF) solve $(INSTANCE) --certificate "$(CERTIFICATE)"
	$(PICKPROOF) check $(INSTANCE) "$(CERTIFICATE)"

test: demo
	cargo test --workspace --locked

# The trials against brute force that `test` runs on a few seeds, on many.
soak: build-tools
	PICKPROOF_SEEDS=$(SEEDS) cargo test --locked --lib soundness -- --nocapture

fuzz:
	scripts/fuzz $(FUZZ_SECONDS)

test-install: build-tools
	scripts/test-install git
	scripts/test-install crates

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
	cp Cargo.lock fuzz/Cargo.lock
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "$(OUTPUT)" -- -D warnings
	shellcheck $(SHELL_SCRIPTS)

build: build-tools
	cargo build --release --locked

build-tools:
	@scripts/install-tools build

cbc-tools:
	@scripts/install-tools cbc

lint-tools:
	@scripts/install-tools lint
