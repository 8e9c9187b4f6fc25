//! The records that only the certificates of batching have.

use serde::{Deserialize, Serialize};

/// The cuts of order batching. Orders are given by their rising positions in the instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum BatchingCut {
    /// Enough batches must hold one of the orders to carry them all.
    Capacity {
        /// The orders.
        orders: Vec<usize>,
    },
    /// The Chvátal-Gomory rounding of a combination of order rows.
    Rank1 {
        /// The orders.
        orders: Vec<usize>,
        /// The numerator of each order's factor.
        numerators: Vec<u32>,
        /// The common denominator of the factors.
        denominator: u32,
    },
    /// The batches that are due by a deadline must fit onto the pickers, in the measure of
    /// Martello and Toth. With the parameter 0 that is their time.
    MartelloToth {
        /// The deadline.
        deadline: i64,
        /// Shorter batches count nothing, and those that leave less count as the whole deadline.
        parameter: i64,
    },
    /// The same in the measure of Fekete and Schepers.
    FeketeSchepers {
        /// The deadline.
        deadline: i64,
        /// The number of equal parts of the deadline.
        parts: i64,
    },
    /// Batches that the pickers cannot all finish in time.
    Unschedulable {
        /// The orders of each.
        batches: Vec<Vec<usize>>,
    },
}

/// The branching rules of order batching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BatchingRule {
    /// The number of batches that hold both orders, given by their rising positions.
    Pair(usize, usize),
}
