//! The command line that `pickproof-check` and `pickproof check` share.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use pickproof_instances::read::ReadOptions;
use pickproof_instances::{Decimal, Problem};
use serde::Serialize;

use crate::certificate::{check_after_header, open_files};
use crate::{CheckError, MAX_THREADS, Verified};

/// Each thread needs memory for a pricing problem of its own.
const MOST_DEFAULT_THREADS: usize = 8;

/// What to check, and how to report it.
#[derive(Clone, Debug, clap::Args)]
pub struct Arguments {
    /// The instance, which is read with the options stored in the certificate
    #[arg(value_name = "FILE")]
    pub file: PathBuf,
    /// The certificate, plain or gzip-compressed
    #[arg(value_name = "CERTIFICATE")]
    pub certificate: PathBuf,
    /// Read FILE with these options, not with those of the certificate; '{}' takes it as it is
    #[arg(long, value_name = "JSON", value_parser = |json: &str| serde_json::from_str::<ReadOptions>(json))]
    pub options: Option<ReadOptions>,
    /// Print the verdict as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Solve the pricing problems on N threads [default: one for each core, up to 8]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_THREADS as u64))]
    pub threads: Option<usize>,
}

/// The verdict as `--json` prints it. A rejected certificate establishes nothing.
#[derive(Serialize)]
struct Report {
    valid: bool,
    problem: Option<Problem>,
    options: Option<ReadOptions>,
    lower_bound: Option<Decimal>,
    upper_bound: Option<Decimal>,
    infeasible: bool,
    seconds: Decimal,
    error: Option<String>,
}

/// Checks the certificate and prints the verdict on standard output.
///
/// The status is 0 if it is valid and 1 if it is not. It is 2, with the cause on standard error,
/// if a file cannot be opened, the instance cannot be read or the verdict cannot be written.
pub fn run(arguments: &Arguments) -> ExitCode {
    let threads = arguments.threads.unwrap_or_else(|| {
        std::thread::available_parallelism().map_or(1, usize::from).min(MOST_DEFAULT_THREADS)
    });
    let opened = open_files(&arguments.file, &arguments.certificate, arguments.options.as_ref());
    // As in a solve, reading the instance does not count.
    let start = Instant::now();
    let verdict = opened.and_then(|(instance, header, lines)| {
        Ok(check_after_header(&instance, header, lines, threads)?)
    });
    let elapsed = start.elapsed();
    let seconds = format!("{}.{:06}", elapsed.as_secs(), elapsed.subsec_micros());

    let written = match &verdict {
        Err(error) if !matches!(error, CheckError::Rejected(_)) => return fail(error),
        _ if arguments.json => write_json(&verdict, &seconds),
        Ok(verified) => write_valid(verified, &seconds[..checked!(seconds.len() - 3)]),
        Err(rejection) => writeln!(io::stdout(), "invalid: {rejection}"),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => fail(&error),
        _ => verdict.map_or_else(|error| error.exit_status().into(), |_| ExitCode::SUCCESS),
    }
}

fn fail(error: &dyn std::error::Error) -> ExitCode {
    // If standard error is closed as well, only the status is left to tell.
    let _ = writeln!(io::stderr(), "error: {error}");
    ExitCode::from(2)
}

fn write_json(verdict: &Result<Verified, CheckError>, seconds: &str) -> io::Result<()> {
    let verified = verdict.as_ref().ok();
    let report = Report {
        valid: verified.is_some(),
        problem: verified.map(|verified| verified.problem),
        options: verified.map(|verified| verified.options.clone()),
        lower_bound: verified.and_then(|verified| verified.lower_bound),
        upper_bound: verified.and_then(|verified| verified.upper_bound),
        infeasible: verified.is_some_and(|verified| dual_and_primal(verified).0.is_none()),
        seconds: seconds.parse().map_err(io::Error::other)?,
        error: verdict.as_ref().err().map(CheckError::to_string),
    };
    writeln!(io::stdout(), "{}", serde_json::to_string(&report)?)
}

fn dual_and_primal(verified: &Verified) -> (Option<Decimal>, Option<Decimal>) {
    verified.sense.arrange((verified.lower_bound, verified.upper_bound))
}

fn write_valid(verified: &Verified, seconds: &str) -> io::Result<()> {
    let (proven_side, _) = verified.sense.arrange(("lower", "upper"));
    let claim = match dual_and_primal(verified) {
        (None, _) => "there is no solution".to_owned(),
        (Some(dual), None) => format!("{proven_side} bound {dual}, no solution given"),
        (Some(dual), Some(primal)) if dual == primal => format!("the optimum is {dual}"),
        (Some(dual), Some(primal)) => {
            format!("lower bound {}, upper bound {}", dual.min(primal), dual.max(primal))
        }
    };
    // The certificate chooses the options, which can change the instance that the claim is about.
    let reading = match verified.options == ReadOptions::default() {
        true => String::new(),
        false => format!(" read with {}", serde_json::to_string(&verified.options)?),
    };
    writeln!(io::stdout(), "valid: {}{reading}, {claim} (checked in {seconds} s)", verified.problem)
}
