//! What a problem gives the engine.

use std::hash::Hash;
use std::sync::Arc;

use pickproof_pricing::{Budget, Stopped};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// How far from an integer an LP value may be and still count as one.
pub const INTEGRALITY: f64 = 1e-6;

/// The least and the greatest value, both included.
pub type Range = (i64, i64);

/// An explicit variable. Its range is in [`Shape::ranges`].
#[derive(Clone, Copy)]
pub struct Variable {
    pub cost: i64,
    pub integer: bool,
}

/// A row's sides and its coefficients on the explicit variables.
#[derive(Clone, Default)]
pub struct Row {
    pub lower: Option<i64>,
    pub upper: Option<i64>,
    pub terms: Vec<(usize, i64)>,
    /// At least the coefficient of any column, if that can be above 32.
    pub largest_entry: i64,
}

/// The part of a model that is written out. It must be the one that the checker builds.
#[derive(Default)]
pub struct Shape {
    pub variables: Vec<Variable>,
    pub ranges: Vec<Range>,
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

/// Where effort pays in a model's search. None of this bears on validity.
#[derive(Clone, Copy)]
pub struct Tactics {
    /// A round of cuts is weak if it closes less than this share of the gap, and so many weak
    /// rounds end the cutting.
    pub root_cuts: (f64, u32),
    pub node_cuts: (f64, u32),
    /// For how many rounds a slack cut stays in the LP.
    pub idle_rounds: u32,
    /// The candidates that strong branching tries at the root, and at least.
    pub trials: (usize, usize),
    /// The rounds of pricing for each side of such a trial.
    pub trial_pricing: u32,
    /// The columns that the LP may hold beyond three for each row.
    pub spare_columns: usize,
    /// The share of the work for the model's rounding.
    pub rounding: f64,
    pub dives: bool,
    /// The share of the work for dives that price.
    pub diving: f64,
    /// The work of the search before the first such dive, if there is a solution.
    pub first_dive: u64,
    /// Whether a dive fixes the whole parts of all columns before it rounds any up.
    pub takes_whole: bool,
    /// The share of a step of the grid by which an LP value must exceed it to be worth a proof.
    /// Multipliers are made fine enough for that.
    pub resolution: f64,
    /// Whether to remember generated columns and to enumerate.
    pub keeps_columns: bool,
    pub smooths: Smooths,
}

/// When pricing takes smoothed duals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Smooths {
    Never,
    Always,
    /// For the first LP only, whose duals start far out. They are drawn towards the opening's.
    FromOpening,
}

impl Default for Tactics {
    /// For costly pricing over many rows.
    fn default() -> Self {
        Self {
            root_cuts: (0.02, 2),
            node_cuts: (0.15, 1),
            idle_rounds: 1,
            trials: (24, 6),
            trial_pricing: 0,
            spare_columns: 200,
            rounding: 0.05,
            dives: true,
            diving: 0.02,
            first_dive: 0,
            takes_whole: false,
            resolution: 0.01,
            keeps_columns: true,
            smooths: Smooths::Always,
        }
    }
}

/// An LP solution.
pub struct Point<M: Model> {
    pub objective: f64,
    pub variables: Vec<f64>,
    /// The columns with a positive value.
    pub columns: Vec<(Arc<M::Column>, f64)>,
}

/// Multipliers that give a first bound before any LP is solved.
pub struct Opening {
    /// The scale that was asked for, or zero to prove infeasibility.
    pub scale: i64,
    /// One for each of [`Shape::rows`].
    pub multipliers: Vec<i64>,
    /// For each block, a proven lower bound on the reduced cost of its columns.
    pub least: Vec<i64>,
}

/// What a model has found without the LP.
pub struct Prelude<M: Model> {
    pub solution: Option<M::Solution>,
    pub opening: Option<Opening>,
    /// A cut whose left side is the cost. It gives a bound without blunting the LP's duals.
    pub cost_cut: Option<M::Cut>,
    /// Columns of good solutions, from which the engine may put together a better one.
    pub columns: Vec<M::Column>,
}

