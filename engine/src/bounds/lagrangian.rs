//! The Lagrangian bound of some multipliers, in integers.

use std::sync::Arc;

use super::domain::{AddedRow, Domain, ProofNumber};
use super::multipliers::{Multipliers, side_for};
use crate::model::{InitialDuals, MasterProblem, Program, Range};

/// A proven lower bound on cost, on the grid. Only this module can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bound(i64);

impl Bound {
    /// The bound of a node without any solution.
    const INFEASIBLE: Self = Self(i64::MAX);

    /// `None` if there is no solution.
    pub fn cost(self) -> Option<i64> {
        (self != Self::INFEASIBLE).then_some(self.0)
    }

    /// Whether no solution costs less than `cutoff`; without one, whether there is none at all.
    pub fn reaches(self, cutoff: Option<i64>) -> bool {
        self.0 >= cutoff.unwrap_or(i64::MAX)
    }

    /// The bound for estimates and scores.
    pub fn to_f64(self) -> f64 {
        self.0 as f64
    }
}

impl<M: MasterProblem> Multipliers<M> {
    /// The bound that these multipliers give in a domain, where `least` bounds each block's
    /// reduced costs from below. `None` on overflow, or if they do not suit the rows and blocks.
    pub fn lagrangian(
        &self,
        program: &Program,
        domain: &Domain<M>,
        least: &[i64],
    ) -> Option<Lagrangian> {
        if (self.rows.len(), least.len()) != (program.rows.len(), program.blocks.len()) {
            return None;
        }
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let mut reduced_costs: Vec<i128> =
            program.variables.iter().map(|variable| product(self.scale, variable.cost)).collect();
        let mut total = 0i128;
        let own = program.rows.iter().zip(&self.rows).filter(|(_, y)| **y != 0);
        let own = own.map(|(row, &y)| (row, y, side_for(y, (row.lower, row.upper))));
        let further = self.added.iter().map(|(added, y, side)| (&added.row, *y, Some(*side)));
        for (row, y, side) in own.chain(further) {
            total = total.checked_add(product(y, side?))?;
            for &(variable, coefficient) in &row.terms {
                reduced_costs[variable] =
                    reduced_costs[variable].checked_sub(product(y, coefficient))?;
            }
        }
        let variables = reduced_costs.iter().copied().zip(&domain.ranges);
        let blocks = least.iter().map(|&least| i128::from(least)).zip(&domain.counts);
        for (reduced_cost, &(lower, upper)) in variables.chain(blocks) {
            let end = if reduced_cost >= 0 { lower } else { upper };
            total = total.checked_add(reduced_cost.checked_mul(end.into())?)?;
        }
        let step = product(self.scale, program.grid);
        Some(Lagrangian { total, step, grid: program.grid, reduced_costs })
    }
}

/// A bound before rounding: `scale * cost >= total`.
pub struct Lagrangian {
    total: i128,
    /// One step of the grid, times the scale.
    step: i128,
    grid: i64,
    reduced_costs: Vec<i128>,
}

impl Lagrangian {
    /// The bound, rounded up to the grid.
    pub fn bound(&self) -> Bound {
        self.bound_with(0)
    }

    /// The bound on solutions with a column whose reduced cost is `excess` above its block's least.
    pub fn bound_with(&self, excess: i64) -> Bound {
        let total = self.total.saturating_add(excess.into());
        if self.step == 0 {
            return if total > 0 { Bound::INFEASIBLE } else { Bound(i64::MIN) };
        }
        let steps = total.saturating_add(self.step - 1).div_euclid(self.step);
        #[cfg(any(test, feature = "testing"))]
        let steps = crate::faults::steps_of_bound(steps);
        // Clamping downwards only weakens a bound, and no cost is as low as the other end.
        let most = i128::from((i64::MAX - 1) / self.grid);
        Bound(steps.clamp(-most, most) as i64 * self.grid)
    }

    /// By how much a solution cheaper than `cutoff` can exceed the bound, times the scale.
    pub fn slack(&self, cutoff: i64) -> i128 {
        i128::from((cutoff - 1).div_euclid(self.grid)) * self.step - self.total
    }

