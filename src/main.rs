//! The `pickproof` command.

fn main() -> std::process::ExitCode {
    pickproof::cli::main()
}
