//! The command line. It is not part of the library's interface.

mod bench;
mod convert;
mod generate;
mod grade;
mod history;
mod options;
mod progress;
mod report;
mod solve;
mod summary;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

const FOUND_FAULT: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERRUPTED: u8 = 130;

/// An exact solver for warehouse picking and packing, with certificates for its bounds.
#[derive(Parser)]
#[command(
    name = "pickproof",
    version,
    after_help = "Example:
  pickproof generate henn-waescher --orders 30 -o orders.txt
  pickproof solve orders.txt --certificate proof.jsonl.gz
  pickproof check orders.txt proof.jsonl.gz"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a solution and a lower bound
    #[command(
        after_help = "Example:\n  pickproof solve orders.txt --policy s-shape --time-limit 60 --certificate proof.jsonl.gz"
    )]
    Solve(solve::Arguments),
    /// Verify a certificate
    #[command(after_help = "Example:\n  pickproof check orders.txt proof.jsonl.gz")]
    Check(pickproof_check::command::Arguments),
    /// Say whether a solution is feasible, and how far from optimal it is at most
    #[command(after_help = "Example:\n  pickproof grade orders.txt my-batches.txt --time-limit 10")]
    Grade(grade::Arguments),
    /// Write a random instance by a published recipe
    #[command(
        after_help = "Example:\n  pickproof generate henn-waescher --orders 60 --capacity 45 --seed 7 -o orders.txt"
    )]
    Generate(generate::Arguments),
    /// Write an instance in the native JSON format, or its compact model for any MIP solver
    #[command(
        after_help = "Example:\n  pickproof convert orders.txt -o orders.json\n  pickproof convert cap41.txt -o cap41.mps"
    )]
    Convert(convert::Arguments),
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  source <(pickproof completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Solve and check the instances of manifests or folders, and compare with their known bounds
    #[command(
        after_help = "Example:\n  pickproof bench optimal.csv --time-limit 60 --jobs 2 --out results
  pickproof bench instances/ --config all= --config 'no-cuts=--cuts none' --out results
  pickproof bench optimal.csv --time-limit 600 --out results --slurm --sbatch='--time=2:00:00'
  pickproof bench optimal.csv --time-limit 60 --out results --grade solutions/"
    )]
    Bench(bench::Arguments),
    /// Run one task of a job array that `bench --slurm` submitted
    #[command(
        hide = true,
        after_help = "Example:\n  pickproof bench-task results/slurm/0001/tasks.json 0"
    )]
    BenchTask(bench::TaskArguments),
    /// Write tables and plots from the folders of `bench`
    #[command(after_help = "Example:\n  pickproof report results --out tables")]
    Report(report::Arguments),
}

/// Bad input or usage, or output that could not be written.
struct Failure(String);

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

impl Failure {
    fn writing(path: &Path, error: io::Error) -> Self {
        Self(format!("{}: cannot write: {error}", path.display()))
    }
}

/// The command line, in which each generator has an example of its own.
fn command() -> clap::Command {
    let with_example = |kind: clap::Command| {
        let name = kind.get_name().to_owned();
        kind.after_help(format!("Example:\n  pickproof generate {name} --seed 7 -o instance.txt"))
    };
    Cli::command().mut_subcommand("generate", |generate| generate.mut_subcommands(with_example))
}

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "pickproof", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    // A write beyond the limit on file size then fails like any other, and does not end the process.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let result = match cli.command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Check(arguments) => Ok(pickproof_check::command::run(&arguments)),
        Command::Grade(arguments) => grade::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Completions { shell } => completions(shell),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::BenchTask(arguments) => bench::run_array_task(&arguments),
        Command::Report(arguments) => report::run(&arguments),
    };
    let status = result.unwrap_or_else(|Failure(message)| {
        note(format_args!("error: {message}"));
        BAD_INPUT.into()
    });
    if pickproof_engine::lp::mip::has_left_a_solver() {
        // The destructors of its library must not run under it.
        signal_hook::low_level::exit(
            (0..=u8::MAX).find(|&own| status == own.into()).map_or(0, i32::from),
        );
    }
    status
}

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe.
fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    let written = output.write_all(text.as_bytes()).and_then(|()| output.flush());
    written.map_err(|error| Failure::writing(Path::new("standard output"), error))
}

/// Writes a line to standard error, if that is open.
fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// A flag that SIGINT and SIGTERM set, so that the run ends in order.
fn interrupt_flag() -> Result<Arc<AtomicBool>, Failure> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(flag)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted))
}

/// No output may replace the input or another output.
fn refuse_overwrites<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let mut seen = Vec::new();
    for path in paths.into_iter().filter(|path| path.is_file() || !path.exists()) {
        let resolved = path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if seen.contains(&resolved) {
            return Err(Failure(format!(
                "{}: named twice, so one use would overwrite the other",
                path.display()
            )));
        }
        seen.push(resolved);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_examples(own: &clap::Command) {
        let help =
            own.get_after_help().unwrap_or_else(|| panic!("{own} has no example")).to_string();
        assert!(help.contains("pickproof "), "{help}");
        for line in help.lines().filter(|line| line.trim_start().starts_with("pickproof ")) {
            command().try_get_matches_from(shlex::split(line).unwrap()).unwrap();
        }
        own.get_subcommands().for_each(assert_examples);
    }

    #[test]
    fn every_help_has_an_example_that_parses() {
        assert_examples(&command());
    }
}