    /// The part of an integer variable's range that solutions within the slack can use.
    pub fn narrowed(&self, variable: usize, (lower, upper): Range, slack: i128) -> Range {
        let reduced_cost = self.reduced_costs[variable];
        let width = i128::from(upper) - i128::from(lower);
        let reach =
            slack.checked_div(reduced_cost.abs()).map_or(width, |reach| reach.min(width)) as i64;
        if reduced_cost > 0 { (lower, lower + reach) } else { (upper - reach, upper) }
    }

    /// The unrounded bound in cost units, for estimates and scores.
    pub fn estimate(&self) -> f64 {
        self.total as f64 / self.step as f64 * self.grid as f64
    }
}

/// All that a checker needs to confirm a bound.
pub struct DualProof<M: MasterProblem> {
    pub multipliers: Multipliers<M>,
    pub least: Vec<i64>,
    /// The enumerated columns to which `least` refers, if not to all.
    pub within: Option<Arc<ColumnSet<M>>>,
}

impl<M: MasterProblem> DualProof<M> {
    pub fn of_initial_duals(InitialDuals { scale, multipliers, least }: InitialDuals) -> Self {
        let multipliers = Multipliers { scale, rows: multipliers, added: Vec::new() };
        Self { multipliers, least, within: None }
    }

    /// With the multiplier 1 on a row whose left side is the cost, all reduced costs are 0.
    pub fn of_cost_cut(program: &Program, cut: Arc<AddedRow<M>>) -> Option<Self> {
        let side = cut.row.lower?;
        let rows = vec![0; program.rows.len()];
        let multipliers = Multipliers { scale: 1, rows, added: vec![(cut, 1, side)] };
        Some(Self { multipliers, least: vec![0; program.blocks.len()], within: None })
    }

    pub fn lagrangian(&self, program: &Program, domain: &Domain<M>) -> Option<Lagrangian> {
        self.multipliers.lagrangian(program, domain, &self.least)
    }
}

impl InitialDuals {
    /// The first of those with the best bound, and that bound.
    pub fn strongest<M: MasterProblem>(program: &Program, all: Vec<Self>) -> (Self, i64) {
        let domain = Domain::<M>::whole(program);
        let proofs = all.into_iter().map(DualProof::<M>::of_initial_duals);
        let bound =
            |proof: &DualProof<M>| proof.lagrangian(program, &domain).map(|own| own.bound());
        let best = proofs.rev().max_by_key(bound).expect("a problem has initial duals");
        let (cost, DualProof { multipliers, least, .. }) =
            (bound(&best).map_or(i64::MIN, |bound| bound.0), best);
        (Self { scale: multipliers.scale, multipliers: multipliers.rows, least }, cost)
    }
}

/// The columns whose reduced costs under a proof leave room for a better solution at a node.
pub struct ColumnSet<M: MasterProblem> {
    pub node: u64,
    pub proof: Arc<DualProof<M>>,
    /// Its number in the certificate, once it is there.
    pub number: ProofNumber,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lagrangian(total: i128, scale: i128) -> Lagrangian {
        Lagrangian { total, step: 10 * scale, grid: 10, reduced_costs: vec![12, -12, 0] }
    }

    #[test]
    fn a_bound_rounds_up_to_the_grid_and_no_further() {
        let costs = [80, 81, 120, -39, -40].map(|total| lagrangian(total, 4).bound().cost());
        assert_eq!(costs, [20, 30, 30, 0, -10].map(Some));
        assert_eq!(lagrangian(80, 4).bound_with(1).cost(), Some(30));
    }

    #[test]
    fn only_a_positive_total_without_costs_proves_infeasibility() {
        assert!(lagrangian(1, 0).bound().reaches(None));
        assert!(!lagrangian(0, 0).bound().reaches(Some(0)));
        assert!(!lagrangian(i128::MAX, 1).bound().reaches(None));
    }

    #[test]
    fn fixing_keeps_the_values_that_use_up_the_slack_exactly() {
        let lagrangian = lagrangian(96, 4);
        assert_eq!(lagrangian.slack(40), 24);
        let ranges = [0, 1, 2].map(|variable| lagrangian.narrowed(variable, (0, 5), 24));
        assert_eq!(ranges, [(0, 2), (3, 5), (0, 5)]);
    }
}
