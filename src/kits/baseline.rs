//! The method `mip`: a problem's compact model in a MIP solver.

use pickproof_budget::{Budget, Stopped};
use pickproof_engine::lp::mip::{self, MipLimits, MipResult};
use pickproof_engine::lp::{Compact, Vendor};
use pickproof_engine::{Counts, Outcome, SearchBounds, Termination};
use pickproof_instances::Scale;

use crate::MipSolver;
use crate::run::{Run, Solved, StopReason, ToSolution};

/// Where costs lie on no grid, a search ends within this share of the incumbent. That leaves the gap
/// well below 1e-7.
pub const TOLERANCE: f64 = 5e-8;

/// A problem that has a compact model.
pub trait Baseline: ToSolution {
    fn compact(&self, budget: &Budget) -> Result<Compact, Stopped>;

    /// The solution behind a MIP solver's values, rebuilt exactly, with its cost.
    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Self::Found)>;
}

/// An empty compact model whose integer costs are on a scale, and on a grid if they have one.
pub fn compact_model(scale: Scale, grid: Option<i64>) -> Compact {
    Compact::new(move |cost| scale.to_decimal(cost).to_f64(), grid)
}

impl Run<'_> {
    /// Hands the compact model to a MIP solver, and takes its word for the lower bound.
    pub fn baseline(self, mut problem: impl Baseline) -> Solved {
        let Ok(compact) = self.with_budget(|budget| problem.compact(budget)) else {
            return Solved::plain(Outcome::without_search(Termination::Budget, i64::MIN), None);
        };
        let (grid, unit) = (compact.grid, compact.cost_unit());
        let limits = MipLimits {
            seconds: self.resources.seconds_left(),
            nodes: self.limits.nodes,
            relative_gap: self.settings.gap.max(if grid.is_some() { 0.0 } else { TOLERANCE }),
            // Within less than a step of the grid there is no better solution.
            absolute_gap: grid.map_or(0.0, |grid| 0.99 * grid as f64 * unit),
            seed: self.settings.seed,
        };
        let vendor =
            if self.settings.mip == MipSolver::Cbc { Vendor::CoinOr } else { Vendor::Highs };
        let MipResult { finished, bound, values, nodes } =
            mip::solve(vendor, compact, limits, || self.resources.must_stop());

        let (upper, solution) = values.and_then(|values| problem.solution_from(&values)).unzip();
        let trivial = self.best_so_far.instance.data.objective().trivial_bound;
        let units = (bound / unit).max(trivial.unwrap_or(i64::MIN) as f64);
        let lower = grid.map_or(units, |grid| (units / grid as f64 - 1e-4).ceil() * grid as f64);
        let lower = (bound < f64::INFINITY).then_some(lower as i64).into_iter().chain(upper).min();
        let end = if finished {
            if self.settings.gap > 0.0 && lower != upper {
                Termination::Gap
            } else {
                Termination::Finished
            }
        } else if self.resources.must_stop() {
            Termination::Budget
        } else if limits.nodes.is_some() {
            Termination::NodeLimit
        } else {
            // The solver's own clock may end the run a moment before ours would.
            self.resources.reach(StopReason::TimeLimit);
            if limits.seconds.is_some() { Termination::Budget } else { Termination::Stalled }
        };
        let (bounds, counts) = (
            SearchBounds { lower, upper, nodes, open_nodes: 0 },
            Counts { nodes, ..Counts::default() },
        );
        Solved::new(
            Outcome { bounds, solution, counts, ..Outcome::without_search(end, 0) },
            &problem,
        )
    }
}
