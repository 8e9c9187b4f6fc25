//! When local search and the dual ascent run, and from where they start.

use pickproof_budget::Budget;
use pickproof_engine::{HeuristicResult, PluginResult, Point, PrimalHeuristic, RootHeuristic};
use pickproof_pricing::batch::Batch;

use super::master::Batching;
use super::orders::THOROUGH_STEPS;
use super::{construction, neighbourhoods};

/// Times the cube of the orders, about the work of solving the root's LP.
const LP_WORK: f64 = 100.0;
/// The most work on solutions between two looks at the bound.
const LONGEST_TURN: u64 = 500_000_000;

type Found = PluginResult<Option<Vec<Batch>>>;

fn improve<'a>(
    master: &mut Batching<'a>,
    batches: Vec<Batch>,
    work: u64,
    budget: &Budget,
) -> HeuristicResult<Batching<'a>> {
    // Even a turn that can do nothing must come to look at the limits.
    let _ = budget.spend(100 * master.orders.weights.len());
    let (Batching { orders, random, .. }, mut columns) = (master, Vec::new());
    let solution = neighbourhoods::improve(orders, batches, work, random, budget, &mut columns);
    HeuristicResult { solution, columns, ..HeuristicResult::default() }
}

/// Local search from the savings solution, from rounded LP points and from the incumbent.
#[derive(Clone)]
pub struct LocalSearch {
    /// The user's solution, until the search has started from it.
    pub given: Option<Vec<Batch>>,
}

impl<'a> PrimalHeuristic<Batching<'a>> for LocalSearch {
    fn start(&mut self, master: &mut Batching<'a>, budget: &Budget) -> Found {
        if !master.guide.is_empty() {
            return Ok(None);
        }
        master.guide = construction::savings(&mut master.orders, budget);
        // Under times, feasible batches can be hard to find. Otherwise the LP soon gives better ones.
        let effort = if master.orders.instance.timing().is_some() { 1000 } else { 50 };
        let work = (effort * (master.orders.weights.len() as u64).pow(2)).min(500_000_000);
        let own = improve(master, master.guide.clone(), work, budget).solution.or_else(|| {
            let batches = construction::by_due_time(&mut master.orders, budget);
            improve(master, batches, work, budget).solution
        });
        let given =
            self.given.take().filter(|batches| master.orders.are_feasible(batches, THOROUGH_STEPS));
        Ok(own.into_iter().chain(given).min_by_key(|batches| master.orders.total_time(batches)))
    }

    fn round(
        &mut self,
        master: &mut Batching<'a>,
        point: &Point<Batching<'a>>,
        work: u64,
        budget: &Budget,
    ) -> Found {
        let batches = master.rounded(point, budget);
        Ok(batches.and_then(|batches| improve(master, batches, work, budget).solution))
    }

    fn polish(
        &mut self,
        master: &mut Batching<'a>,
        incumbent: &Vec<Batch>,
        work: u64,
        budget: &Budget,
    ) -> PluginResult<HeuristicResult<Batching<'a>>> {
        Ok(improve(master, incumbent.clone(), work, budget))
    }
}

/// Takes turns at the solution and the dual ascent, until the root's LP is within reach.
#[derive(Clone)]
pub struct BeforeLp {
    /// Columns of an earlier search, until they are handed to this one.
    known: Vec<Batch>,
    /// The work on solutions that is due before the ascent goes on.
    owed_work: u64,
}

impl BeforeLp {
    pub fn new(known: Vec<Batch>) -> Self {
        Self { known, owed_work: 0 }
    }
}

impl<'a> RootHeuristic<Batching<'a>> for BeforeLp {
    fn step(
        &mut self,
        master: &mut Batching<'a>,
        incumbent: Option<&Vec<Batch>>,
        scale: i64,
        budget: &Budget,
    ) -> PluginResult<Option<HeuristicResult<Batching<'a>>>> {
        if !self.known.is_empty() {
            let columns = std::mem::take(&mut self.known);
            return Ok(Some(HeuristicResult { columns, ..HeuristicResult::default() }));
        }
        let (work, rows) = (budget.work() as f64, master.orders.weights.len() as f64);
        let lp_is_quick = LP_WORK * rows.powi(3) <= (5.0 * work).max(1e9);
        master.ascent.take_if(|ascent| lp_is_quick && ascent.exact_work() <= 3.0 * work);
        let Some(ascent) = &mut master.ascent else { return Ok(None) };
        let best = incumbent.unwrap_or(&master.guide).clone();
        if self.owed_work > 0 || ascent.is_complete() {
            self.owed_work = self.owed_work.saturating_sub(LONGEST_TURN);
            return Ok(Some(improve(master, best, LONGEST_TURN.min(budget.work()), budget)));
        }
        let duals = ascent.advance(&mut master.orders, &best, scale, budget).ok().flatten();
        // The checker repeats the last search several times more slowly, so most work goes elsewhere.
        self.owed_work = (2 * ascent.last_work()).saturating_sub(LONGEST_TURN / 5);
        Ok(Some(HeuristicResult { duals, ..HeuristicResult::default() }))
    }
}
