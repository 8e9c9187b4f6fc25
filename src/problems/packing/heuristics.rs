//! When the heuristics run, and from where they start.

use pickproof_budget::Budget;
use pickproof_check::problems::packing::PackingCut;
use pickproof_engine::{HeuristicResult, PluginResult, Point, PrimalHeuristic, RootHeuristic};
use pickproof_pricing::packing::Pattern;

use super::components::Components;
use super::construction;
use super::cuts::Cut;
use super::item_kinds::Bins;
use super::master::Packing;
use super::overload::{self, Overload};

/// Times the square of the kinds, the work before the LP: on value correction, and on local search.
/// Together that is a fraction of what the LP would take.
const CORRECTION_WORK: u64 = 30;
const SEARCH_WORK: u64 = 500;

/// Starts from the best known solution, and searches near rounded LP points.
#[derive(Clone)]
pub struct LocalSearch;

impl<'a> PrimalHeuristic<Packing<'a>> for LocalSearch {
    fn start(&mut self, master: &mut Packing<'a>, _: &Budget) -> PluginResult<Option<Bins>> {
        Ok(master.best_known().cloned().inspect(|bins| _ = master.note(bins)))
    }

    fn round(
        &mut self,
        master: &mut Packing<'a>,
        point: &Point<Packing<'a>>,
        work: u64,
        budget: &Budget,
    ) -> PluginResult<Option<Bins>> {
        Ok(master.near(point, work, budget))
    }

    fn observe(&mut self, master: &mut Packing<'a>, incumbent: &Bins) {
        master.note(incumbent);
    }
}

/// Value correction, local search and the bound from components, in this order.
#[derive(Clone)]
pub struct BeforeLp {
    /// Columns of an earlier search, until they are handed to this one.
    pub known: Vec<Pattern>,
}

impl<'a> RootHeuristic<Packing<'a>> for BeforeLp {
    fn step(
        &mut self,
        master: &mut Packing<'a>,
        _: Option<&Bins>,
        _: i64,
        budget: &Budget,
    ) -> PluginResult<Option<HeuristicResult<Packing<'a>>>> {
        Ok(match std::mem::take(&mut self.known) {
            columns if columns.is_empty() => master.before_lp(budget),
            columns => Some(HeuristicResult { columns, ..HeuristicResult::default() }),
        })
    }
}

impl Packing<'_> {
    /// Local search from any solution for ever cheaper ones. Returns the best, if it is of interest.
    fn improve(&mut self, mut bins: Bins, work: u64, budget: &Budget) -> Option<Bins> {
        let (mut is_better, until) = (self.note(&bins), budget.work() + work);
        let copies: i64 = self.item_kinds.demands().iter().sum();
        let applies = self.is_searchable();
        while applies
            && self.wanted.0 <= self.wanted.1
            && budget.work() < until
            && budget.spend(200 * copies as usize).is_ok()
        {
            let cost = self.item_kinds.total_cost(&bins);
            let most = if self.is_in_time(&bins) { cost - self.grid } else { self.wanted.1 };
            let search =
                Overload::new(&self.item_kinds, &bins, most, self.lateness, &mut self.random);
            let better = search.and_then(|search| search.run(until, &mut self.random, budget));
            if let Some(better) = better {
                is_better |= self.note(&better);
                bins = better;
            }
        }
        is_better.then(|| self.known[0].clone())
    }

    /// One more step before the LP. `None` at the end.
    fn before_lp(&mut self, budget: &Budget) -> Option<HeuristicResult<Self>> {
        let square = (self.item_kinds.data.kinds.len() as u64).pow(2);
        if budget.work() < CORRECTION_WORK * square {
            let bins = self.correction.pass(&self.item_kinds, &mut self.random, budget).ok()?;
            let columns = bins.iter().map(|(pattern, _)| pattern.clone()).collect();
            let solution = self.note(&bins).then_some(bins);
            return Some(HeuristicResult { solution, columns, ..HeuristicResult::default() });
        }
        if !std::mem::replace(&mut self.is_prepared, true) {
            let start = self.best_known().or(self.known.first())?.clone();
            let solution = self.improve(start, SEARCH_WORK * square, budget);
            return Some(HeuristicResult { solution, ..HeuristicResult::default() });
        }
        if self.components.is_some() {
            return None;
        }
        let bound = self.components.insert(Components::new(&self.item_kinds)?).bound();
        self.wanted.0 = self.wanted.0.max(bound);
        let solution = self.by_components(SEARCH_WORK * square, budget);
        let cost_cut = Some(Cut::Valid(PackingCut::Components {}));
        Some(HeuristicResult { solution, cost_cut, ..HeuristicResult::default() })
    }

    fn is_searchable(&self) -> bool {
        self.item_kinds.demands().iter().sum::<i64>() <= overload::MOST_COPIES
            && self.item_kinds.lines.iter().all(|line| line.slope == 0)
    }

    /// With setups, packs sets of classes apart. Returns the best solution, if it is of interest.
    fn by_components(&mut self, work: u64, budget: &Budget) -> Option<Bins> {
        let (until, mut best) = (budget.work() + work, None);
        while self.is_searchable()
            && self.wanted.0 <= self.wanted.1
            && let Some(sets) = &mut self.components
            && let Some(bins) =
                sets.search(&self.item_kinds, self.wanted.1, until, &mut self.random, budget)
            && self.note(&bins)
        {
            best = Some(bins);
        }
        best
    }

    /// Rounds a point. If its value leaves hope, local search then starts from there and from the
    /// best solution, and goes no lower than that value.
    pub(super) fn near(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Bins> {
        let columns = point.columns.iter().map(|(pattern, value)| (&**pattern, *value)).collect();
        let rounded = construction::rounding(&self.item_kinds, columns, budget);
        let floor = self.wanted.0;
        self.wanted.0 = floor.max((point.objective - 1e-6).ceil() as i64);
        let found = self.improve(rounded, work / 2, budget);
        let again =
            self.best_known().cloned().and_then(|best| self.improve(best, work / 2, budget));
        let apart = self.by_components(work, budget);
        self.wanted.0 = floor;
        apart.or(again).or(found)
    }
}
