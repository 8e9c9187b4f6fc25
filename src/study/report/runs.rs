//! The tables that list runs: all of them, the failed ones, and their settings.

use std::collections::BTreeSet;

use super::results::{Results, Run};
use super::table::Kind::{Name, Number, Prose};
use super::table::{Field, Table};
use crate::study::Record;
use crate::study::statistics::grouped;

pub fn all(results: &Results) -> Table {
    let fields: &[Field<Run>] = &[
        ("manifest", Name, |run| Some(run.manifest.to_owned())),
        ("instance", Name, |run| Some(run.entry.instance.clone())),
        ("options", Name, |run| Some(run.entry.options.join(" "))),
        ("known_lower", Number, |run| Some(run.entry.lower?.to_string())),
        ("known_upper", Number, |run| Some(run.entry.upper?.to_string())),
        ("configuration", Name, |run| Some(run.configuration.to_owned())),
        ("status", Name, |run| {
            let lack = if run.record.is_some() { "error" } else { "not run" };
            Some(run.result().map_or(lack.to_owned(), |result| result.status.to_string()))
        }),
        ("stop", Name, |run| Some(run.result()?.stop.to_string())),
        ("lower_bound", Number, |run| Some(run.result()?.lower_bound?.to_string())),
        ("upper_bound", Number, |run| Some(run.result()?.upper_bound?.to_string())),
        ("gap", Number, |run| Some(run.result()?.gap?.to_string())),
        ("seconds", Number, |run| Some(run.result()?.seconds.to_string())),
        ("nodes", Number, |run| Some(run.result()?.statistics.nodes.to_string())),
        ("root_bound", Number, |run| Some(run.result()?.statistics.root_bound?.to_string())),
        ("peak_memory_bytes", Number, |run| {
            Some(run.result()?.statistics.peak_memory_bytes.to_string())
        }),
        ("certified", Name, |run| Some(run.record?.is_accepted().to_string())),
        ("check_seconds", Number, |run| Some(run.record?.check.as_ref()?.seconds.to_string())),
        ("fault", Prose, |run| run.record?.fault()),
        ("flags", Prose, |run| Some(run.record?.flags.join(" "))),
        ("version", Name, version),
        ("host", Name, |run| Some(run.record?.provenance.as_ref()?.host.clone())),
        ("hardware", Prose, hardware),
    ];
    Table::of("Runs", fields, results.runs())
}

fn version(run: &Run) -> Option<String> {
    run.record?.provenance.as_ref().map(|made| format!("{} ({})", made.version, made.build))
}

fn hardware(run: &Run) -> Option<String> {
    Some(run.record?.provenance.as_ref()?.hardware())
}

/// Errors and rejected certificates. Contradictions are among the findings.
pub fn faults(results: &Results) -> Table {
    let fields: &[Field<Run>] = &[
        ("manifest", Name, |run| Some(run.manifest.to_owned())),
        ("instance", Prose, |run| Some(run.entry.label())),
        ("configuration", Name, |run| Some(run.configuration.to_owned())),
        ("fault", Prose, |run| run.record?.fault()),
    ];
    let has_failed = |record: &Record| record.error.is_some() || record.rejection().is_some();
    let failed = results.runs().filter(|run| run.record.is_some_and(has_failed));
    Table::of("Errors and rejected certificates", fields, failed)
}

/// A row for each configuration, build and kind of machine, with the flags that its runs share.
pub fn settings(results: &Results) -> Table {
    let fields: &[Field<Vec<Run>>] = &[
        ("configuration", Name, |runs| Some(runs[0].configuration.to_owned())),
        ("flags", Prose, |runs| shared_flags(runs)),
        ("version", Name, |runs| version(&runs[0]).or(Some("not recorded".to_owned()))),
        ("hardware", Prose, |runs| hardware(&runs[0]).or(Some("not recorded".to_owned()))),
        ("runs", Number, |runs| Some(runs.len().to_string())),
    ];
    let done = results.runs().filter(|run| run.record.is_some());
    let groups = grouped(done, |run| (run.configuration, version(run), hardware(run)));
    Table::of("Settings and hardware", fields, groups.into_iter().map(|(_, runs)| runs))
}

fn shared_flags(runs: &[Run]) -> Option<String> {
    let sets = BTreeSet::from_iter(runs.iter().filter_map(|run| Some(&run.record?.flags)));
    let shared = sets.first()?.iter().filter(|flag| sets.iter().all(|flags| flags.contains(flag)));
    Some(shared.cloned().collect::<Vec<_>>().join(" "))
}
