//! The figures that `bench` prints.

use std::collections::BTreeSet;

use super::means::{SHORTEST_TIME, geometric_mean, mean};
use super::record::is_solved;
use super::{Record, Task};
use crate::Report;

/// The times, in seconds, within which solved instances are counted.
const MILESTONES: [f64; 3] = [1.0, 10.0, 60.0];

/// A paragraph for each manifest and configuration, with a line for every fault.
pub fn summarise(tasks: &[Task], records: &[Record]) -> String {
    let paragraph = |first: &Task| {
        let is_own = |manifest: &str, configuration: &str| {
            manifest == first.manifest && configuration == first.configuration
        };
        let planned = tasks.iter().filter(|task| is_own(&task.manifest, &task.configuration));
        let own: Vec<&Record> = records
            .iter()
            .filter(|record| is_own(&record.manifest, &record.configuration))
            .collect();
        let faults = own.iter().filter_map(|record| {
            Some(format!("  ! {}: {}\n", record.entry.label(), record.fault()?))
        });
        let figures = figures(planned.count(), &own)
            .into_iter()
            .map(|(name, value)| format!("  {name:16} {value}\n"));
        format!("{}\n{}", first.qualify(&first.manifest), figures.chain(faults).collect::<String>())
    };
    let mut seen = BTreeSet::new();
    let firsts = tasks.iter().filter(|task| seen.insert((&task.manifest, &task.configuration)));
    firsts.map(paragraph).collect::<Vec<_>>().join("\n")
}

fn figures(planned: usize, records: &[&Record]) -> Vec<(&'static str, String)> {
    let reports: Vec<&Report> =
        records.iter().filter_map(|record| record.result.as_ref()).collect();
    let count =
        |test: &dyn Fn(&Record) -> bool| records.iter().filter(|record| test(record)).count();
    let solved_within =
        |limit: f64| count(&|record| record.solved().is_some_and(|report| report.seconds <= limit));
    let milestones =
        MILESTONES.map(|limit| format!("{} within {limit} s", solved_within(limit))).join(", ");
    let times: Vec<f64> = reports.iter().map(|report| report.seconds).collect();
    let gaps: Vec<f64> = reports
        .iter()
        .filter(|report| !is_solved(report))
        .filter_map(|report| report.gap)
        .collect();
    let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);

    let mut figures =
        vec![("solved", format!("{} of {planned} ({milestones})", solved_within(f64::INFINITY)))];
    if let Some((mean, geometric)) = mean(&times).zip(geometric_mean(times.iter().copied())) {
        figures.push((
            "seconds",
            format!("mean {mean:.4}, geometric mean {geometric:.4}, most {:.3}", largest(&times)),
        ));
    }
    let both = |record: &&Record| {
        Some((
            record.solved()?.seconds.max(SHORTEST_TIME),
            record.entry.seconds?.to_f64().max(SHORTEST_TIME),
        ))
    };
    let (ours, theirs): (Vec<f64>, Vec<f64>) = records.iter().filter_map(both).unzip();
    let compared = ours.len();
    if let Some((ours, theirs)) =
        geometric_mean(ours.into_iter()).zip(geometric_mean(theirs.into_iter()))
    {
        figures.push(("both solved", format!("{compared}: geometric mean {ours:.3} s here, {theirs:.3} s on the source's hardware")));
    }
    let pairs: Vec<_> = records
        .iter()
        .filter_map(|record| record.result.as_ref().zip(record.baseline.as_ref()))
        .collect();
    if let Some(ratio) = geometric_mean(pairs.iter().map(|(ours, mip)| mip.seconds / ours.seconds))
    {
        let solved = pairs.iter().filter(|(_, mip)| is_solved(mip)).count();
        let faster = pairs.iter().filter(|(ours, mip)| mip.seconds < ours.seconds).count();
        let text = format!(
            "{solved} solved, {ratio:.1} times as long in the geometric mean, faster on {faster}"
        );
        figures.push(("baseline", text));
    }
    let cuts = |report: &&Report| {
        (report.statistics.optimality_cuts + report.statistics.feasibility_cuts) as f64
    };
    if let Some(mean) = mean(&Vec::from_iter(reports.iter().map(cuts))).filter(|&mean| mean > 0.0) {
        figures.push(("Benders cuts", format!("mean {mean:.1}")));
    }
    if let Some(mean) = mean(&gaps) {
        figures.push((
            "open gaps",
            format!("mean {:.3}%, most {:.3}%", 100.0 * mean, 100.0 * largest(&gaps)),
        ));
    }
    let memory =
        reports.iter().map(|report| report.statistics.peak_memory_bytes).max().unwrap_or(0);
    let checking: f64 = records
        .iter()
        .filter_map(|record| record.check.as_ref())
        .fold(0.0, |sum, verdict| sum + verdict.seconds);
    let rejected = count(&|record| record.rejection().is_some());
    let accepted = count(&Record::is_accepted);
    let solving = times.iter().fold(0.0, |sum, time| sum + time);
    let writing =
        reports.iter().fold(0.0, |sum, report| sum + report.statistics.certificate_seconds);
    figures.extend([
        ("peak memory", format!("{} MiB", memory >> 20)),
        ("certificates", format!("{accepted} accepted, {rejected} rejected; checking {checking:.3} s, solving {solving:.3} s, writing {writing:.3} s")),
        ("contradictions", count(&|record| record.contradiction().is_some()).to_string()),
        ("errors", count(&|record| record.error.is_some()).to_string()),
    ]);
    figures
}
