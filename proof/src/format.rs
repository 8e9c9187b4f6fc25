//! The steps of a proof, as `docs/certificates.md` specifies them.

use serde::{Deserialize, Serialize};

/// One line of the proof. The problem supplies the types of its cuts, rules and expressions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Step<Cut, Rule, Expression> {
    /// Adds a row that every solution satisfies.
    Cut {
        /// The new row's number.
        row: u64,
        /// Its family and parameters.
        inequality: Cut,
    },
    /// Replaces an open node by two children.
    Branch {
        /// The node.
        node: u64,
        /// The integer-valued quantity that is split.
        on: Split<Rule, Expression>,
        /// The quantity is at most this in the first child, and more in the second.
        at: i64,
        /// The numbers of the children.
        children: [u64; 2],
    },
    /// Names the set of columns that a solution cheaper than the lower bound can use at a node.
    Enumerate {
        /// The node: an open one, or an ancestor of one.
        node: u64,
        /// The new set's number.
        set: u64,
        /// The bound against which reduced costs are measured.
        bound: DualBound,
    },
    /// Narrows the ranges of explicit variables at an open node, by their reduced costs.
    Fix {
        /// The node.
        node: u64,
        /// The new `(variable, lower, upper)`.
        ranges: Vec<(usize, i64, i64)>,
        /// The bound against which reduced costs are measured.
        bound: DualBound,
    },
    /// Shows that an open node holds no solution cheaper than the lower bound, and closes it.
    Leaf {
        /// The node.
        node: u64,
        /// Whether the search stopped before it had finished the node. It is checked all the same.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        unfinished: bool,
        /// The bound.
        bound: DualBound,
    },
}

/// What a branch splits on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Split<Rule, Expression> {
    /// An integer explicit variable.
    Variable(usize),
    /// The number of columns used from a block.
    Count(usize),
    /// A quantity that is 0 or 1, and whose value rules out columns.
    Rule(Rule),
    /// A linear expression, which becomes a row below the branch.
    Expression {
        /// The new row's number.
        row: u64,
        /// The expression's family and parameters.
        of: Expression,
    },
}

/// Multipliers, and what they are claimed to give in each pricing block.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DualBound {
    /// The factor on all costs: the multipliers' common denominator. Zero proves infeasibility.
    pub scale: i64,
    /// `(row, multiplier)` by rising row. Other rows have the multiplier 0.
    pub multipliers: Vec<(u64, i64)>,
    /// For each block, a lower bound on the reduced cost of its columns.
    pub least: Vec<i64>,
    /// The enumerated set to which `least` refers, if not to all columns.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<u64>,
}

/// The type of the cuts, rules or expressions of a problem that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Nothing {}
