//! The part of a master problem that is written out.

/// How far from an integer an LP value may be and still count as one.
pub const INTEGRALITY: f64 = 1e-6;

/// Whether an LP value does not count as an integer.
pub fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > INTEGRALITY
}

/// The least and the greatest value, both included.
pub type Range = (i64, i64);

/// An explicit variable. Its range is in [`Program::ranges`].
#[derive(Clone, Copy)]
pub struct Variable {
    /// The cost of one unit.
    pub cost: i64,
    /// Whether its value must be whole.
    pub integer: bool,
}

/// A row's sides and its coefficients on the explicit variables.
#[derive(Clone, Default)]
pub struct Row {
    /// Its least value, if it has one.
    pub lower: Option<i64>,
    /// Its greatest value, if it has one.
    pub upper: Option<i64>,
    /// `(variable, coefficient)`.
    pub terms: Vec<(usize, i64)>,
    /// At least the coefficient of any column, if that can be above 32.
    pub largest_entry: i64,
}

impl Row {
    /// A row with only a lower side, and no explicit variable.
    pub fn at_least(side: i64) -> Self {
        Self { lower: Some(side), ..Self::default() }
    }

    /// A row with only an upper side, and no explicit variable.
    pub fn at_most(side: i64) -> Self {
        Self { upper: Some(side), ..Self::default() }
    }
}

/// The variables, rows and blocks of a master problem. They must be those that the checker builds.
#[derive(Default)]
pub struct Program {
    /// The explicit variables.
    pub variables: Vec<Variable>,
    /// One for each variable.
    pub ranges: Vec<Range>,
    /// The rows that every node has.
    pub rows: Vec<Row>,
    /// For each pricing block, how many of its columns a solution uses.
    pub blocks: Vec<Range>,
    /// A positive divisor of every solution's cost.
    pub grid: i64,
    /// At least the cost of any one column, or of a unit of any variable.
    pub largest_cost: i64,
    /// The largest side of any cut, if that can be far above the number of columns in a solution.
    pub largest_side: i64,
    /// The share of the incumbent's cost within which a node is closed. Zero unless the true costs
    /// lie on no grid, so that a bound could never meet them.
    pub tolerance: f64,
}

impl Program {
    /// Says what is wrong with the program.
    pub(crate) fn validate(&self) -> Result<(), &'static str> {
        let mut terms = self.rows.iter().flat_map(|row| &row.terms);
        if self.grid <= 0 {
            Err("the grid of the costs is not positive")
        } else if self.ranges.len() != self.variables.len() {
            Err("the variables and their ranges differ in number")
        } else if terms.any(|&(variable, _)| variable >= self.variables.len()) {
            Err("a row names a variable that does not exist")
        } else {
            Ok(())
        }
    }
}

/// Duals that give a bound without an LP, in fixed point.
pub struct InitialDuals {
    /// Their common denominator, or zero for a Farkas proof of infeasibility.
    pub scale: i64,
    /// One for each of [`Program::rows`].
    pub multipliers: Vec<i64>,
    /// For each block, a proven lower bound on the reduced cost of its columns.
    pub least: Vec<i64>,
}
