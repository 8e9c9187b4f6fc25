//! The tables that list runs: all of them, the failed ones, and their settings.

use std::collections::BTreeSet;

use super::results::{InstanceRuns, Results};
use super::table::Kind::{Name, Number, Prose};
use super::table::{Table, grouped};
use crate::spreadsheet::cell;
use crate::study::Record;

pub fn all(results: &Results) -> Table {
    type Field = (&'static str, fn(&Record) -> Option<String>);
    let fields: [Field; 15] = [
        ("stop", |run| Some(run.result.as_ref()?.stop.to_string())),
        ("lower_bound", |run| Some(run.result.as_ref()?.lower_bound?.to_string())),
        ("upper_bound", |run| Some(run.result.as_ref()?.upper_bound?.to_string())),
        ("gap", |run| Some(run.result.as_ref()?.gap?.to_string())),
        ("seconds", |run| Some(run.result.as_ref()?.seconds.to_string())),
        ("nodes", |run| Some(run.result.as_ref()?.statistics.nodes.to_string())),
        ("root_bound", |run| Some(run.result.as_ref()?.statistics.root_bound?.to_string())),
        ("peak_memory_bytes", |run| {
            Some(run.result.as_ref()?.statistics.peak_memory_bytes.to_string())
        }),
        ("certified", |run| Some(run.is_accepted().to_string())),
        ("check_seconds", |run| Some(run.check.as_ref()?.seconds.to_string())),
        ("fault", Record::fault),
        ("flags", |run| Some(run.flags.join(" "))),
        ("version", version),
        ("host", |run| Some(run.provenance.as_ref()?.host.clone())),
        ("hardware", |run| Some(run.provenance.as_ref()?.hardware())),
    ];
    let names = [
        "manifest",
        "instance",
        "options",
        "known_lower",
        "known_upper",
        "configuration",
        "status",
    ];
    let columns = names.into_iter().chain(fields.map(|(name, _)| name)).map(|name| (name, Name));
    let mut table = Table::new("Runs", "", &Vec::from_iter(columns));
    for InstanceRuns { manifest, entry, runs } in &results.instances {
        for (&configuration, run) in runs {
            let entry = run.as_ref().map_or(entry, |run| &run.entry);
            let status = run.as_ref().map_or("not run".to_owned(), |run| {
                run.result.as_ref().map_or("error".to_owned(), |result| result.status.to_string())
            });
            let names = [
                manifest.clone(),
                entry.instance.clone(),
                entry.options.join(" "),
                cell(entry.lower),
                cell(entry.upper),
                results.configurations[configuration].clone(),
                status,
            ];
            let values = fields.map(|(_, field)| cell(run.as_ref().and_then(field)));
            table.rows.push(names.into_iter().chain(values).collect());
        }
    }
    table
}

fn version(record: &Record) -> Option<String> {
    let made = record.provenance.as_ref();
    made.map(|made| format!("{} ({})", made.version, made.build))
}

/// Errors and rejected certificates. Contradictions are among the findings.
pub fn faults(results: &Results) -> Table {
    let columns =
        [("manifest", Name), ("instance", Prose), ("configuration", Name), ("fault", Prose)];
    let failed =
        results.records().filter(|(.., run)| run.error.is_some() || run.rejection().is_some());
    let rows = failed.map(|(instance, configuration, run)| {
        vec![
            instance.manifest.clone(),
            run.entry.label(),
            configuration.to_owned(),
            cell(run.fault()),
        ]
    });
    Table { rows: rows.collect(), ..Table::new("Errors and rejected certificates", "", &columns) }
}

/// A row for each configuration, build and kind of machine, with the flags that its runs share.
pub fn setup(results: &Results) -> Table {
    let columns = [
        ("configuration", Name),
        ("flags", Prose),
        ("version", Name),
        ("hardware", Prose),
        ("runs", Number),
    ];
    let mut table = Table::new("Settings and hardware", "", &columns);
    let setups = grouped(results.records(), |&(_, configuration, run)| {
        (configuration, version(run), run.provenance.as_ref().map(|made| made.hardware()))
    });
    for ((configuration, version, hardware), runs) in setups {
        let sets: BTreeSet<&[String]> = runs.iter().map(|(.., run)| &run.flags[..]).collect();
        let first = sets.first().copied().unwrap_or_default();
        let shared = first.iter().filter(|flag| sets.iter().all(|flags| flags.contains(flag)));
        let flags = shared.cloned().collect::<Vec<_>>().join(" ");
        let [version, hardware] =
            [version, hardware].map(|text| text.unwrap_or("not recorded".to_owned()));
        table.rows.push(vec![
            configuration.to_owned(),
            flags,
            version,
            hardware,
            runs.len().to_string(),
        ]);
    }
    table
}
