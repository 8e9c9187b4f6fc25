//! The algorithms that a problem brings: pricer, separators, brancher and heuristics.
//!
//! Each is a value with any state of its own, which is cloned for each further thread. A function
//! with the signature of a trait's one required method implements that trait.

use std::error::Error;
use std::sync::Arc;

use dyn_clone::{DynClone, clone_trait_object};
use pickproof_budget::{Budget, Stopped};

use super::master_problem::{Duals, MasterProblem, Point};
use super::program::{InitialDuals, is_fractional};
use super::tuning::Tuning;

/// An error of a plug-in or of the problem's data, which ends the search.
pub type Failure = Box<dyn Error + Send + Sync>;

/// Why a plug-in gives no answer.
#[derive(Debug)]
pub enum PluginError {
    /// Its budget has ended.
    Stopped,
    /// It cannot go on. The search ends with the bounds so far, and hands the cause to its caller.
    Failed(Failure),
}

impl From<Stopped> for PluginError {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// What a plug-in returns.
pub type PluginResult<T> = Result<T, PluginError>;

/// How hard a pricer must try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// A heuristic will do.
    Heuristic,
    /// The answer must include [`Priced::least`].
    Exact,
}

/// One block's pricing problem.
pub struct PricingRequest<'a, M: MasterProblem> {
    /// The block.
    pub block: usize,
    /// How hard to try.
    pub effort: Effort,
    /// The multipliers.
    pub duals: &'a Duals<M>,
    /// The branching rules in force, each with whether its quantity is 1.
    pub rules: &'a [(M::Rule, bool)],
    /// Columns are wanted whose reduced cost is below this.
    pub limit: i64,
    /// The columns of the LP solution, near which a heuristic may look.
    pub seeds: &'a [(Arc<M::Column>, f64)],
    /// In a dive, what the columns that it has taken add to each row, and otherwise empty. Columns
    /// that do not [fit](super::Column::fits) may be left out.
    pub used: &'a [i64],
    /// The threads that the pricer may keep busy.
    pub threads: usize,
    /// Counts its work.
    pub budget: &'a Budget<'a>,
}

impl<'a, M: MasterProblem> PricingRequest<'a, M> {
    /// An exact request for the first block and with the limit 0.
    pub(crate) fn exact(
        duals: &'a Duals<M>,
        rules: &'a [(M::Rule, bool)],
        threads: usize,
        budget: &'a Budget<'a>,
    ) -> Self {
        let (effort, seeds, used) = (Effort::Exact, &[], &[]);
        Self { block: 0, effort, duals, rules, limit: 0, seeds, used, threads, budget }
    }
}

/// What a pricer found.
pub struct Priced<C> {
    /// Columns below the limit with their reduced costs, cheapest first.
    pub columns: Vec<(i64, C)>,
    /// A proven lower bound on the reduced cost of every column that obeys the rules.
    pub least: Option<i64>,
}

/// All columns of a block that obey the rules and have a reduced cost below a limit.
pub struct Enumerated<C> {
    /// Each with its reduced cost.
    pub columns: Vec<(i64, C)>,
    /// That of the request, or a lower one.
    pub limit: i64,
}

/// Solves the pricing problems.
pub trait Pricer<M: MasterProblem>: DynClone + Send {
    /// Called for each block whenever the known columns cannot improve the LP: first with
    /// heuristic effort, and with exact effort if that finds nothing and a bound is needed.
    fn price(
        &mut self,
        problem: &mut M,
        request: &PricingRequest<M>,
    ) -> PluginResult<Priced<M::Column>>;

    /// Called for each block once a node's LP is solved and there is an incumbent, to list at most
    /// `most` columns. By default there is no enumeration.
    fn enumerate(
        &mut self,
        _problem: &mut M,
        _request: &PricingRequest<M>,
        _most: usize,
    ) -> PluginResult<Option<Enumerated<M::Column>>> {
        Ok(None)
    }
}

