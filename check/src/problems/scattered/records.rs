//! The records that only the certificates of routing with scattered storage have.

use serde::{Deserialize, Serialize};

/// The cuts of routing with scattered storage.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum ScatteredCut {
    /// The positions reached must supply an article.
    Cover {
        /// The article's place in the list of demands.
        article: usize,
        /// Rising positions whose units count as taken.
        granted: Vec<usize>,
        /// Units are divided by this, and rounded up.
        divisor: i64,
        /// The first and the last stop whose positions count one by one. Flow model only.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        window: Option<[usize; 2]>,
    },
    /// The Benders optimality cut of some prizes. Benders model only.
    Tour {
        /// The factor on the tour's length.
        scale: i64,
        /// `(position, prize)` by rising position.
        prizes: Vec<(usize, i64)>,
    },
}

/// The branching rules of the flow model for scattered storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ScatteredRule {
    /// Whether the plan reaches a position.
    Reaches(usize),
    /// Whether the plan passes the stretch from a stop to the next.
    Passes(usize),
}
