//! Bins, and their sequence where items are due.

use serde::{Deserialize, Serialize};

use crate::{Decimal, Id, solution_parts};

/// One way to fill a bin, and how many bins are filled so.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bin {
    /// The items, each once.
    pub items: Vec<Id>,
    /// How many copies of each the bin holds. Empty if that is 1 for all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub copies: Vec<i64>,
    /// The weight of the items and of their setups.
    pub load: Decimal,
    /// The number of such bins.
    pub count: i64,
}

impl Bin {
    /// `count` bins with some copies of each of some items.
    pub fn new(contents: impl IntoIterator<Item = (Id, i64)>, load: Decimal, count: i64) -> Self {
        let (items, mut copies): (Vec<Id>, Vec<i64>) = contents.into_iter().unzip();
        if copies.iter().all(|&copies| copies == 1) {
            copies.clear();
        }
        Self { items, copies, load, count }
    }

    /// Each item with the number of its copies in one bin.
    pub fn contents(&self) -> impl Iterator<Item = (&Id, i64)> {
        self.items.iter().zip(self.copies.iter().copied().chain(std::iter::repeat(1)))
    }
}

/// Bins that are processed one in each period, from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BinSequence {
    /// The bins, in their order.
    pub bins: Vec<Bin>,
    /// The most by which an item's period exceeds its due date.
    pub lateness: i64,
    /// The trade-off between bins and lateness, if it was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trade_off: Option<TradeOff>,
}

impl BinSequence {
    /// A sequence without a trade-off.
    pub fn new(bins: Vec<Bin>, lateness: i64) -> Self {
        Self { bins, lateness, trade_off: None }
    }
}

solution_parts! {
    /// The fewest bins that were found for each lateness.
    pub struct TradeOff {
        /// By rising lateness and falling number of bins. They have no trade-off of their own.
        pub points: Vec<BinSequence>,
        /// Whether it is proven that every solution is matched in both respects by one of the points.
        pub complete: bool,
    }
}

/// A solution of any kind of bin packing.
#[derive(Clone, Copy, Debug)]
pub enum PackingSolution<'a> {
    /// Without due dates.
    Bins(&'a [Bin]),
    /// With due dates.
    Sequence(&'a BinSequence),
}
