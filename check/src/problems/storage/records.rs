//! The records that only the certificates of storage assignment have.

#![expect(missing_docs, reason = "the comment on a record explains its fields")]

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
    Linking { group: usize, class: usize, places: Vec<usize> },
    /// The groups that stop at none of some places must fit into the others.
    Crowding { groups: Vec<usize>, places: Vec<usize> },
}

/// The branching rules of storage assignment.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum StorageRule {
    /// Whether a group stops at any of some rising places.
    Visits { group: usize, places: Vec<usize> },
}

/// The expressions of storage assignment. Places and groups rise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum StorageExpression {
    /// How many articles of a class lie in some places.
    Stored { class: usize, places: Vec<usize> },
    /// How many of some groups stop at any of some places.
    Visitors { groups: Vec<usize>, places: Vec<usize> },
}

/// The branching rules of the aisle model of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum AisleRule {
    /// Whether a group has a pick in an aisle.
    Enters { group: usize, aisle: usize },
    /// Whether it has one that it does not reach by a return from the front.
    Crosses { group: usize, aisle: usize },
    /// Whether a group crosses any aisle.
    Circles { group: usize },
    /// Whether an aisle holds at least `count` articles of a class.
    Holds { class: usize, aisle: usize, count: usize },
}

/// The cut of the aisle model of storage assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AisleCut {
    pub group: usize,
    /// A class that the group needs.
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
    /// How many groups enter an aisle of `entered` or cross one of `crossed`. Both are bit sets.
    Visitors { entered: u16, crossed: u16 },
    /// How many groups return from at least some depth of an aisle.
    Reaching { aisle: usize, depth: i64 },
}
