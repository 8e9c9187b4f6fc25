//! The tables of figures, runs, faults and settings.

use std::collections::BTreeSet;
use std::path::Path;

use super::results::{InstanceRuns, Results};
use super::table::Kind::{self, Name, Number, Prose};
use super::table::{Table, cell};
use crate::study::Record;
use crate::study::record::is_solved;
use crate::study::summary::{SHORTEST_TIME, geometric_mean, mean};

/// What the instances of a group have in common.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Grouping {
    /// The instance's folder
    Folder,
    /// The row's options
    Options,
    /// The row's source
    Source,
    /// The instance's file, for a line each
    Instance,
    /// Nothing: one group for each manifest
    None,
}

const FIGURES: [(&str, Kind); 9] = [
    ("configuration", Name),
    ("instances", Number),
    ("solved", Number),
    ("certified", Number),
    ("mean s", Number),
    ("geomean s", Number),
    ("gap %", Number),
    ("faults", Number),
    ("not run", Number),
];
const FIGURES_NOTE: &str = "Solved: optimal or infeasible. Certified: the checker accepted both \
    bounds. Times cover all runs with a result, solved or not; the geometric mean counts each as at \
    least 0.01 s. The gap is the mean over the unsolved runs that have a solution.";

impl Grouping {
    fn key(self, InstanceRuns { entry, .. }: &InstanceRuns) -> String {
        match self {
            Self::Folder => cell(Path::new(&entry.instance).parent().map(Path::display)),
            Self::Options => entry.options.join(" "),
            Self::Source => entry.source.clone(),
            Self::Instance => entry.instance.clone(),
            Self::None => String::new(),
        }
    }
}

/// Items with equal keys, in the order in which the keys first appear.
fn grouped<K: Ord + Clone, T>(
    items: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::new(), std::collections::BTreeMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}

/// A row of [`FIGURES`] for each configuration that these instances have, after some `names`.
fn figure_rows(results: &Results, names: &[&str], instances: &[&InstanceRuns]) -> Vec<Vec<String>> {
    let row = |(configuration, name): (usize, &String)| {
        let planned = instances.iter().filter_map(|instance| instance.runs.get(&configuration));
        let (total, records) = (planned.clone().count(), Vec::from_iter(planned.flatten()));
        let count = |test: fn(&Record) -> bool| records.iter().filter(|run| test(run)).count();
        let reports = records.iter().filter_map(|record| record.result.as_ref());
        let times: Vec<f64> = reports.map(|report| report.seconds).collect();
        let open = records.iter().filter_map(|run| run.counted()).filter(|run| !is_solved(run));
        let gaps: Vec<f64> = open.filter_map(|report| Some(100.0 * report.gap?)).collect();
        let rounded = |value: Option<f64>| cell(value.map(|value| format!("{value:.3}")));
        let figures = [
            name.clone(),
            total.to_string(),
            count(|record| record.solved().is_some()).to_string(),
            count(Record::is_accepted).to_string(),
            rounded(mean(&times)),
            rounded(geometric_mean(times.iter().map(|time| time.max(SHORTEST_TIME)))),
            rounded(mean(&gaps)),
            count(|record| record.fault().is_some()).to_string(),
            (total - records.len()).to_string(),
        ];
        (total > 0).then(|| names.iter().map(|&name| name.to_owned()).chain(figures).collect())
    };
    results.configurations.iter().enumerate().filter_map(row).collect()
}

fn groups<'a>(
    instances: &[&'a InstanceRuns],
    grouping: &[Grouping],
) -> Vec<(String, Vec<&'a InstanceRuns>)> {
    grouped(instances.iter().copied(), |instance| {
        let keys = grouping.iter().map(|by| by.key(instance)).filter(|key| !key.is_empty());
        keys.collect::<Vec<_>>().join(" ")
    })
}

fn manifests(results: &Results) -> Vec<(String, Vec<&InstanceRuns>)> {
    grouped(results.instances.iter(), |instance| instance.manifest.clone())
}

pub fn headline(results: &Results) -> String {
    let planned: usize = results.instances.iter().map(|instance| instance.runs.len()).sum();
    let accepted = results.records().filter(|(.., record)| record.is_accepted()).count();
    format!(
        "Instances: {}. Configurations: {}. Runs: {} of {planned}. Accepted certificates: {accepted}.",
        results.instances.len(),
        results.configurations.len(),
        results.records().count(),
    )
}

/// The table of all instances, and one for each manifest unless it would only repeat that.
pub fn figures(results: &Results, grouping: &[Grouping]) -> Vec<Table> {
    let manifests = manifests(results);
    let title = if let [(name, _)] = &manifests[..] {
        format!("All instances of {name}")
    } else {
        "All instances".to_owned()
    };
    let rows = figure_rows(results, &[], &Vec::from_iter(&results.instances));
    let mut tables = vec![Table { rows, ..Table::new(&title, FIGURES_NOTE, &FIGURES) }];
    for (manifest, instances) in &manifests {
        let groups = groups(instances, grouping);
        if groups.len() > 1 {
            let mut table = Table::new(manifest, "", &[&[("group", Name)], &FIGURES[..]].concat());
            for (group, members) in &groups {
                let name = if group.is_empty() { "(other)" } else { group };
                table.rows.extend(figure_rows(results, &[name], members));
            }
            tables.push(table);
        } else if manifests.len() > 1 {
            let rows = figure_rows(results, &[], instances);
            tables.push(Table { rows, ..Table::new(manifest, "", &FIGURES) });
        }
    }
    tables
}

/// The figures of all groups in one table.
pub fn summary(results: &Results, grouping: &[Grouping]) -> Table {
    let columns = [&[("manifest", Name), ("group", Name)], &FIGURES[..]].concat();
    let mut table = Table::new("Summary", "", &columns);
    for (manifest, instances) in manifests(results) {
        for (group, members) in groups(&instances, grouping) {
            table.rows.extend(figure_rows(results, &[&manifest, &group], &members));
        }
    }
    table
}

pub fn runs(results: &Results) -> Table {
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