impl<M: Model> Default for Prelude<M> {
    fn default() -> Self {
        Self { solution: None, opening: None, cost_cut: None, columns: Vec::new() }
    }
}

/// How hard a pricer must try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// A heuristic will do.
    Quick,
    /// The answer must include [`Priced::least`].
    Exact,
}

/// One block's pricing problem.
pub struct Request<'a, M: Model> {
    pub block: usize,
    pub prices: &'a M::Prices,
    /// The branching rules in force, each with whether its quantity is 1.
    pub rules: &'a [(M::Rule, bool)],
    /// Columns are wanted whose reduced cost is below this.
    pub limit: i64,
    /// The columns of the LP solution, near which a heuristic may look.
    pub seeds: &'a [(Arc<M::Column>, f64)],
    /// In a dive, what the columns that it has taken add to each of [`Shape::rows`], and otherwise
    /// empty. Columns that do not [fit](Model::column_fits) may be left out.
    pub used: &'a [i64],
    /// The threads that the pricer may keep busy.
    pub threads: usize,
    pub budget: &'a Budget<'a>,
}

/// What a pricer found.
pub struct Priced<C> {
    /// Columns below the limit with their reduced costs, cheapest first.
    pub columns: Vec<(i64, C)>,
    /// A proven lower bound on the reduced cost of every column that obeys the rules.
    pub least: Option<i64>,
}

/// All columns of a block that obey the rules and have a reduced cost below `limit`.
pub struct Enumerated<C> {
    pub columns: Vec<(i64, C)>,
    pub limit: i64,
}

/// An integer-valued quantity to branch on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Split<Rule, Cut> {
    /// An integer explicit variable.
    Variable(usize),
    /// The number of columns used from a block.
    Count(usize),
    /// A quantity of 0 or 1, whose value rules out columns.
    Rule(Rule),
    /// The left side of a row, which then joins the LP.
    Expression(Cut),
}

/// A quantity with a fractional value.
pub struct Candidate<M: Model> {
    pub split: Split<M::Rule, M::Cut>,
    pub value: f64,
}

/// A minimisation problem over explicit variables and priced columns.
///
/// Costs and coefficients are integers. The engine keeps the sum of the multipliers' absolute
/// values below `2^60`, counting each `rows + 32` or [`Row::largest_entry`] times, so that reduced
/// costs fit an `i64`.
pub trait Model: Sized + Send {
    type Column: Clone + Eq + Hash + Send + Sync;
    /// The family and parameters of a cut or an expression, serialised as certificates state them.
    type Cut: Clone + Eq + Hash + Serialize + Send + Sync;
    /// A branching rule, serialised likewise.
    type Rule: Clone + Eq + Hash + Serialize + DeserializeOwned + Send + Sync;
    /// Multipliers in the form that the pricer needs.
    type Prices;
    type Solution: Clone + Send;

    /// A copy for another thread. Its heuristics should differ with the number, which is not 0.
    fn fork(&self, number: u64) -> Self;

    fn shape(&self) -> Shape;

    fn tactics(&self) -> Tactics {
        Tactics::default()
    }

    /// A line that precedes the steps of the proof, if the problem's certificates have one.
    fn preamble(&self) -> Option<serde_json::Value> {
        None
    }

    /// Always available, so that a run stopped at once still has a bound.
    fn opening(&mut self, scale: i64) -> Opening;

    /// The first solution. It must come even if the budget has ended, where one is easy to find.
    fn start(&mut self, budget: &Budget) -> Option<Self::Solution>;

    /// One more step towards a better solution or opening, for as long as that pays more than
    /// solving the root's LP would.
    fn prelude(
        &mut self,
        _incumbent: Option<&Self::Solution>,
        _scale: i64,
        _budget: &Budget,
    ) -> Option<Prelude<Self>> {
        None
    }

    /// A solution made from the incumbent with about `work` to spend, for when the search stalls.
    fn polish(
        &mut self,
        _incumbent: &Self::Solution,
        _work: u64,
        _budget: &Budget,
    ) -> Option<Prelude<Self>> {
        None
    }

