//! The method `mip`: a problem's compact model in a MIP solver.

use crate::Stop;
use crate::engine::{Counts, End, Outcome, Standing};
use crate::lp::mip::{self, MipLimits, MipResult};
use crate::problems::{Baseline, TOLERANCE};
use crate::run::{Run, Solved};

impl Run<'_> {
    /// Hands the compact model to a MIP solver, and takes its word for the lower bound.
    pub fn baseline(self, mut problem: impl Baseline) -> Solved {
        let Ok(compact) = self.with_budget(|budget| problem.compact(budget)) else {
            return Solved::plain(Outcome::without_search(End::Budget, 0), None);
        };
        let (grid, unit) = (compact.grid, compact.cost_unit());
        let limits = MipLimits {
            seconds: self.watch.seconds_left(),
            nodes: self.limits.nodes,
            relative_gap: self.settings.gap.max(if grid.is_some() { 0.0 } else { TOLERANCE }),
            // Within less than a step of the grid there is no better solution.
            absolute_gap: grid.map_or(0.0, |grid| 0.99 * grid as f64 * unit),
            seed: self.settings.seed,
        };
        let MipResult { finished, bound, values, nodes } =
            mip::solve(self.settings.mip, compact, limits, || self.watch.must_stop());

        let (upper, solution) = values.and_then(|values| problem.solution_from(&values)).unzip();
        let units = (bound / unit).max(0.0);
        let lower = grid.map_or(units, |grid| (units / grid as f64 - 1e-4).ceil() * grid as f64);
        let lower = (bound < f64::INFINITY).then_some(lower as i64).into_iter().chain(upper).min();
        let end = if finished {
            if self.settings.gap > 0.0 && lower != upper { End::Gap } else { End::Finished }
        } else if self.watch.must_stop() {
            End::Budget
        } else if limits.nodes.is_some() {
            End::NodeLimit
        } else {
            // The solver's own clock may end the run a moment before ours would.
            self.watch.reach(Stop::TimeLimit);
            if limits.seconds.is_some() { End::Budget } else { End::Stalled }
        };
        let (standing, counts) = (
            Standing { lower, upper, nodes, open_nodes: 0 },
            Counts { nodes, ..Counts::default() },
        );
        Solved::new(Outcome { end, standing, solution, counts, recorded: Ok(()) }, &problem)
    }
}
