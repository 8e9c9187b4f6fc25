//! The first two lines of a certificate, as `docs/certificates.md` specifies them.

use pickproof_instances::read::ReadOptions;
use pickproof_instances::solution::Solution;
use pickproof_instances::{Decimal, Problem};
use serde::{Deserialize, Serialize};

/// The version of the format that this crate writes and reads.
pub const FORMAT_VERSION: u32 = 1;

/// The first line: what is claimed, about which instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    /// See [`FORMAT_VERSION`].
    pub format_version: u32,
    /// The kind of problem.
    pub problem: Problem,
    /// The model that the proof uses, where the problem has several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub formulation: Option<Formulation>,
    /// The digest of the parsed instance.
    pub instance_sha256: String,
    /// How the instance file is to be read.
    pub options: ReadOptions,
    /// For a minimum it is proven, and `None` claims that there is no solution at all. For a
    /// maximum it is the value of the solution on the second line, if there is one.
    #[serde(deserialize_with = "Option::deserialize")]
    pub lower_bound: Option<Decimal>,
    /// The same with minimum and maximum exchanged.
    #[serde(deserialize_with = "Option::deserialize")]
    pub upper_bound: Option<Decimal>,
}

/// The models of routing with scattered storage, and those of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formulation {
    /// A column for each plan of a tour.
    Flow,
    /// A variable for each position, and one for the tour's length.
    Benders,
    /// A column for each way to place the stops of an order.
    Routes,
    /// A column for each way to fill an aisle.
    Aisles,
    /// A recursion over the subsets of the free articles.
    Subsets,
}

impl Formulation {
    /// The problem that a rejection names if another one is given this formulation.
    pub(crate) fn owner(self) -> Problem {
        match self {
            Self::Flow | Self::Benders => Problem::ScatteredRouting,
            Self::Routes | Self::Aisles | Self::Subsets => Problem::StorageAssignment,
        }
    }
}

/// The second line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolutionLine {
    /// The best solution found.
    #[serde(deserialize_with = "Option::deserialize")]
    pub solution: Option<Solution>,
}
