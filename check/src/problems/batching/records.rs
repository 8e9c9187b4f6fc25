//! The records that only the certificates of batching have.

#![expect(missing_docs, reason = "the comment on a variant explains its fields")]

use serde::{Deserialize, Serialize};

/// The cuts of order batching. Orders are given by their rising positions in the instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum BatchingCut {
    /// Enough batches must hold one of the orders to carry them all.
    Capacity { orders: Vec<usize> },
    /// The Chvátal-Gomory rounding of order rows, each times its numerator over the denominator.
    Rank1 { orders: Vec<usize>, numerators: Vec<u32>, denominator: u32 },
    /// The batches that are due by a deadline must fit onto the pickers, under the dual-feasible
    /// function of Martello and Toth. A batch that is shorter than the parameter counts nothing,
    /// and one that leaves less than the parameter counts as the whole deadline.
    MartelloToth { deadline: i64, parameter: i64 },
    /// The same under that of Fekete and Schepers, which cuts the deadline into equal parts.
    FeketeSchepers { deadline: i64, parts: i64 },
    /// Batches, each a list of orders, that the pickers cannot all finish in time.
    Unschedulable { batches: Vec<Vec<usize>> },
}

/// The branching rules of order batching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BatchingRule {
    /// The number of batches that hold both orders, given by their rising positions.
    Pair(usize, usize),
}
