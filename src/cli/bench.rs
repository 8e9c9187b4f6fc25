//! `pickproof bench`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;

use clap::Args;

use super::options::Solving;
use super::progress::bound_text;
use super::{FOUND_FAULT, Failure, INTERRUPTED, interrupt_flag, note, print};
use crate::study::{Bench, Manifest, Record, summarise};

#[derive(Args)]
pub struct Arguments {
    /// CSV files with the columns instance,options,lower,upper,seconds,source
    #[arg(required = true, value_name = "MANIFEST")]
    manifests: Vec<PathBuf>,
    /// The folder for each instance's result and certificate
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The number of instances to run at a time
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Also solve each instance with --method mip, and compare the times
    #[arg(long)]
    baseline: bool,
    /// Print no line for each instance
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    solving: Solving,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let manifests = Manifest::read_all(&arguments.manifests)?;
    let interrupted = interrupt_flag()?;
    let bench = Bench {
        program: std::env::current_exe()?,
        flags: arguments.solving.flags(),
        folder: std::path::absolute(&arguments.out)?,
        jobs: arguments.jobs.get(),
        baseline: arguments.baseline,
        interrupted: &interrupted,
    };
    let total: usize = manifests.iter().map(|manifest| manifest.entries.len()).sum();
    let mut done = 0;
    let show = |record: &Record| {
        done += 1;
        if !arguments.quiet {
            note(format_args!("[{done}/{total}] {}: {}", record.entry.label(), outcome(record)));
        }
    };
    let records =
        bench.run(&manifests, show).map_err(|error| Failure::writing(&arguments.out, error))?;
    print(&summarise(&manifests, &records))?;
    Ok(if interrupted.load(Ordering::Relaxed) {
        INTERRUPTED.into()
    } else if records.iter().any(|record| record.fault().is_some()) {
        FOUND_FAULT.into()
    } else {
        ExitCode::SUCCESS
    })
}

fn outcome(record: &Record) -> String {
    let result = record.result.iter().map(|report| {
        let (lower, upper) = (bound_text(report.lower_bound), bound_text(report.upper_bound));
        format!("{}, {lower} to {upper}, {:.3} s", report.status, report.seconds)
    });
    result.chain(record.fault()).collect::<Vec<_>>().join("; ")
}