/// Finds violated cuts. They must be valid at every node.
pub trait Separator<M: MasterProblem>: DynClone + Send {
    /// Called in each round of cuts. A lazy separator is called instead at a point without branching
    /// candidates, which is a solution only if it finds nothing.
    fn separate(
        &mut self,
        problem: &mut M,
        point: &Point<M>,
        at_root: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<M::Constraint>>;
}

/// An integer-valued quantity to branch on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Split<Rule, Expression> {
    /// An integer explicit variable.
    Variable(usize),
    /// The number of columns used from a block.
    Count(usize),
    /// A quantity of 0 or 1, whose value rules out columns.
    Rule(Rule),
    /// The left side of a row, which then joins the LP.
    Expression(Expression),
}

/// A quantity with a fractional value.
pub struct Candidate<M: MasterProblem> {
    /// The quantity.
    pub split: Split<M::Rule, M::Constraint>,
    /// Its value in the LP.
    pub value: f64,
}

impl<M: MasterProblem> Candidate<M> {
    /// A candidate, unless the value is an integer.
    pub fn fractional(split: Split<M::Rule, M::Constraint>, value: f64) -> Option<Self> {
        is_fractional(value).then_some(Self { split, value })
    }

    /// The distance from the nearest integer.
    pub fn fractionality(&self) -> f64 {
        (self.value - self.value.round()).abs()
    }
}

/// Proposes what to branch on.
pub trait Brancher<M: MasterProblem>: DynClone + Send {
    /// Called when a node's cuts and columns are complete, for fractional quantities with the most
    /// promising first. If there are none, the engine takes the fractional integer variables.
    fn candidates(&mut self, problem: &M, point: &Point<M>) -> PluginResult<Vec<Candidate<M>>>;
}

/// What a heuristic has found without the LP.
pub struct HeuristicResult<M: MasterProblem> {
    /// A feasible solution.
    pub solution: Option<M::Solution>,
    /// Duals that may raise the root's bound.
    pub duals: Option<InitialDuals>,
    /// A cut whose left side is the cost. It gives a bound without blunting the LP's duals.
    pub cost_cut: Option<M::Constraint>,
    /// Columns of good solutions, from which the engine may put together a better one.
    pub columns: Vec<M::Column>,
}

impl<M: MasterProblem> Default for HeuristicResult<M> {
    fn default() -> Self {
        Self { solution: None, duals: None, cost_cut: None, columns: Vec::new() }
    }
}

/// Finds solutions. When its budget ends, it returns the best that it has.
pub trait PrimalHeuristic<M: MasterProblem>: DynClone + Send {
    /// Called once, after the initial duals. Where a solution is easy to find, one must come even
    /// if the budget has ended.
    fn start(&mut self, problem: &mut M, budget: &Budget) -> PluginResult<Option<M::Solution>>;

    /// Called at a node's LP point whenever rounding is behind its share of the work, and at the
    /// end of a dive, with about `work` to spend. By default it decodes the point.
    fn round(
        &mut self,
        problem: &mut M,
        point: &Point<M>,
        _work: u64,
        budget: &Budget,
    ) -> PluginResult<Option<M::Solution>> {
        Ok(problem.decode(point, budget))
    }

    /// Called with about `work` to spend once the incumbent has stood for long. Only the solution
    /// and the columns of the result count.
    fn polish(
        &mut self,
        _problem: &mut M,
        _incumbent: &M::Solution,
        _work: u64,
        _budget: &Budget,
    ) -> PluginResult<HeuristicResult<M>> {
        Ok(HeuristicResult::default())
    }

    /// Called for each new incumbent, which may come from another thread.
    fn observe(&mut self, _problem: &mut M, _incumbent: &M::Solution) {}
}

/// Improves the solution and the duals before the root's LP, for as long as that pays more.
pub trait RootHeuristic<M: MasterProblem>: DynClone + Send {
    /// Called again and again until it returns `None`, or the bounds or a limit end the search.
    fn step(
        &mut self,
        problem: &mut M,
        incumbent: Option<&M::Solution>,
        scale: i64,
        budget: &Budget,
    ) -> PluginResult<Option<HeuristicResult<M>>>;
}

clone_trait_object!(<M> Pricer<M> where M: MasterProblem);
clone_trait_object!(<M> Separator<M> where M: MasterProblem);
clone_trait_object!(<M> Brancher<M> where M: MasterProblem);
clone_trait_object!(<M> PrimalHeuristic<M> where M: MasterProblem);
clone_trait_object!(<M> RootHeuristic<M> where M: MasterProblem);

