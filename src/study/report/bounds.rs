//! The best certified bounds of each instance, over all runs.

use super::results::{InstanceRuns, Results};
use super::table::Kind::{Name, Number, Prose};
use super::table::{Field, Table};
use crate::study::record::bound_cells;
use crate::{Report, Status};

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

pub fn table(results: &Results) -> Table {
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
