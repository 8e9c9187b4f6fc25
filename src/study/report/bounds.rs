//! The tables that set the bounds of a study beside those of its manifests.

use super::results::{InstanceRuns, Results, Run};
use super::table::Kind::{Name, Number, Prose};
use super::table::{Field, Table};
use crate::study::record::bound_cells;
use crate::{Report, Status};

const FINDINGS_NOTE: &str = "Closed and improved need an accepted certificate, and a bound in the manifest to \
    compare with.";
/// In the order of the table.
const FINDINGS: [&str; 3] = ["contradicted", "closed", "improved"];

/// A result with the best bounds of those that have an accepted certificate, if any has.
fn best(instance: &InstanceRuns) -> Option<Report> {
    let accepted = instance.runs.values().flatten().filter(|record| record.is_accepted());
    let results = accepted.filter_map(|record| record.result.as_ref());
    if let Some(infeasible) = results.clone().find(|result| result.status == Status::Infeasible) {
        return Some(infeasible.clone());
    }
    let mut best = results.clone().next()?.clone();
    best.lower_bound = results.clone().filter_map(|result| result.lower_bound).max();
    best.upper_bound = results.filter_map(|result| result.upper_bound).min();
    Some(best)
}

/// The best certified bounds of each instance, over all runs.
pub fn certified(results: &Results) -> Table {
    let fields: &[Field<(&InstanceRuns, Report)>] = &[
        ("manifest", Prose, |(instance, _)| Some(instance.manifest.clone())),
        ("instance", Prose, |(instance, _)| Some(instance.entry.label())),
        ("lower", Number, |(_, best)| bound_cells(best).0),
        ("upper", Number, |(_, best)| bound_cells(best).1),
        ("known lower", Number, |(instance, _)| Some(instance.entry.lower?.to_string())),
        ("known upper", Number, |(instance, _)| Some(instance.entry.upper?.to_string())),
        ("improves", Name, |(instance, best)| Some(instance.entry.improved_by(best)?.to_owned())),
        ("source", Prose, |(instance, _)| Some(instance.entry.source.clone())),
    ];
    let certified = results.instances.iter().filter_map(|own| Some((own, best(own)?)));
    Table::of("Best certified bounds", fields, certified)
}

fn finding(run: &Run) -> Option<&'static str> {
    let ([contradicted, closed, improved], record) = (FINDINGS, run.record?);
    if record.contradiction().is_some() {
        Some(contradicted)
    } else if !record.is_accepted() || run.entry.lower == run.entry.upper {
        None
    } else if record.solved().is_some() {
        Some(closed)
    } else {
        run.entry.improved_by(run.result()?).and(Some(improved))
    }
}

/// What the runs change about the bounds that their manifests know.
pub fn findings(results: &Results) -> Table {
    let fields: &[Field<Run>] = &[
        ("finding", Name, |run| finding(run).map(str::to_owned)),
        ("manifest", Prose, |run| Some(run.manifest.to_owned())),
        ("instance", Prose, |run| Some(run.entry.label())),
        ("configuration", Name, |run| Some(run.configuration.to_owned())),
        ("known lower", Number, |run| Some(run.entry.lower?.to_string())),
        ("known upper", Number, |run| Some(run.entry.upper?.to_string())),
        ("lower", Number, |run| bound_cells(run.result()?).0),
        ("upper", Number, |run| bound_cells(run.result()?).1),
        ("certified", Name, |run| {
            Some(if run.record?.is_accepted() { "yes" } else { "no" }.into())
        }),
        ("source", Prose, |run| Some(run.entry.source.clone())),
    ];
    let with = |name| results.runs().filter(move |run| finding(run) == Some(name));
    let runs = FINDINGS.into_iter().flat_map(with);
    Table {
        note: FINDINGS_NOTE,
        ..Table::of("Newly closed, improved or contradicted", fields, runs)
    }
}
