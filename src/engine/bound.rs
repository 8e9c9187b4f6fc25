//! Lower bounds from multipliers, in integers.
//!
//! For any multipliers `y` of the right signs, every solution satisfies
//! `scale * cost >= y.b + sum of (reduced cost * better end of the range)`, where the sum is over
//! the variables and over the blocks, each with a lower bound on its columns' reduced costs.

use std::sync::Arc;

use pickproof_check::format::DualBound;

use super::domain::{Derived, Domain, Sides};
use super::model::{Model, Opening, Range, Row, Shape};
use super::recorder::Number;

/// The limit on the weighted sum of the multipliers' absolute values.
const MULTIPLIER_SUM: i64 = 1 << 60;

/// A pricer may count each multiplier once per row, or 32 times.
fn least_weight(shape: &Shape) -> i64 {
    shape.rows.len() as i64 + 32
}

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

/// The fixed-point scale: fine enough that rounding costs a tiny share of a grid step, and coarse
/// enough that multipliers of the size of a cost stay within their limit.
pub fn scale_for(shape: &Shape, resolution: f64) -> i64 {
    if shape.blocks.is_empty() {
        // No pricer needs room. Rounding lowers this as far as the multipliers require.
        return MULTIPLIER_SUM / least_weight(shape);
    }
    let terms = shape.rows.len() as i64 + 1;
    let steps = (1 << 20).max((terms as f64 * 10.24 / resolution) as i64);
    let wanted = steps.saturating_mul(shape.largest_side.max(1)) / shape.grid;
    let allowed = MULTIPLIER_SUM / least_weight(shape) / 2 / terms / shape.largest_cost.max(1);
    1 << wanted.min(allowed).max(1).ilog2()
}

/// Integer multipliers with valid signs.
pub struct Multipliers<M: Model> {
    pub scale: i64,
    /// One for each of the model's own rows.
    pub rows: Vec<i64>,
    /// The non-zero ones of further rows, each with the side that it belongs to.
    pub derived: Vec<(Arc<Derived<M>>, i64, i64)>,
}

/// The side that a multiplier of this sign belongs to.
fn side_for(multiplier: i64, (lower, upper): Sides) -> Option<i64> {
    if multiplier > 0 { lower } else { upper }.filter(|_| multiplier != 0)
}

impl<M: Model> Multipliers<M> {
    /// Rounds duals, given in cost units, to multiples of `1 / scale`, or of a coarser step if they
    /// would exceed their limit. Whatever is not finite, or has a sign without a side, becomes zero.
    pub fn round<'a>(
        shape: &Shape,
        scale: i64,
        row_duals: &[f64],
        derived_duals: impl Iterator<Item = (&'a Arc<Derived<M>>, Sides, f64)> + Clone,
    ) -> Self
    where
        M: 'a,
    {
        let finite = |dual: f64| if dual.is_finite() { dual } else { 0.0 };
        let all = shape.rows.iter().zip(row_duals.iter().copied());
        let all = all.chain(derived_duals.clone().map(|(derived, _, dual)| (&derived.row, dual)));
        let weighted = |(row, dual): (&Row, f64)| {
            finite(dual).abs() * row.largest_entry.max(least_weight(shape)) as f64
        };
        let factor =
            (scale as f64).min(MULTIPLIER_SUM as f64 / all.map(weighted).sum::<f64>().max(1.0));
        let (scale, factor) =
            if factor < 1.0 { (1, factor) } else { (factor as i64, factor.floor()) };
        let fixed = |dual: f64, sides: Sides| {
            let multiplier = (finite(dual) * factor).round() as i64;
            side_for(multiplier, sides).map(|side| (multiplier, side))
        };
        let own =
            |(row, &dual): (&Row, &f64)| fixed(dual, (row.lower, row.upper)).map_or(0, |y| y.0);
        let further =
            |(row, sides, dual)| fixed(dual, sides).map(|(y, side)| (Arc::clone(row), y, side));
        Self {
            scale,
            rows: shape.rows.iter().zip(row_duals).map(own).collect(),
            derived: derived_duals.filter_map(further).collect(),
        }
    }

