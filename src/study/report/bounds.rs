//! The best certified bounds of each instance, over all runs.

use super::results::{InstanceRuns, Results};
use super::table::Kind::{Name, Number, Prose};
use super::table::Table;
use crate::spreadsheet::cell;

fn row(InstanceRuns { manifest, entry, runs }: &InstanceRuns) -> Option<Vec<String>> {
    let accepted = runs.values().flatten().filter(|record| record.is_accepted());
    let results = Vec::from_iter(accepted.filter_map(|record| record.result.as_ref()));
    let lower = results
        .iter()
        .map(|result| result.lower_bound)
        .max_by_key(|&bound| (bound.is_none(), bound))?;
    let upper = results.iter().filter_map(|result| result.upper_bound).min();
    let improves = match entry.is_improved_by(lower, upper) {
        [true, true] => "both",
        [true, false] => "lower",
        [false, true] => "upper",
        [false, false] => "",
    };
    Some(vec![
        manifest.clone(),
        entry.label(),
        lower.map_or("infeasible".to_owned(), |bound| bound.to_string()),
        cell(upper),
        cell(entry.lower),
        cell(entry.upper),
        improves.to_owned(),
        entry.source.clone(),
    ])
}

pub fn table(results: &Results) -> Table {
    let columns = [
        ("manifest", Prose),
        ("instance", Prose),
        ("lower", Number),
        ("upper", Number),
        ("known lower", Number),
        ("known upper", Number),
        ("improves", Name),
        ("source", Prose),
    ];
    Table {
        rows: results.instances.iter().filter_map(row).collect(),
        ..Table::new("Best certified bounds", "", &columns)
    }
}