    /// A solution made from an LP point with about `work` to spend. At a point without branching
    /// candidates or violated lazy cuts, it must cost no more than the point.
    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Self::Solution>;

    /// Tells the model of a new incumbent, which may come from a fork.
    fn adopt(&mut self, _incumbent: &Self::Solution) {}

    fn solution_cost(&self, solution: &Self::Solution) -> i64;

    /// The columns that a solution uses.
    fn solution_columns(&self, solution: &Self::Solution) -> Vec<Self::Column>;

    fn column_block(&self, _column: &Self::Column) -> usize {
        0
    }

    fn column_cost(&self, column: &Self::Column) -> i64;

    /// Visits a column's coefficients in [`Shape::rows`].
    fn column_entries(&self, column: &Self::Column, visit: impl FnMut(usize, i64));

    /// Whether a solution can use a column beside others that add `used` to each of
    /// [`Shape::rows`]. It only speeds up dives.
    fn column_fits(&self, _used: &[i64], _column: &Self::Column) -> bool {
        true
    }

    /// Whether a column may be used where the rule's quantity is 1 (`holds`) or 0.
    fn admits(&self, rule: &Self::Rule, holds: bool, column: &Self::Column) -> bool;

    /// Collects multipliers: those of [`Shape::rows`], and the non-zero ones of further rows.
    /// Costs count `scale` times.
    fn prices(&self, scale: i64, rows: &[i64], cuts: &[(&Self::Cut, i64)]) -> Self::Prices;

    /// A column's reduced cost if it is below `limit`, and otherwise any number that is not.
    fn reduced_cost(&self, prices: &Self::Prices, column: &Self::Column, limit: i64) -> i64;

    fn price(
        &mut self,
        request: &Request<Self>,
        effort: Effort,
    ) -> Result<Priced<Self::Column>, Stopped>;

    /// Lists the columns below the request's limit, or below a lower one that leaves at most
    /// `most`. `None` if the problem cannot.
    fn enumerate(
        &mut self,
        _request: &Request<Self>,
        _most: usize,
    ) -> Result<Option<Enumerated<Self::Column>>, Stopped> {
        Ok(None)
    }

    /// The cut or expression of a record that the checker has accepted, so that a search can resume.
    /// `None` for one that this model would not make.
    fn restore_cut(&mut self, _record: &serde_json::Value, _budget: &Budget) -> Option<Self::Cut> {
        None
    }

    /// Whether the pricer can follow a rule that the checker has accepted.
    fn can_price(&self, _rule: &Self::Rule) -> bool {
        true
    }

    /// The row of a cut. The sides of an expression are ignored.
    fn cut_row(&self, cut: &Self::Cut) -> Row;

    fn cut_coefficient(&self, cut: &Self::Cut, column: &Self::Column) -> i64;

    /// Cuts that the point violates and that would raise the bound.
    fn separate(
        &mut self,
        _point: &Point<Self>,
        _at_root: bool,
        _budget: &Budget,
    ) -> Result<Vec<Self::Cut>, Stopped> {
        Ok(Vec::new())
    }

    /// Lazy cuts that a point without branching candidates violates. It counts as a solution only
    /// once there are none.
    fn separate_lazy(
        &mut self,
        _point: &Point<Self>,
        _budget: &Budget,
    ) -> Result<Vec<Self::Cut>, Stopped> {
        Ok(Vec::new())
    }

    /// Fractional quantities, the most promising first. If there are none, the engine branches on
    /// fractional integer variables.
    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>>;
}

impl<M: Model> Candidate<M> {
    /// A candidate, unless the value is an integer.
    pub fn fractional(split: Split<M::Rule, M::Cut>, value: f64) -> Option<Self> {
        ((value - value.round()).abs() > INTEGRALITY).then_some(Self { split, value })
    }

    /// The distance from the nearest integer.
    pub fn fractionality(&self) -> f64 {
        (self.value - self.value.round()).abs()
    }
}
