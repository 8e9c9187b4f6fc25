//! The data of the two charts.

use super::chart::{Chart, Curve};
use super::results::{InstanceRuns, Results};
use crate::study::means::SHORTEST_TIME;

/// How long a configuration took, if it solved the instance.
fn seconds(instance: &InstanceRuns, configuration: usize) -> Option<f64> {
    Some(instance.runs.get(&configuration)?.as_ref()?.solved()?.seconds.max(SHORTEST_TIME))
}

fn curves(results: &Results, step: impl Fn(&InstanceRuns, usize) -> Option<f64>) -> Vec<Curve> {
    let curve = |(configuration, name): (usize, &String)| {
        let steps = results.instances.iter().filter_map(|instance| step(instance, configuration));
        let mut steps: Vec<f64> = steps.collect();
        steps.sort_by(f64::total_cmp);
        Curve { name: name.clone(), steps }
    };
    results.configurations.iter().enumerate().map(curve).collect()
}

/// The profile of Dolan and Moré.
pub fn performance_profile(results: &Results) -> Chart {
    let ratio = |instance: &InstanceRuns, configuration| {
        let times = instance.runs.keys().filter_map(|&other| seconds(instance, other));
        Some(seconds(instance, configuration)? / times.reduce(f64::min)?)
    };
    Chart {
        file: "profile.svg",
        title: "Performance profile",
        note: "The share of all instances that a configuration solves within a factor of the \
            fastest one's time. Times under 0.01 s count as 0.01 s.",
        x_label: "time relative to the fastest configuration",
        y_label: "instances solved (%)",
        start: 1.0,
        instances: results.instances.len(),
        in_percent: true,
        curves: curves(results, ratio),
    }
}

pub fn solved_over_time(results: &Results) -> Chart {
    Chart {
        file: "solved.svg",
        title: "Solved over time",
        note: "How many instances a configuration solves, given this much time for each.",
        x_label: "seconds",
        y_label: "instances solved",
        start: SHORTEST_TIME,
        instances: results.instances.len(),
        in_percent: false,
        curves: curves(results, seconds),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Record;

    fn solved_in(seconds: f64) -> Record {
        let sample = "tests/formats/v1/bench/v1-manifest/0001-routing.json";
        let mut record = Record::read(sample.as_ref()).unwrap();
        record.result.as_mut().unwrap().seconds = seconds;
        record
    }

    #[test]
    fn ratios_compare_with_the_fastest_run_that_counts() {
        let unchecked = Record { check: None, ..solved_in(0.5) };
        let pairs = [
            [Some(solved_in(1.0)), Some(solved_in(4.0))],
            [Some(unchecked), Some(solved_in(2.0))],
            [Some(solved_in(0.02)), Some(solved_in(0.0))],
            [None, None],
        ];
        let instance = |runs: [Option<Record>; 2]| InstanceRuns {
            manifest: String::new(),
            entry: solved_in(0.0).entry,
            runs: runs.into_iter().enumerate().collect(),
        };
        let configurations = vec!["a".to_owned(), "b".to_owned()];
        let results = Results { configurations, instances: pairs.map(instance).into() };
        let steps =
            |chart: Chart| Vec::from_iter(chart.curves.into_iter().map(|curve| curve.steps));
        assert_eq!(steps(performance_profile(&results)), [vec![1.0, 2.0], vec![1.0, 1.0, 4.0]]);
        assert_eq!(steps(solved_over_time(&results)), [vec![0.02, 1.0], vec![0.01, 2.0, 4.0]]);
    }
}
