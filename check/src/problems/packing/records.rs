//! The records that only the certificates of bin packing have.

#![expect(missing_docs, reason = "the comment on a variant explains its fields")]

use serde::{Deserialize, Serialize};

/// The cuts of bin packing.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum PackingCut {
    /// The Chvátal-Gomory rounding of the rows of some rising kinds, each times its numerator over
    /// the denominator.
    Rank1 { kinds: Vec<usize>, numerators: Vec<u32>, denominator: u32 },
    /// With setups: the cost is at least that of the best way to split the classes into sets that
    /// share no bin.
    Components {},
}

/// The most classes with items for [`PackingCut::Components`].
pub const MAX_COMPONENT_CLASSES: usize = 14;

/// The branching rules of bin packing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PackingRule {
    /// The number of bins that hold both of two rising kinds, each of which has one copy.
    Pair(usize, usize),
}

/// The expressions of bin packing. Each counts bins.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PackingExpression {
    /// Those that hold at least some copies of each of some rising kinds: `(kind, copies)`.
    Holds(Vec<(usize, i64)>),
    /// Those that hold items of each of some rising classes.
    Active(Vec<usize>),
}

/// The line that starts a case of bin packing with due dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseLine {
    /// What the steps after it show.
    pub case: Case,
}

/// A lower bound on the bins of the solutions up to some lateness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// The greatest lateness. `None` stands for any.
    #[serde(deserialize_with = "Option::deserialize")]
    pub lateness: Option<i64>,
    /// No such solution has fewer bins.
    pub bins: i64,
}
