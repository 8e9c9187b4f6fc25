//! `pickproof solve`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::Instant;

use clap::{ArgAction, Args};

use super::options::{Reading, Solving};
use super::progress::{ProgressDisplay, bound_text, gap_text};
use super::{Failure, INTERRUPTED, interrupt_flag, print};
use crate::output::OutputFile;
use crate::{Id, Instance, Report, Solution, Solver};

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Also write the result, as JSON, to a file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write a certificate, compressed if the name ends in .gz
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Show no progress
    #[arg(short, long, conflicts_with = "verbose", help_heading = "Output")]
    quiet: bool,
    /// Log each node; twice, each round
    #[arg(short, long, action = ArgAction::Count, help_heading = "Output")]
    verbose: u8,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    refuse_overwrites(arguments)?;
    let instance = Instance::read(&arguments.file, &arguments.reading.options())?;
    let interrupted = interrupt_flag()?;
    let claim = |path| {
        Ok::<_, Failure>((
            path,
            OutputFile::claim(path).map_err(|error| Failure::writing(path, error))?,
        ))
    };
    let output = arguments.output.as_deref().map(claim).transpose()?;
    start_log(arguments.verbose);

    let mut solver =
        Solver::new(&instance).settings(arguments.solving.settings()).cancel_on(&interrupted);
    if let Some(path) = &arguments.certificate {
        solver = solver.certificate(path);
    }
    if !arguments.quiet {
        let mut display = ProgressDisplay::new(arguments.verbose > 0);
        solver = solver.on_progress(move |progress| display.update(progress));
    }
    let (report, certified) = match solver.solve() {
        Ok(report) => (report, Ok(())),
        Err(mut error) => match error.report.take() {
            Some(report) => (*report, Err(Failure::from(error))),
            None => return Err(error.into()),
        },
    };

    // Each output is tried, so that one failure does not lose the result.
    let json = serde_json::to_string(&report)? + "\n";
    let stored = output.map_or(Ok(()), |(path, file)| {
        file.fill(|file| file.write_all(json.as_bytes()))
            .map_err(|error| Failure::writing(path, error))
    });
    let printed = print(&if arguments.json { json } else { summary(&report) });
    certified.and(stored).and(printed)?;
    Ok(if interrupted.load(Ordering::Relaxed) { INTERRUPTED.into() } else { ExitCode::SUCCESS })
}

/// No output may replace the instance or the other output.
fn refuse_overwrites(
    Arguments { file, output, certificate, .. }: &Arguments,
) -> Result<(), Failure> {
    let paths = [Some(file), output.as_ref(), certificate.as_ref()].into_iter().flatten();
    let mut seen = Vec::new();
    for path in paths.filter(|path| path.is_file() || !path.exists()) {
        let resolved = path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if seen.contains(&resolved) {
            return Err(Failure(format!(
                "{}: named twice, so one use would overwrite the other",
                Path::display(path)
            )));
        }
        seen.push(resolved);
    }
    Ok(())
}

fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => log::LevelFilter::Debug,
        _ => log::LevelFilter::Trace,
    };
    let start = Instant::now();
    env_logger::Builder::new()
        .filter_module("pickproof", level)
        .format(move |line, record| {
            writeln!(line, "{:8.3} {}", start.elapsed().as_secs_f64(), record.args())
        })
        .init();
}

fn summary(report: &Report) -> String {
    let list = |ids: &[Id]| ids.iter().map(Id::to_string).collect::<Vec<_>>().join(" ");
    let mut lines = Vec::new();
    match &report.solution {
        Some(Solution::Route(route)) => {
            let corners: Vec<String> =
                route.walk.iter().map(|[x, y]| format!("({x}, {y})")).collect();
            lines.push(("picks".to_owned(), list(&route.picks)));
            lines.push(("walk".to_owned(), corners.join(" ")));
        }
        Some(Solution::Batches(batches)) => {
            lines.extend(batches.iter().zip(1..).map(|(batch, number)| {
                let text = format!(
                    "length {}, weight {}, orders {}",
                    batch.route.length,
                    batch.weight,
                    list(&batch.orders)
                );
                (format!("batch {number}"), text)
            }))
        }
        _ => {}
    }
    let facts = [
        ("problem", Some(report.problem.to_string())),
        ("status", Some(report.status.to_string())),
        ("reason", report.reason.clone()),
        ("stop", Some(report.stop.to_string())),
        ("lower bound", Some(bound_text(report.lower_bound))),
        ("upper bound", Some(bound_text(report.upper_bound))),
        ("gap", Some(gap_text(report.gap))),
        ("nodes", Some(report.statistics.nodes.to_string())),
        ("seconds", Some(format!("{:.3}", report.seconds))),
    ];
    lines.extend(facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))));
    lines.iter().map(|(name, value)| format!("{name:12} {value}\n")).collect()
}
