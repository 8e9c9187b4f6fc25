//! The cover inequality, which both models build their rows from.

use pickproof_proof::{Total, require_rising};

use super::layout::Layout;

/// In a plan that reaches enough of an article, the amounts reached sum to at least the side.
pub(super) struct Cover {
    /// The positive `(position, amount)`, by rising position. The amounts sum to at most 2^40.
    pub amounts: Vec<(usize, i64)>,
    pub side: i64,
}

impl Cover {
    /// The positions that are not granted must supply the rest of the demand. A position need not
    /// count for more than that rest, and dividing and rounding up keeps the inequality.
    pub fn new(
        layout: &Layout,
        article: usize,
        granted: &[usize],
        divisor: i64,
    ) -> Result<Self, String> {
        let stock =
            layout.units.get(article).ok_or_else(|| format!("there is no article {article}"))?;
        require_rising("position", granted.iter().copied(), layout.positions.len())?;
        require!(divisor >= 1, "the divisor {divisor} is not positive");
        let (taken, others): (Vec<_>, Vec<_>) = stock
            .iter()
            .copied()
            .partition(|(position, _)| granted.binary_search(position).is_ok());
        let taken = taken.into_iter().map(|(_, units)| units).total();
        let rest = checked!(layout.instance.demands()[article].quantity - taken);
        require!(rest > 0, "the granted positions already meet the demand");
        let amount = |units: i64| checked!((units.min(rest) - 1) / divisor + 1);
        let amounts = others.into_iter().map(|(position, units)| (position, amount(units)));
        Ok(Self { amounts: amounts.collect(), side: amount(rest) })
    }
}
