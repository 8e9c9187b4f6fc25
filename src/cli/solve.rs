//! `pickproof solve`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::{ArgAction, Args};

use super::options::{Reading, Solving, seconds};
use super::progress::{ProgressDisplay, bound_text, gap_text};
use super::{Failure, INTERRUPTED, interrupt_flag, print, refuse_overwrites};
use crate::output::OutputFile;
use crate::{
    Batch, Bin, Candidate, Facility, Flow, Id, OrderTour, Report, Route, Sequence, Solution,
    SolveError, Solver, Take,
};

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
    /// Also write the result, as JSON, to a file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write a certificate, compressed if the name ends in .gz
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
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
    refuse_overwrites(
        [&arguments.file].into_iter().chain(&arguments.output).chain(&arguments.certificate),
    )?;
    let instance = arguments.reading.instance(&arguments.file, arguments.resume.as_deref())?;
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
    if let Some(interval) = arguments.checkpoint_every {
        solver = solver.checkpoint_every(interval);
    }
    if let Some(path) = &arguments.start {
        solver = solver.start(Candidate::read(path)?);
    }
    if let Some(path) = &arguments.resume {
        solver = solver.resume(path);
    }
    if !arguments.quiet {
        let mut display = ProgressDisplay::new(arguments.verbose > 0);
        solver = solver.on_progress(move |progress| display.update(progress));
    }
    let (report, certified) = match solver.solve() {
        Ok(report) => (report, Ok(())),
        Err(SolveError::Certificate { path, source, report: Some(report) }) => {
            (*report, Err(Failure::from(SolveError::Certificate { path, source, report: None })))
        }
        Err(error) => return Err(error.into()),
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

fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => log::LevelFilter::Warn,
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

fn bin_lines(bins: &[Bin]) -> Vec<(String, String)> {
    let item = |(id, copies): (&Id, i64)| {
        if copies == 1 { format!(" {id}") } else { format!(" {id}*{copies}") }
    };
    let lines = bins.iter().scan(0, |last, bin| {
        let first = *last + 1;
        *last += bin.count;
        let name =
            if bin.count == 1 { format!("bin {first}") } else { format!("bins {first}-{last}") };
        Some((
            name,
            format!("load {}, items{}", bin.load, bin.contents().map(item).collect::<String>()),
        ))
    });
    lines.collect()
}

fn solution_lines(solution: &Solution) -> Vec<(String, String)> {
    fn joined<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
        items.iter().map(text).collect::<Vec<_>>().join(" ")
    }
    let line = |name: &str, text| (name.to_owned(), text);
    let walk = |route: &Route| line("walk", joined(&route.walk, |[x, y]| format!("({x}, {y})")));
    let batch = |(Batch { orders, weight, route, .. }, number): (&Batch, usize)| {
        let orders = joined(orders, Id::to_string);
        (
            format!("batch {number}"),
            format!("length {}, weight {weight}, orders {orders}", route.length),
        )
    };
    let take = |Take { article, aisle, cell, quantity, .. }: &Take| {
        line("take", format!("{quantity} of article {article} in aisle {aisle}, cell {cell}"))
    };
    let facility = |Facility { site, shipments, .. }: &Facility| {
        let shipments = joined(shipments, |(customer, quantity)| format!("{customer}:{quantity}"));
        (format!("site {site}"), format!("customer:quantity {shipments}"))
    };
    let flow = |Flow { arc, tail, head, flow, .. }: &Flow| {
        (format!("arc {arc}"), format!("{flow} from {tail} to {head}"))
    };
    match solution {
        Solution::Route(route) => {
            vec![line("picks", joined(&route.picks, Id::to_string)), walk(route)]
        }
        Solution::Batches(batches) => batches.iter().zip(1..).map(batch).collect(),
        Solution::Timetables(timetables) => {
            let jobs = timetables.iter().zip(1..).flat_map(|(timetable, picker)| {
                timetable.jobs.iter().map(move |job| (picker, job))
            });
            jobs.map(|(picker, job)| {
                (
                    format!("picker {picker}"),
                    format!("from {} to {}, {}", job.start, job.end, batch((&job.batch, 0)).1),
                )
            })
            .collect()
        }
        Solution::Picking(picking) => {
            picking.takes.iter().map(take).chain([walk(&picking.route)]).collect()
        }
        Solution::Storage(plan) => {
            let placements = plan.placements.iter().map(|placement| {
                (format!("article {}", placement.article), format!("at {}", placement.location))
            });
            let tour = |OrderTour { order, route, .. }: &OrderTour| {
                (
                    format!("order {order}"),
                    format!(
                        "length {}, picks {}",
                        route.length,
                        joined(&route.picks, Id::to_string)
                    ),
                )
            };
            placements.chain(plan.tours.iter().map(tour)).collect()
        }
        Solution::Facilities(facilities) => facilities.iter().map(facility).collect(),
        Solution::Flows(flows) => flows.iter().map(flow).collect(),
        Solution::Bins(bins) => bin_lines(bins),
        Solution::Sequence(Sequence { bins, lateness, trade_off, .. }) => {
            let points = trade_off.iter().flat_map(|curve| {
                let remark = if curve.complete { "" } else { " (not proven)" };
                curve.points.iter().map(move |point| {
                    let count: i64 = point.bins.iter().map(|bin| bin.count).sum();
                    line(
                        "trade-off",
                        format!("{count} bins at lateness {}{remark}", point.lateness),
                    )
                })
            });
            bin_lines(bins)
                .into_iter()
                .chain([line("lateness", lateness.to_string())])
                .chain(points)
                .collect()
        }
        _ => Vec::new(),
    }
}

fn summary(report: &Report) -> String {
    let mut lines = report.solution.as_ref().map(solution_lines).unwrap_or_default();
    let benders_cuts = report.statistics.optimality_cuts + report.statistics.feasibility_cuts;
    let facts = [
        ("problem", Some(report.problem.to_string())),
        ("status", Some(report.status.to_string())),
        ("reason", report.reason.clone()),
        ("stop", Some(report.stop.to_string())),
        ("lower bound", Some(bound_text(report.lower_bound))),
        ("upper bound", Some(bound_text(report.upper_bound))),
        ("gap", Some(gap_text(report.gap))),
        ("nodes", Some(report.statistics.nodes.to_string())),
        ("Benders cuts", (benders_cuts > 0).then(|| benders_cuts.to_string())),
        ("certified", (!report.certified).then(|| "no".to_owned())),
        ("seconds", Some(format!("{:.3}", report.seconds))),
    ];
    lines.extend(facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))));
    lines.iter().map(|(name, value)| format!("{name:12} {value}\n")).collect()
}
