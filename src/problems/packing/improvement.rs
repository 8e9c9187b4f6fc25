//! When the heuristics run, and from where they start.

use pickproof_check::format::PackingCut;
use pickproof_pricing::Budget;

use super::catalogue::Bins;
use super::overload::{self, Overload};
use super::{Components, Cut, Packing, construction};
use crate::engine::{Point, Prelude};

/// Times the square of the kinds, the work before the LP: on value correction, and on local search.
/// Together that is a fraction of what the LP would take.
const CORRECTION_WORK: u64 = 30;
const SEARCH_WORK: u64 = 500;

impl Packing<'_> {
    fn is_in_time(&self, bins: &Bins) -> bool {
        self.catalogue.due_dates.is_empty() || self.catalogue.lateness(bins) <= self.lateness
    }

    pub(super) fn best_known(&self) -> Option<&Bins> {
        self.known
            .iter()
            .filter(|bins| self.is_in_time(bins))
            .min_by_key(|bins| self.catalogue.total_cost(bins))
    }

    /// Keeps a solution if it is in time and of interest.
    pub(super) fn note(&mut self, bins: &Bins) -> bool {
        let cost = self.catalogue.total_cost(bins);
        let is_better = cost <= self.wanted.1 && self.is_in_time(bins);
        if is_better {
            self.wanted.1 = cost - self.grid;
            self.known = vec![bins.clone()];
        }
        is_better
    }

    /// Local search from any solution for ever cheaper ones. Returns the best, if it is of interest.
    fn improve(&mut self, mut bins: Bins, work: u64, budget: &Budget) -> Option<Bins> {
        let (mut is_better, until) = (self.note(&bins), budget.work() + work);
        let copies: i64 = self.catalogue.demands().iter().sum();
        let applies = self.is_searchable();
        while applies
            && self.wanted.0 <= self.wanted.1
            && budget.work() < until
            && budget.spend(200 * copies as usize).is_ok()
        {
            let cost = self.catalogue.total_cost(&bins);
            let most = if self.is_in_time(&bins) { cost - self.grid } else { self.wanted.1 };
            let search =
                Overload::new(&self.catalogue, &bins, most, self.lateness, &mut self.random);

            if let Some(better) =
                search.and_then(|search| search.run(until, &mut self.random, budget))
            {
                is_better |= self.note(&better);
                bins = better;
            }
        }
        is_better.then(|| self.known[0].clone())
    }

    /// One more step before the LP. `None` at the end.
    pub(super) fn before_lp(&mut self, budget: &Budget) -> Option<Prelude<Self>> {
        let square = (self.catalogue.goods.kinds.len() as u64).pow(2);
        if budget.work() < CORRECTION_WORK * square {
            let bins = self.correction.pass(&self.catalogue, &mut self.random, budget).ok()?;
            let columns = bins.iter().map(|(pattern, _)| pattern.clone()).collect();
            return Some(Prelude {
                solution: self.note(&bins).then_some(bins),
                columns,
                ..Prelude::default()
            });
        }
        if !std::mem::replace(&mut self.is_prepared, true) {
            let start = self.best_known().or(self.known.first())?.clone();
            return Some(Prelude {
                solution: self.improve(start, SEARCH_WORK * square, budget),
                ..Prelude::default()
            });
        }
        if self.components.is_some() {
            return None;
        }
        self.wanted.0 =
            self.wanted.0.max(self.components.insert(Components::new(&self.catalogue)?).bound());
        let solution = self.by_components(SEARCH_WORK * square, budget);
        Some(Prelude {
            solution,
            cost_cut: Some(Cut::Valid(PackingCut::Components {})),
            ..Prelude::default()
        })
    }

    fn is_searchable(&self) -> bool {
        self.catalogue.demands().iter().sum::<i64>() <= overload::MOST_COPIES
            && self.catalogue.lines.iter().all(|line| line.slope == 0)
    }

    /// With setups, packs sets of classes apart. Returns the best solution, if it is of interest.
    fn by_components(&mut self, work: u64, budget: &Budget) -> Option<Bins> {
        let (until, mut best) = (budget.work() + work, None);
        while self.is_searchable()
            && self.wanted.0 <= self.wanted.1
            && let Some(sets) = &mut self.components
            && let Some(bins) =
                sets.search(&self.catalogue, self.wanted.1, until, &mut self.random, budget)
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
        let rounded = construction::rounding(&self.catalogue, columns, budget);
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
