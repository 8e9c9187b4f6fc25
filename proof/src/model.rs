//! What a problem tells the proof checker.

use std::fmt::{self, Display};
use std::ops::Range;

use serde::de::DeserializeOwned;

/// A problem as variables, blocks of columns and rows.
///
/// The checker trusts the model. An `Err` is the cause of a rejection, and arithmetic that could
/// overflow must give one.
pub trait Model: Sized + Sync {
    /// The parameters of a cut; [`Nothing`](crate::format::Nothing) if there are no cuts.
    type Cut: DeserializeOwned;
    /// A branching quantity that is 0 or 1, and whose value rules out columns.
    type Rule: DeserializeOwned + Clone + Send;
    /// The parameters of a linear expression to branch on.
    type Expression: DeserializeOwned;
    /// A column. A rejection displays it as the witness.
    type Column: Display + Send + Sync;
    /// Whatever determines the coefficients of the columns in one row.
    type Coefficients: Send + Sync;

    /// A positive number that divides the cost of every solution.
    fn grid(&self) -> i64;

    /// The explicit variables.
    fn variables(&self) -> Vec<Variable> {
        Vec::new()
    }

    /// For each block, the range of the number of its columns in a solution.
    fn blocks(&self) -> Vec<Interval>;

    /// The rows, which are numbered from 0.
    fn rows(&self) -> Vec<Row<Self::Coefficients>>;

    /// Validates a cut, and derives a row that every solution satisfies.
    fn cut(&self, cut: Self::Cut) -> Result<Row<Self::Coefficients>, String>;

    /// Validates an expression, and derives terms whose sum is an integer in every solution.
    fn expression(&self, _: Self::Expression) -> Result<Terms<Self::Coefficients>, String> {
        Err("the model has no expressions".to_owned())
    }

    /// Validates a rule.
    fn rule(&self, _: &Self::Rule) -> Result<(), String> {
        Err("the model has no rules".to_owned())
    }

    /// Of `all` blocks, each once, at least those with a column whose coefficient is not 0.
    fn blocks_in(&self, _: &Self::Coefficients, all: Range<usize>) -> impl Iterator<Item = usize> {
        all
    }

    /// Whether [`search`](Self::search) lists all the columns that it is asked for. If not, it
    /// need only visit one of the least reduced cost, and `enumerate` steps are rejected.
    fn lists_columns(&self) -> bool {
        true
    }

    /// The bytes that a column holds beyond its own size.
    fn heap_bytes(_: &Self::Column) -> usize {
        0
    }

    /// A function that gives the reduced cost of a column of the block, or `None` if the column
    /// breaks a rule.
    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Self::Column) -> Option<i128>, String>;

    /// Visits each column of the block that obeys the rules and has a reduced cost of at most
    /// `limit`, and passes on the first error.
    ///
    /// It may visit other columns of the block too, so a small model can simply list them all.
    fn search(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Self::Column) -> Result<(), String>,
    ) -> Result<(), String>;

    /// Like [`search`](Self::search), but of the columns asked for it need only visit one.
    fn search_any(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Self::Column) -> Result<(), String>,
    ) -> Result<(), String> {
        self.search(pricing, limit, visit)
    }
}

/// The pricing problem of one block at one node.
pub struct Pricing<'a, M: Model> {
    /// The block.
    pub block: usize,
    /// The factor on all costs. It is not negative.
    pub scale: i64,
    /// The block's rows (see [`Model::blocks_in`]) whose multiplier is not 0, each with it. Its
    /// sign suits a side of the row.
    pub rows: &'a [(&'a M::Coefficients, i64)],
    /// The node's rules, each with whether its quantity is 1.
    pub rules: &'a [(&'a M::Rule, bool)],
}

/// The column of a model that does not [list its columns](Model::lists_columns). It never outlives
/// the pricing problem that found it, so its reduced cost there is all that is known of it.
pub struct BestColumn {
    /// What a rejection calls it, such as `plan`.
    pub name: String,
    /// The least reduced cost of the block.
    pub reduced_cost: i128,
}

impl Display for BestColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the best {}", self.name)
    }
}

/// The numbers from `lower` to `upper`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The least number.
    pub lower: i64,
    /// The greatest number.
    pub upper: i64,
}

impl Interval {
    /// Only the number 1.
    pub const ONE: Self = Self { lower: 1, upper: 1 };

    pub(crate) fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    pub(crate) fn intersect(&mut self, other: Self) {
        self.lower = self.lower.max(other.lower);
        self.upper = self.upper.min(other.upper);
    }

    /// The least product of the factor with a number of the interval, unless it overflows.
    pub(crate) fn least_product(self, factor: i128) -> Option<i128> {
        factor.checked_mul(if factor >= 0 { self.lower } else { self.upper }.into())
    }
}

/// An explicit variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    /// The cost of one unit.
    pub cost: i64,
    /// The values that it can take.
    pub range: Interval,
    /// Whether it is an integer in every solution.
    pub integer: bool,
}

/// A linear expression in the variables and columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms<Coefficients> {
    /// Pairs `(variable, coefficient)`. Other variables have the coefficient 0.
    pub variables: Vec<(usize, i64)>,
    /// The coefficients of the columns.
    pub columns: Coefficients,
}

impl<Coefficients> Terms<Coefficients> {
    /// An expression without variables.
    pub fn of_columns(columns: Coefficients) -> Self {
        Self { variables: Vec::new(), columns }
    }

    /// The row in which the expression is at least `side`.
    pub fn at_least(self, side: i64) -> Row<Coefficients> {
        Row { terms: self, lower: Some(side), upper: None }
    }

    /// The row in which it is at most `side`.
    pub fn at_most(self, side: i64) -> Row<Coefficients> {
        Row { terms: self, lower: None, upper: Some(side) }
    }

    /// The row in which it is `side`.
    pub fn equal_to(self, side: i64) -> Row<Coefficients> {
        Row { terms: self, lower: Some(side), upper: Some(side) }
    }
}

/// A linear constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row<Coefficients> {
    /// What is constrained.
    pub terms: Terms<Coefficients>,
    /// The lower side, if there is one.
    pub lower: Option<i64>,
    /// The upper side, if there is one.
    pub upper: Option<i64>,
}
