//! The records that only the certificates of storage assignment have.

use serde::{Deserialize, Serialize};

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
