//! What a study changes about the bounds that its manifests know.

use super::results::{Results, Run};
use super::table::Kind::{Name, Number, Prose};
use super::table::{Field, Table};
use crate::study::record::bound_cells;

const NOTE: &str = "Closed and improved need an accepted certificate, and a bound in the manifest to \
    compare with.";
/// In the order of the table.
const FINDINGS: [&str; 3] = ["contradicted", "closed", "improved"];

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

pub fn table(results: &Results) -> Table {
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
    Table { note: NOTE, ..Table::of("Newly closed, improved or contradicted", fields, runs) }
}
