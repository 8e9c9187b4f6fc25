//! `pickproof grade`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::Args;
use pickproof_instances::Sense;
use serde::Serialize;

use super::options::{Reading, Solving};
use super::progress::{ProgressDisplay, bound_text, gap_text};
use super::{FOUND_FAULT, Failure, INTERRUPTED, interrupt_flag, note, print};
use crate::grade::SubmittedSolution;
use crate::run::certificate;
use crate::{CheckError, Decimal, Grade, ReadOptions, Solver, grade};

/// The time for a lower bound where no limit is given.
const DEFAULT_TIME: Duration = Duration::from_secs(60);

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// One of our results, or plain text with one batch or bin on each line
    solution: PathBuf,
    /// Take the lower bound from this certificate. Without one, solve within the limits [default: 60 s]
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
    /// Print the verdict as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Show no progress
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
}

/// `docs/grading.md` describes its JSON.
#[derive(Serialize)]
struct Verdict {
    format_version: u32,
    #[serde(flatten)]
    grade: Grade,
    #[serde(skip_serializing_if = "Sense::is_minimise")]
    sense: Sense,
    /// One bound is proven. The other is the best value that is known, this solution's included.
    lower_bound: Option<Decimal>,
    upper_bound: Option<Decimal>,
    gap: Option<f64>,
    certified: bool,
    /// How the instance was read. They may come from the certificate.
    options: ReadOptions,
    seconds: f64,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let instance = arguments.reading.instance(&arguments.file, arguments.certificate.as_deref())?;
    let (solution, start) = (SubmittedSolution::read(&arguments.solution)?, Instant::now());
    let (grade, mut interrupted) = (grade(&instance, &solution)?, Arc::default());
    let (mut bounds, mut certified) = ((None, None), true);
    if let Some(path) = &arguments.certificate {
        match certificate::verify(path, &instance, arguments.solving.settings().threads) {
            Ok(verified) => bounds = (verified.lower_bound, verified.upper_bound),
            Err(CheckError::Rejected(rejection)) => {
                let file = path.display();
                note(format_args!("error: {file}: the certificate is rejected: {rejection}"));
                return Ok(FOUND_FAULT.into());
            }
            Err(error) => return Err(error.into()),
        }
    } else if grade.feasible {
        interrupted = interrupt_flag()?;
        let mut settings = arguments.solving.settings();
        if settings.time_limit.is_none() && settings.node_limit.is_none() {
            settings = settings.time_limit(DEFAULT_TIME);
        }
        let mut display = (!arguments.quiet).then(|| ProgressDisplay::new(false));
        let solver = Solver::new(&instance).settings(settings).start(solution);
        let solver =
            solver.on_progress(move |now| display.iter_mut().for_each(|own| own.update(now)));
        let report = solver.cancel_on(&interrupted).solve()?;
        (bounds, certified) = ((report.lower_bound, report.upper_bound), report.certified);
    }

    let objective = instance.data.objective();
    let (proven, best) = objective.sense.arrange(bounds);
    let known = best.into_iter().chain(grade.feasible.then_some(grade.objective));
    let best = known.min_by_key(|&value| objective.cost(value));
    let (lower_bound, upper_bound) = objective.sense.arrange((proven, best));
    let verdict = Verdict {
        format_version: 1,
        gap: proven.and_then(|bound| grade.gap(&instance, bound)),
        grade,
        sense: objective.sense,
        lower_bound,
        upper_bound,
        certified,
        options: instance.options.clone(),
        seconds: start.elapsed().as_secs_f64(),
    };
    let json = serde_json::to_string(&verdict)? + "\n";
    print(&if arguments.json { json } else { summary(&verdict) })?;
    Ok(match verdict.grade.feasible {
        _ if interrupted.load(Ordering::Relaxed) => INTERRUPTED.into(),
        true => ExitCode::SUCCESS,
        false => FOUND_FAULT.into(),
    })
}

fn summary(verdict: &Verdict) -> String {
    let Verdict { grade, sense, gap, certified, options, .. } = verdict;
    let bounds = (("lower bound", verdict.lower_bound), ("upper bound", verdict.upper_bound));
    let ((side, proven), (_, best)) = sense.arrange(bounds);
    let violations = grade.violations.iter().map(|violation| ("violation", violation.clone()));
    let facts = [
        ("feasible", if grade.feasible { "yes" } else { "no" }.to_owned()),
        ("objective", grade.objective.to_string()),
        (side, bound_text(proven)),
        ("best known", bound_text(best)),
        ("gap", gap_text(*gap)),
    ];
    let caveat = (!certified).then(|| ("certified", "no".to_owned()));
    let reading =
        serde_json::to_string(options).ok().filter(|_| *options != ReadOptions::default());
    let reading = reading.map(|options| ("read with", options));
    let lines = reading.into_iter().chain(violations).chain(facts).chain(caveat);
    lines.map(|(name, value)| format!("{name:12} {value}\n")).collect()
}
