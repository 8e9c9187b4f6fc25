//! The bounds of a run over time, for its plot.

use super::summary::outline;
use crate::output::plot::{self, Moment};
use crate::{Decimal, Instance, Progress, Report};

/// The times at which the bounds changed.
#[derive(Default)]
pub struct History(Vec<Moment>);

impl History {
    fn push(&mut self, seconds: f64, lower: Option<Decimal>, upper: Option<Decimal>) {
        // Time spent on resuming is taken off the clock afterwards.
        let seconds = self.0.last().map_or(seconds, |last| last.seconds.max(seconds));
        self.0.push(Moment {
            seconds,
            lower: lower.map(Decimal::to_f64),
            upper: upper.map(Decimal::to_f64),
        });
    }

    pub fn note(&mut self, &Progress { seconds, lower_bound, upper_bound, .. }: &Progress) {
        let bounds = (lower_bound.map(Decimal::to_f64), upper_bound.map(Decimal::to_f64));
        if self.0.last().is_none_or(|last| (last.lower, last.upper) != bounds) {
            self.push(seconds, lower_bound, upper_bound);
        }
    }

    pub fn picture(mut self, instance: &Instance, report: &Report) -> String {
        self.push(report.seconds, report.lower_bound, report.upper_bound);
        let name = instance
            .file
            .iter()
            .filter_map(|file| file.file_name())
            .map(|name| name.to_string_lossy());

        let caption = format!("{}: {}", name.collect::<String>(), outline(report));
        plot::svg(&instance.data, report.solution.as_ref(), &caption, &self.0)
    }
}
