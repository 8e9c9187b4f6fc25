//! The stand-alone checker.

use std::process::ExitCode;

use clap::Parser;
use pickproof_check::command::{self, Arguments};

const AFTER_HELP: &str = "\
Example:
  pickproof solve orders.txt --certificate proof.jsonl.gz
  pickproof-check orders.txt proof.jsonl.gz

Exit status:
  0  the certificate is valid
  1  it is not
  2  a file cannot be opened, or the instance cannot be read";

/// Check a certificate of pickproof, in integer arithmetic and without the solver
#[derive(Parser)]
#[command(name = "pickproof-check", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(flatten)]
    arguments: Arguments,
}

fn main() -> ExitCode {
    command::run(&CommandLine::parse().arguments)
}