    /// Those of a certificate, unless they lack a row or a side, or exceed what pricers can take.
    pub fn stated<'a>(
        shape: &Shape,
        domain: &Domain<M>,
        DualBound { scale, multipliers, least, .. }: &DualBound,
        derived: impl Fn(u64) -> Option<&'a Arc<Derived<M>>>,
    ) -> Option<Self>
    where
        M: 'a,
    {
        let mut own = Self { scale: *scale, rows: vec![0; shape.rows.len()], derived: Vec::new() };
        let weighted = |y: i64, row: &Row| {
            i128::from(y).abs() * i128::from(row.largest_entry.max(least_weight(shape)))
        };
        let mut sum = 0i128;
        for &(number, y) in multipliers.iter().filter(|entry| entry.1 != 0) {
            if let Some(row) = shape.rows.get(number as usize) {
                side_for(y, (row.lower, row.upper))?;
                (own.rows[number as usize], sum) = (y, sum.saturating_add(weighted(y, row)));
                continue;
            }
            let further = derived(number)?;
            let split = domain.expressions.iter().find(|own| Arc::ptr_eq(&own.0, further));
            let sides = split.map_or((further.row.lower, further.row.upper), |own| own.1);
            own.derived.push((Arc::clone(further), y, side_for(y, sides)?));
            sum = sum.saturating_add(weighted(y, &further.row));
        }
        // Rounding can leave the sum a little above its limit.
        let fits = |size: i128| size.abs() <= i128::from(MULTIPLIER_SUM + MULTIPLIER_SUM / 8);
        let sizes = least
            .iter()
            .map(|&least| least.into())
            .chain([sum, i128::from(*scale) * i128::from(shape.largest_cost)]);
        (shape.blocks.is_empty() || sizes.into_iter().all(fits)).then_some(own)
    }

    pub fn prices(&self, model: &M) -> M::Prices {
        let cuts: Vec<_> = self.derived.iter().map(|(row, y, _)| (&row.cut, *y)).collect();
        model.prices(self.scale, &self.rows, &cuts)
    }

    /// The bound that these multipliers give in a domain, where `least` bounds each block's
    /// reduced costs from below. `None` on overflow, or for a multiplier without its side.
    pub fn lagrangian(
        &self,
        shape: &Shape,
        domain: &Domain<M>,
        least: &[i64],
    ) -> Option<Lagrangian> {
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let mut reduced_costs: Vec<i128> =
            shape.variables.iter().map(|variable| product(self.scale, variable.cost)).collect();
        let mut total = 0i128;
        let own = shape.rows.iter().zip(&self.rows).filter(|(_, y)| **y != 0);
        let own = own.map(|(row, &y)| (row, y, side_for(y, (row.lower, row.upper))));
        let further = self.derived.iter().map(|(derived, y, side)| (&derived.row, *y, Some(*side)));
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
        let step = product(self.scale, shape.grid);
        Some(Lagrangian { total, step, grid: shape.grid, reduced_costs })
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
        #[cfg(test)]
        let steps = super::faults::steps_of_bound(steps);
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
pub struct Proof<M: Model> {
    pub multipliers: Multipliers<M>,
    pub least: Vec<i64>,
    /// The enumerated columns to which `least` refers, if not to all.
    pub within: Option<Arc<ColumnSet<M>>>,
}

impl<M: Model> Proof<M> {
    pub fn opening(Opening { scale, multipliers, least }: Opening) -> Self {
        let multipliers = Multipliers { scale, rows: multipliers, derived: Vec::new() };
        Self { multipliers, least, within: None }
    }

    /// With the multiplier 1 on a row whose left side is the cost, all reduced costs are 0.
    pub fn of_cost_cut(shape: &Shape, cut: Arc<Derived<M>>) -> Option<Self> {
        let side = cut.row.lower?;
        let multipliers = Multipliers {
            scale: 1,
            rows: vec![0; shape.rows.len()],
            derived: vec![(cut, 1, side)],
        };
        Some(Self { multipliers, least: vec![0; shape.blocks.len()], within: None })
    }

    pub fn lagrangian(&self, shape: &Shape, domain: &Domain<M>) -> Option<Lagrangian> {
        self.multipliers.lagrangian(shape, domain, &self.least)
    }
}

impl Opening {
    /// The first of those with the best bound, and that bound.
    pub fn strongest<M: Model>(shape: &Shape, openings: Vec<Self>) -> (Self, i64) {
        let domain = Domain::<M>::whole(shape);
        let proofs = openings.into_iter().map(Proof::<M>::opening);
        let bound = |proof: &Proof<M>| proof.lagrangian(shape, &domain).map(|own| own.bound());
        let best = proofs.rev().max_by_key(bound).expect("a model has an opening");
        let (cost, Proof { multipliers, least, .. }) =
            (bound(&best).map_or(i64::MIN, |bound| bound.0), best);
        (Self { scale: multipliers.scale, multipliers: multipliers.rows, least }, cost)
    }
}

/// The columns whose reduced costs under a proof leave room for a better solution at a node.
pub struct ColumnSet<M: Model> {
    pub node: u64,
    pub proof: Arc<Proof<M>>,
    /// Its number in the certificate, once it is there.
    pub number: Number,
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
