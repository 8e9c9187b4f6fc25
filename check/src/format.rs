//! The records of a certificate, as `docs/certificates.md` specifies them.

use pickproof_instances::read::ReadOptions;
use pickproof_instances::solution::Solution;
use pickproof_instances::{Decimal, Problem};
pub use pickproof_proof::format::{DualBound, Nothing, Split, Step};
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
    /// No solution costs less. `None` claims that there is no solution at all.
    #[serde(deserialize_with = "Option::deserialize")]
    pub lower_bound: Option<Decimal>,
    /// The cost of the solution on the second line, if there is one.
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

/// The second line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolutionLine {
    /// The best solution found.
    #[serde(deserialize_with = "Option::deserialize")]
    pub solution: Option<Solution>,
}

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

/// The Benders optimality cut of facility location.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FacilityCut {
    /// For each customer, the price of its whole demand.
    pub customers: Vec<i64>,
    /// For each site, the price of one unit of its capacity.
    pub sites: Vec<i64>,
}

/// The Benders cuts of network flow.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NetworkCut {
    /// An optimality cut, from a potential for each node.
    Potentials(Vec<i64>),
    /// A feasibility cut: the open arcs into these rising nodes must carry their demand.
    Inflow(Vec<usize>),
}

/// The third line of a certificate of storage assignment.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MergeLine {
    /// What the model treats as one.
    pub merge: Merge,
}

/// The classes of articles and the groups of orders, all by rising position in the instance.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Merge {
    /// Each holds free articles that occur in the same orders.
    pub classes: Vec<Vec<usize>>,
    /// Each holds orders that have the same free articles.
    pub groups: Vec<Vec<usize>>,
}

/// The cuts of storage assignment. Places and groups rise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum StorageCut {
    /// A class lies in some places only if a group that needs it stops there.
    Linking {
        /// The group.
        group: usize,
        /// The class.
        class: usize,
        /// The places.
        places: Vec<usize>,
    },
    /// The groups that stop at none of some places must fit into the others.
    Crowding {
        /// The groups.
        groups: Vec<usize>,
        /// The places.
        places: Vec<usize>,
    },
}

/// The branching rules of storage assignment.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum StorageRule {
    /// Whether a group stops at any of some places.
    Visits {
        /// The group.
        group: usize,
        /// The rising places.
        places: Vec<usize>,
    },
}

/// The expressions of storage assignment. Places and groups rise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum StorageExpression {
    /// How many articles of a class lie in some places.
    Stored {
        /// The class.
        class: usize,
        /// The places.
        places: Vec<usize>,
    },
    /// How many of some groups stop at any of some places.
    Visitors {
        /// The groups.
        groups: Vec<usize>,
        /// The places.
        places: Vec<usize>,
    },
}

/// The branching rules of the aisle model of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum AisleRule {
    /// Whether a group has a pick in an aisle.
    Enters {
        /// The group.
        group: usize,
        /// The aisle.
        aisle: usize,
    },
    /// Whether it has one that it does not reach by a return from the front.
    Crosses {
        /// The group.
        group: usize,
        /// The aisle.
        aisle: usize,
    },
    /// Whether a group crosses any aisle.
    Circles {
        /// The group.
        group: usize,
    },
    /// Whether an aisle holds at least some articles of a class.
    Holds {
        /// The class.
        class: usize,
        /// The aisle.
        aisle: usize,
        /// The number of articles.
        count: usize,
    },
}

/// The cut of the aisle model of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AisleCut {
    /// The group.
    pub group: usize,
    /// A class that it needs.
    pub class: usize,
    /// A bit for each aisle in which the class counts if some of its groups do not cross.
    pub front: u16,
    /// A bit for each aisle in which it counts if all of them cross.
    pub crossed: u16,
}

/// The expressions of the aisle model of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum AisleExpression {
    /// How many groups enter or cross any of some aisles.
    Visitors {
        /// A bit for each aisle that counts if it is entered.
        entered: u16,
        /// A bit for each aisle that counts if it is crossed.
        crossed: u16,
    },
    /// How many groups return from at least some depth of an aisle.
    Reaching {
        /// The aisle.
        aisle: usize,
        /// The depth.
        depth: i64,
    },
}

/// The cuts of bin packing.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum PackingCut {
    /// The Chvátal-Gomory rounding of a combination of the rows of some kinds.
    Rank1 {
        /// The rising kinds.
        kinds: Vec<usize>,
        /// The numerator of each kind's factor.
        numerators: Vec<u32>,
        /// The common denominator of the factors.
        denominator: u32,
    },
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
