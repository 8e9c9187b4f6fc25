//! The bounds of a run over time, for its plot.

use super::summary::outline;
use crate::output::plot::{self, BoundsAt};
use crate::{Decimal, Instance, Progress, Report};

/// The times at which the bounds changed.
#[derive(Default)]
pub struct History(Vec<BoundsAt>);

impl History {
    fn next(&self, seconds: f64, bounds: [Option<Decimal>; 2]) -> BoundsAt {
        // Time spent on resuming is taken off the clock afterwards.
        let seconds = self.0.last().map_or(seconds, |last| last.seconds.max(seconds));
        let [lower, upper] = bounds.map(|bound| bound.map(Decimal::to_f64));
        BoundsAt { seconds, lower, upper }
    }

    pub fn note(&mut self, progress: &Progress) {
        let now = self.next(progress.seconds, [progress.lower_bound, progress.upper_bound]);
        if self.0.last().is_none_or(|last| (last.lower, last.upper) != (now.lower, now.upper)) {
            self.0.push(now);
        }
    }

    pub fn picture(mut self, instance: &Instance, report: &Report) -> String {
        self.0.push(self.next(report.seconds, [report.lower_bound, report.upper_bound]));
        let name = instance.file.as_ref().and_then(|file| file.file_name()).unwrap_or_default();
        let caption = format!("{}: {}", name.display(), outline(report));
        plot::svg(&instance.data, report.solution.as_ref(), &caption, &self.0)
    }
}
