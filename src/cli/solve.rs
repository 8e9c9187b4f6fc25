//! `pickproof solve`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::{ArgAction, Args};

use super::history::History;
use super::options::{Reading, Solving, seconds};
use super::progress::ProgressDisplay;
use super::summary::{outline, summary};
use super::{Failure, INTERRUPTED, has_extension, interrupt_flag, note, print, refuse_overwrites};
use crate::output::{OutputFile, table};
use crate::{SolveError, Solver, SubmittedSolution};

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
    /// Start from this solution, in any form that `grade` takes
    #[arg(long, value_name = "SOLUTION", help_heading = "Method")]
    start: Option<PathBuf>,
    /// Verify this certificate, and go on from its open leaves
    #[arg(long, value_name = "CERTIFICATE", help_heading = "Method")]
    resume: Option<PathBuf>,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Also write the result as JSON, or the plan as CSV if the name ends in .csv
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write a certificate, compressed if the name ends in .gz
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Draw the solution and the bounds over time, as SVG
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
    /// Also write the certificate as the run goes, to resume from
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "certificate", help_heading = "Output")]
    checkpoint_every: Option<Duration>,
    /// Show no progress
    #[arg(short, long, conflicts_with = "verbose", help_heading = "Output")]
    quiet: bool,
    /// Log each node; twice, each round
    #[arg(short, long, action = ArgAction::Count, help_heading = "Output")]
    verbose: u8,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let Arguments { file, output, plot, certificate, resume, .. } = arguments;
    let options = arguments.reading.options();
    let inputs = [file].into_iter().chain(&options.layout).chain(&options.products);
    refuse_overwrites(inputs.chain(output).chain(plot).chain(certificate))?;
    // A result may replace the start, and a certificate the one that it resumes.
    refuse_overwrites(resume.iter().chain(output).chain(plot))?;
    refuse_overwrites(arguments.start.iter().chain(plot).chain(certificate))?;
    if let Some(path) = plot.as_ref().filter(|path| !has_extension(path, "svg")) {
        return Err(Failure(format!("{}: the name of a plot must end in .svg", path.display())));
    }
    let (start, (output, picture)) = (Instant::now(), (claim(output)?, claim(plot)?));
    let instance = arguments.reading.instance(file, resume.as_deref())?;
    let interrupted = interrupt_flag()?;
    if instance.options != options {
        let stored = serde_json::to_string(&instance.options)?;
        note(format_args!("{}: read with the certificate's options, {stored}", file.display()));
    }
    // Every result states the digest, which takes about as long as the reading.
    instance.sha256();
    start_log(arguments.verbose);

    let mut solver = Solver::new(&instance)
        .settings(arguments.solving.settings())
        .cancel_on(&interrupted)
        .after_spending(start.elapsed());
    if let Some(path) = &arguments.certificate {
        solver = solver.certificate(path);
    }
    if let Some(interval) = arguments.checkpoint_every {
        solver = solver.checkpoint_every(interval);
    }
    if let Some(path) = &arguments.start {
        solver = solver.start(SubmittedSolution::read(path)?);
    }
    if let Some(path) = &arguments.resume {
        solver = solver.resume(path);
    }
    let mut display = (!arguments.quiet).then(|| ProgressDisplay::new(arguments.verbose > 0));
    let mut history = History::default();
    let noted = &mut history;
    let solver = solver.on_progress(move |progress| {
        noted.note(progress);
        display.iter_mut().for_each(|display| display.update(progress));
    });
    let (report, certified) = match solver.solve() {
        Ok(report) => (report, Ok(())),
        Err(SolveError::Certificate { path, source, report: Some(report) }) => {
            (*report, Err(Failure::from(SolveError::Certificate { path, source, report: None })))
        }
        Err(SolveError::Failed { source, report }) => {
            (*report, Err(Failure(format!("the search failed: {source}"))))
        }
        Err(error) => return Err(error.into()),
    };

    // Each output is tried, so that one failure does not lose the result.
    let json = serde_json::to_string(&report)? + "\n";
    let stored = fill(output, |path| match &report.solution {
        _ if !has_extension(path, "csv") => json.clone(),
        Some(solution) => table::csv(&instance.data, solution),
        None => {
            note(format_args!("{}: there is no solution, so the plan is empty", path.display()));
            String::new()
        }
    });
    let drawn = fill(picture, |_| history.picture(&instance, &report));
    let printed = print(&if arguments.json { json } else { summary(&instance, &report) });
    if printed.is_err() {
        note(outline(&report));
    }
    certified.and(stored).and(drawn).and(printed)?;
    Ok(if interrupted.load(Ordering::Relaxed) { INTERRUPTED.into() } else { ExitCode::SUCCESS })
}

type Claimed<'a> = Option<(&'a Path, OutputFile)>;

fn claim(path: &Option<PathBuf>) -> Result<Claimed<'_>, Failure> {
    let Some(path) = path.as_deref() else { return Ok(None) };
    let file = OutputFile::claim(path).map_err(|error| Failure::writing(path, error))?;
    Ok(Some((path, file)))
}

fn fill(claimed: Claimed, text: impl FnOnce(&Path) -> String) -> Result<(), Failure> {
    let Some((path, file)) = claimed else { return Ok(()) };
    file.fill(|file| file.write_all(text(path).as_bytes()))
        .map_err(|error| Failure::writing(path, error))
}

fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => log::LevelFilter::Warn,
        1 => log::LevelFilter::Debug,
        _ => log::LevelFilter::Trace,
    };
    let start = Instant::now();
    let mut logger = env_logger::Builder::new();
    logger.format(move |line, record| {
        writeln!(line, "{:8.3} {}", start.elapsed().as_secs_f64(), record.args())
    });
    logger.filter_module("pickproof", level).init();
}
