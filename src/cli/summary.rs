//! A result as text.

use super::progress::{bound_text, gap_text};
use crate::output::table;
use crate::{Instance, Report};

/// The problem, the status and the bounds, on one line.
pub fn outline(report: &Report) -> String {
    let (dual, primal) = report.sense.arrange((report.lower_bound, report.upper_bound));
    let (side, _) = report.sense.arrange(("lower", "upper"));
    let name = if report.sense.is_minimise() { "cost" } else { "value" };
    let [dual, primal] = [dual, primal].map(bound_text);
    format!("{}, {}, {name} {primal}, {side} bound {dual}", report.problem, report.status)
}

pub fn summary(instance: &Instance, report: &Report) -> String {
    let mut lines =
        report.solution.as_ref().map_or(Vec::new(), |own| table::lines(&instance.data, own));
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