impl<M: MasterProblem, F> Pricer<M> for F
where
    F: Fn(&mut M, &PricingRequest<M>) -> PluginResult<Priced<M::Column>> + Clone + Send,
{
    fn price(
        &mut self,
        problem: &mut M,
        request: &PricingRequest<M>,
    ) -> PluginResult<Priced<M::Column>> {
        self(problem, request)
    }
}

impl<M: MasterProblem, F> Separator<M> for F
where
    F: Fn(&mut M, &Point<M>, bool, &Budget) -> PluginResult<Vec<M::Constraint>> + Clone + Send,
{
    fn separate(
        &mut self,
        problem: &mut M,
        point: &Point<M>,
        at_root: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<M::Constraint>> {
        self(problem, point, at_root, budget)
    }
}

impl<M: MasterProblem, F: Fn(&M, &Point<M>) -> Vec<Candidate<M>> + Clone + Send> Brancher<M> for F {
    fn candidates(&mut self, problem: &M, point: &Point<M>) -> PluginResult<Vec<Candidate<M>>> {
        Ok(self(problem, point))
    }
}

/// The plug-ins and the tuning of one search. Only a problem with blocks needs a pricer, and all
/// else is optional.
#[derive(Clone)]
#[must_use]
pub struct Plugins<'a, M: MasterProblem> {
    pub(crate) tuning: Tuning,
    pub(crate) certified: bool,
    pub(crate) pricer: Option<Box<dyn Pricer<M> + 'a>>,
    pub(crate) separators: Vec<Box<dyn Separator<M> + 'a>>,
    pub(crate) lazy_separators: Vec<Box<dyn Separator<M> + 'a>>,
    pub(crate) brancher: Option<Box<dyn Brancher<M> + 'a>>,
    pub(crate) heuristic: Option<Box<dyn PrimalHeuristic<M> + 'a>>,
    pub(crate) root_heuristic: Option<Box<dyn RootHeuristic<M> + 'a>>,
}

impl<'a, M: MasterProblem> Plugins<'a, M> {
    /// None yet.
    pub fn new(tuning: Tuning) -> Self {
        let (pricer, separators, lazy_separators, brancher, heuristic, root_heuristic) =
            Default::default();
        Self {
            tuning,
            certified: false,
            pricer,
            separators,
            lazy_separators,
            brancher,
            heuristic,
            root_heuristic,
        }
    }

    /// Declares that a checker has the problem's rules. The engine takes the pricer's bounds and
    /// the separators' cuts on trust, so without that its bound does not count as certified.
    pub fn certified(self) -> Self {
        Self { certified: true, ..self }
    }

    /// Sets the pricer.
    pub fn pricer(self, pricer: impl Pricer<M> + 'a) -> Self {
        Self { pricer: Some(Box::new(pricer)), ..self }
    }

    /// Adds a separator. They are called in the order in which they were added.
    pub fn separator(mut self, separator: impl Separator<M> + 'a) -> Self {
        self.separators.push(Box::new(separator));
        self
    }

    /// Adds a separator of lazy cuts.
    pub fn lazy(mut self, separator: impl Separator<M> + 'a) -> Self {
        self.lazy_separators.push(Box::new(separator));
        self
    }

    /// Sets the brancher.
    pub fn brancher(self, brancher: impl Brancher<M> + 'a) -> Self {
        Self { brancher: Some(Box::new(brancher)), ..self }
    }

    /// Sets the primal heuristic.
    pub fn heuristic(self, heuristic: impl PrimalHeuristic<M> + 'a) -> Self {
        Self { heuristic: Some(Box::new(heuristic)), ..self }
    }

    /// Sets the heuristic that works before the root's LP.
    pub fn root_heuristic(self, heuristic: impl RootHeuristic<M> + 'a) -> Self {
        Self { root_heuristic: Some(Box::new(heuristic)), ..self }
    }

    pub(crate) fn required_pricer(&mut self) -> PluginResult<&mut (dyn Pricer<M> + 'a)> {
        let lack = || PluginError::Failed("the problem has pricing blocks, but no pricer".into());
        self.pricer.as_deref_mut().ok_or_else(lack)
    }
}
