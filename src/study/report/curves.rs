//! The two charts, which count solved instances along a logarithmic axis.

use super::results::{InstanceRuns, Results};
use crate::output::plot::chart::{Axis, Chart};
use crate::output::plot::palette::{dashes, strong};
use crate::output::plot::text::SMALL;
use crate::output::plot::{Canvas, Symbol};
use crate::study::statistics::SHORTEST_TIME;

/// A chart with a curve for each configuration.
pub struct Curves {
    pub file: &'static str,
    pub title: &'static str,
    pub note: &'static str,
    /// The names of the x and the y axis.
    axes: [&'static str; 2],
    /// The left end of the x axis, a power of ten.
    start: f64,
    /// The height of a curve that solves all instances.
    top: f64,
    instances: usize,
    /// Each configuration's name, and in ascending order where its curve rises by one instance.
    curves: Vec<(String, Vec<f64>)>,
}

impl Curves {
    pub fn svg(&self) -> String {
        let mut canvas = Canvas::new(self.title, 540.0);
        let last = self.curves.iter().flat_map(|(_, steps)| steps.last()).copied();
        let x = Axis::logarithmic(self.start, last.fold(self.start, f64::max));
        let (area, y) = (canvas.row(320.0), Axis::up_to(self.top).whole());
        let chart = Chart::in_area(&mut canvas, area, x, self.axes[0], y);
        canvas.vertical_text([area.left - 10.0, area.centre()[1] - 15.0], SMALL, self.axes[1]);
        for (index, (name, steps)) in self.curves.iter().enumerate() {
            chart.staircase(&mut canvas, steps, self.top / self.instances.max(1) as f64, index);
            canvas.legend(&[(Symbol::Dashes(strong(index), dashes(index)), name)]);
        }
        canvas.finish()
    }
}

/// How long a configuration took, if it solved the instance.
fn seconds(instance: &InstanceRuns, configuration: usize) -> Option<f64> {
    Some(instance.runs.get(&configuration)?.as_ref()?.solved()?.seconds.max(SHORTEST_TIME))
}

fn curves(
    results: &Results,
    step: impl Fn(&InstanceRuns, usize) -> Option<f64>,
) -> Vec<(String, Vec<f64>)> {
    let curve = |(configuration, name): (usize, &String)| {
        let steps = results.instances.iter().filter_map(|instance| step(instance, configuration));
        let mut steps: Vec<f64> = steps.collect();
        steps.sort_by(f64::total_cmp);
        (name.clone(), steps)
    };
    results.configurations.iter().enumerate().map(curve).collect()
}

/// The profile of Dolan and Moré.
pub fn performance_profile(results: &Results) -> Curves {
    let ratio = |instance: &InstanceRuns, configuration| {
        let times = instance.runs.keys().filter_map(|&other| seconds(instance, other));
        Some(seconds(instance, configuration)? / times.reduce(f64::min)?)
    };
    Curves {
        file: "profile.svg",
        title: "Performance profile",
        note: "The share of all instances that a configuration solves within a factor of the \
            fastest one's time. Times under 0.01 s count as 0.01 s.",
        axes: ["time relative to the fastest configuration", "instances solved (%)"],
        start: 1.0,
        instances: results.instances.len(),
        top: 100.0,
        curves: curves(results, ratio),
    }
}

pub fn solved_over_time(results: &Results) -> Curves {
    Curves {
        file: "solved.svg",
        title: "Solved over time",
        note: "How many instances a configuration solves, given this much time for each.",
        axes: ["seconds", "instances solved"],
        start: SHORTEST_TIME,
        instances: results.instances.len(),
        top: results.instances.len() as f64,
        curves: curves(results, seconds),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::record::{Record, tests::sample};

    fn solved_in(seconds: f64) -> Record {
        let mut record = sample();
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
            entry: sample().entry,
            runs: runs.into_iter().enumerate().collect(),
        };
        let configurations = vec!["a".to_owned(), "b".to_owned()];
        let results = Results { configurations, instances: pairs.map(instance).into() };
        let steps = |chart: Curves| Vec::from_iter(chart.curves.into_iter().map(|curve| curve.1));
        assert_eq!(steps(performance_profile(&results)), [vec![1.0, 2.0], vec![1.0, 1.0, 4.0]]);
        assert_eq!(steps(solved_over_time(&results)), [vec![0.02, 1.0], vec![0.01, 2.0, 4.0]]);
    }
}
