//! What a bin costs.

use std::ops::RangeInclusive;

use num_integer::gcd;
use pickproof_instances::{BinPacking, SetupClass, Variant};
use pickproof_proof::{Total, cast};

/// The costs of all variants, as a concave table and setups.
pub(super) struct Costs<'a> {
    /// The cost before setups for 1, 2, … copies. The last entry holds for any more.
    table: &'a [i64],
    classes: &'a [SetupClass],
}

/// A line that is nowhere below the table.
pub(super) struct Piece {
    pub intercept: i64,
    pub slope: i64,
    /// Numbers of copies at which it meets the table. Each number belongs to one piece.
    pub copies: RangeInclusive<i64>,
}

impl<'a> Costs<'a> {
    pub fn new(instance: &'a BinPacking) -> Self {
        let table = match instance.variant() {
            Variant::Concave { costs } => costs.as_slice(),
            Variant::Setups { bin_cost, .. } => std::slice::from_ref(bin_cost),
            _ => &[1],
        };
        Self { table, classes: super::classes(instance) }
    }

    /// The cost of a bin with at least one copy, before its setups.
    pub fn before_setups(&self, copies: i64) -> i64 {
        self.table[checked!(cast::<usize>(copies.min(cast(self.table.len()))) - 1)]
    }

    /// No bin costs more.
    pub fn greatest(&self) -> i64 {
        checked!(self.before_setups(i64::MAX) + self.classes.iter().map(|class| class.cost).total())
    }

    pub fn grid(&self) -> i64 {
        let setups = self.classes.iter().map(|class| class.cost);
        self.table.iter().copied().chain(setups).fold(0, gcd)
    }

    /// The most bins of a solution that costs less than `bound`. Negative if there is none.
    pub fn most_bins_below(&self, bound: i64) -> i64 {
        let grid = self.grid();
        if bound <= 0 { -1 } else { checked!((bound - 1) / grid * grid / self.table[0]) }
    }

    /// The pieces, by rising numbers of copies from 1 on.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        let cost = |copies| self.before_setups(copies);
        let step = move |copies| checked!(cost(checked!(copies + 1)) - cost(copies));
        let starting_at = move |first: i64| {
            let slope = step(first);
            // The table does not fall and is concave, so once it is flat it stays so.
            let last = (slope > 0).then(|| (first..).find(|&copies| step(copies) != slope));
            let intercept = checked!(cost(first) - slope * first);
            Piece { intercept, slope, copies: first..=last.flatten().unwrap_or(i64::MAX) }
        };
        let next = move |piece: &Piece| piece.copies.end().checked_add(1).map(starting_at);
        std::iter::successors(Some(starting_at(1)), next)
    }
}
