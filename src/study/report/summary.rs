//! The tables that sum up groups of instances.

use std::path::Path;

use pickproof_instances::csv::cell;

use super::results::{InstanceRuns, Results};
use super::table::Kind::{self, Name, Number};
use super::table::Table;
use crate::study::Record;
use crate::study::record::is_solved;
use crate::study::statistics::{SHORTEST_TIME, geometric_mean, grouped, mean};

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

/// A row of [`FIGURES`] for each configuration that these instances have, after some `names`.
fn figure_rows(results: &Results, names: &[&str], instances: &[&InstanceRuns]) -> Vec<Vec<String>> {
    let row = |(configuration, name): (usize, &String)| {
        let planned = instances.iter().filter_map(|instance| instance.runs.get(&configuration));
        let (total, records) = (planned.clone().count(), Vec::from_iter(planned.flatten()));
        let count = |test: fn(&Record) -> bool| records.iter().filter(|run| test(run)).count();
        let times = records.iter().filter_map(|record| Some(record.result.as_ref()?.seconds));
        let open =
            records.iter().filter_map(|run| run.trusted_result()).filter(|run| !is_solved(run));
        let rounded = |value: Option<f64>| cell(value.map(|value| format!("{value:.3}")));
        let figures = [
            name.clone(),
            total.to_string(),
            count(|record| record.solved().is_some()).to_string(),
            count(Record::is_accepted).to_string(),
            rounded(mean(times.clone())),
            rounded(geometric_mean(times.map(|time| time.max(SHORTEST_TIME)))),
            rounded(mean(open.filter_map(|report| Some(100.0 * report.gap?)))),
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
    let (planned, records) =
        (results.runs().count(), Vec::from_iter(results.runs().filter_map(|run| run.record)));
    let accepted = records.iter().filter(|record| record.is_accepted()).count();
    format!(
        "Instances: {}. Configurations: {}. Runs: {} of {planned}. Accepted certificates: {accepted}.",
        results.instances.len(),
        results.configurations.len(),
        records.len(),
    )
}

/// The table of all instances, and one for each manifest unless it would only repeat that.
pub fn tables(results: &Results, grouping: &[Grouping]) -> Vec<Table> {
    let manifests = manifests(results);
    let title = match &manifests[..] {
        [(name, _)] => format!("All instances of {name}"),
        _ => "All instances".to_owned(),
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
