//! Duals in fixed point, with valid signs.

use std::sync::Arc;

use pickproof_proof::format::DualBound;

use super::domain::{AddedRow, Domain, Sides};
use crate::model::{Column, Duals, MasterProblem, Program, Row};

/// The limit on the weighted sum of the multipliers' absolute values.
const MULTIPLIER_SUM: i64 = 1 << 60;

/// A pricer may count each multiplier once per row, or 32 times.
fn least_weight(program: &Program) -> i64 {
    program.rows.len() as i64 + 32
}

/// The fixed-point scale: fine enough that rounding costs a tiny share of a grid step, and coarse
/// enough that multipliers of the size of a cost stay within their limit.
pub fn scale_for(program: &Program, resolution: f64) -> i64 {
    if program.blocks.is_empty() {
        // No pricer needs room. Rounding lowers this as far as the multipliers require.
        return MULTIPLIER_SUM / least_weight(program);
    }
    let terms = program.rows.len() as i64 + 1;
    let steps = (1 << 20).max((terms as f64 * 10.24 / resolution) as i64);
    let wanted = steps.saturating_mul(program.largest_side.max(1)) / program.grid;
    let allowed = MULTIPLIER_SUM / least_weight(program) / 2 / terms / program.largest_cost.max(1);
    1 << wanted.min(allowed).max(1).ilog2()
}

/// Integer multipliers with valid signs.
pub struct Multipliers<M: MasterProblem> {
    pub scale: i64,
    /// One for each of the problem's own rows.
    pub rows: Vec<i64>,
    /// The non-zero ones of further rows, each with the side that it belongs to.
    pub added: Vec<(Arc<AddedRow<M>>, i64, i64)>,
}

/// The side that a multiplier of this sign belongs to.
pub fn side_for(multiplier: i64, (lower, upper): Sides) -> Option<i64> {
    if multiplier > 0 { lower } else { upper }.filter(|_| multiplier != 0)
}

impl<M: MasterProblem> Multipliers<M> {
    /// Rounds duals, given in cost units, to multiples of `1 / scale`, or of a coarser step if they
    /// would exceed their limit. Whatever is not finite, or has a sign without a side, becomes zero.
    pub fn round<'a>(
        program: &Program,
        scale: i64,
        row_duals: &[f64],
        added_duals: impl Iterator<Item = (&'a Arc<AddedRow<M>>, Sides, f64)> + Clone,
    ) -> Self
    where
        M: 'a,
    {
        let finite = |dual: f64| if dual.is_finite() { dual } else { 0.0 };
        let all = program.rows.iter().zip(row_duals.iter().copied());
        let all = all.chain(added_duals.clone().map(|(added, _, dual)| (&added.row, dual)));
        let weighted = |(row, dual): (&Row, f64)| {
            finite(dual).abs() * row.largest_entry.max(least_weight(program)) as f64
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
            rows: program.rows.iter().zip(row_duals).map(own).collect(),
            added: added_duals.filter_map(further).collect(),
        }
    }

    /// Those of a certificate, unless they lack a row or a side, or exceed what pricers can take.
    pub fn stated<'a>(
        program: &Program,
        domain: &Domain<M>,
        DualBound { scale, multipliers, least, .. }: &DualBound,
        added: impl Fn(u64) -> Option<&'a Arc<AddedRow<M>>>,
    ) -> Option<Self>
    where
        M: 'a,
    {
        let mut own = Self { scale: *scale, rows: vec![0; program.rows.len()], added: Vec::new() };
        let weighted = |y: i64, row: &Row| {
            i128::from(y).abs() * i128::from(row.largest_entry.max(least_weight(program)))
        };
        let mut sum = 0i128;
        for &(number, y) in multipliers.iter().filter(|entry| entry.1 != 0) {
            if let Some(row) = program.rows.get(number as usize) {
                side_for(y, (row.lower, row.upper))?;
                (own.rows[number as usize], sum) = (y, sum.saturating_add(weighted(y, row)));
                continue;
            }
            let further = added(number)?;
            let split = domain.expressions.iter().find(|own| Arc::ptr_eq(&own.0, further));
            let sides = split.map_or((further.row.lower, further.row.upper), |own| own.1);
            own.added.push((Arc::clone(further), y, side_for(y, sides)?));
            sum = sum.saturating_add(weighted(y, &further.row));
        }
        // Rounding can leave the sum a little above its limit.
        let fits = |size: i128| size.abs() <= i128::from(MULTIPLIER_SUM + MULTIPLIER_SUM / 8);
        let largest_cost = i128::from(*scale) * i128::from(program.largest_cost);
        let sizes = least.iter().map(|&least| least.into()).chain([sum, largest_cost]);
        (program.blocks.is_empty() || sizes.into_iter().all(fits)).then_some(own)
    }

    pub fn duals_for(&self, problem: &M) -> Duals<M> {
        let cuts: Vec<_> = self.added.iter().map(|(row, y, _)| (&row.constraint, *y)).collect();
        M::Column::duals(problem, self.scale, &self.rows, &cuts)
    }
}
