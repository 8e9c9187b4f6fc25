//! The figures that `bench` prints.

use super::record::is_solved;
use super::statistics::{SHORTEST_TIME, geometric_mean, grouped, mean};
use super::{Record, Task};

/// The times, in seconds, within which solved instances are counted.
const TIME_MARKS: [f64; 3] = [1.0, 10.0, 60.0];

/// A paragraph for each manifest and configuration, with a line for every fault.
pub fn summarise(tasks: &[Task], records: &[Record]) -> String {
    let groups = grouped(tasks.iter(), |task| (&task.manifest, &task.configuration));
    let paragraphs = groups.iter().map(|(key, planned)| {
        let is_own = |record: &&Record| (&record.manifest, &record.configuration) == *key;
        let own: Vec<&Record> = records.iter().filter(is_own).collect();
        let fault = |run: &&Record| Some(format!("  ! {}: {}\n", run.entry.label(), run.fault()?));
        let figures = figures(planned.len(), &own).into_iter();
        let lines = figures.map(|(name, value)| format!("  {name:16} {value}\n"));
        let lines: String = lines.chain(own.iter().filter_map(fault)).collect();
        format!("{}\n{lines}", planned[0].with_configuration(key.0))
    });
    paragraphs.collect::<Vec<_>>().join("\n")
}

/// The sum of no values is 0 here, not the -0 of `Iterator::sum`.
fn total(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |sum, value| sum + value)
}

fn figures(planned: usize, records: &[&Record]) -> Vec<(&'static str, String)> {
    let reports = || records.iter().filter_map(|record| record.result.as_ref());
    let count = |test: &dyn Fn(&Record) -> bool| records.iter().filter(|run| test(run)).count();
    let solved_within = |limit| count(&|run| run.solved().is_some_and(|own| own.seconds <= limit));
    let marks = TIME_MARKS.map(|limit| format!("{} within {limit} s", solved_within(limit)));
    let times = || reports().map(|report| report.seconds);
    let gaps = || reports().filter(|report| !is_solved(report)).filter_map(|report| report.gap);

    let solved = format!("{} of {planned} ({})", solved_within(f64::INFINITY), marks.join(", "));
    let mut figures = vec![("solved", solved)];
    if let Some((mean, geometric)) = mean(times()).zip(geometric_mean(times())) {
        let most = times().fold(0.0, f64::max);
        let text = format!("mean {mean:.4}, geometric mean {geometric:.4}, most {most:.3}");
        figures.push(("seconds", text));
    }
    let both = |run: &&Record| Some([run.solved()?.seconds, run.entry.seconds?.to_f64()]);
    let both: Vec<_> = records.iter().filter_map(both).collect();
    let side = |at: usize| geometric_mean(both.iter().map(|times| times[at].max(SHORTEST_TIME)));
    if let Some((ours, theirs)) = side(0).zip(side(1)) {
        let text = format!("{ours:.3} s here, {theirs:.3} s on the source's hardware");
        figures.push(("both solved", format!("{}: geometric mean {text}", both.len())));
    }
    let pairs = || records.iter().filter_map(|run| run.result.as_ref().zip(run.baseline.as_ref()));
    if let Some(ratio) = geometric_mean(pairs().map(|(ours, mip)| mip.seconds / ours.seconds)) {
        let solved = pairs().filter(|(_, mip)| is_solved(mip)).count();
        let faster = pairs().filter(|(ours, mip)| mip.seconds < ours.seconds).count();
        let text = format!("{ratio:.1} times as long in the geometric mean, faster on {faster}");
        figures.push(("baseline", format!("{solved} solved, {text}")));
    }
    let statistics = || reports().map(|report| &report.statistics);
    let cuts = statistics().map(|own| (own.optimality_cuts + own.feasibility_cuts) as f64);
    if let Some(mean) = mean(cuts).filter(|&mean| mean > 0.0) {
        figures.push(("Benders cuts", format!("mean {mean:.1}")));
    }
    if let Some(mean) = mean(gaps()) {
        let most = gaps().fold(0.0, f64::max);
        figures
            .push(("open gaps", format!("mean {:.3}%, most {:.3}%", 100.0 * mean, 100.0 * most)));
    }
    let memory = statistics().map(|own| own.peak_memory_bytes).max().unwrap_or(0);
    let checking = total(records.iter().filter_map(|run| Some(run.check.as_ref()?.seconds)));
    let (solving, writing) =
        (total(times()), total(statistics().map(|own| own.certificate_seconds)));
    let (accepted, rejected) =
        (count(&Record::is_accepted), count(&|run| run.rejection().is_some()));
    let spent = format!("checking {checking:.3} s, solving {solving:.3} s, writing {writing:.3} s");
    figures.extend([
        ("peak memory", format!("{} MiB", memory >> 20)),
        ("certificates", format!("{accepted} accepted, {rejected} rejected; {spent}")),
        ("contradictions", count(&|run| run.contradiction().is_some()).to_string()),
        ("errors", count(&|run| run.error.is_some()).to_string()),
    ]);
    figures
}
