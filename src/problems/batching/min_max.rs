//! Min-max batching, by a search over thresholds.
//!
//! A threshold asks whether the pickers can each take one batch that ends by then. That is batching
//! in which every order is due at the threshold, and a solution costs at most the threshold for each
//! picker. A higher bound shows that they cannot, and that proof alone is the certificate.

use std::rc::Rc;
use std::sync::Arc;

use pickproof_budget::Budget;
use pickproof_engine::{MasterProblem, SearchBounds, Termination};
use pickproof_instances::OrderBatching;
use pickproof_pricing::batch::Batch;

use super::master::Batching;
use super::{annealing, construction, plugins};
use crate::run::{CutoffSearch, ProofBuffer, Run, Searches, Solved, ToSolution, with_growing_work};

/// The work for each threshold in the first sweep.
const FIRST_WORK: u64 = 400_000_000;

struct Thresholds<'a, 'r> {
    master: Batching<'a>,
    run: Run<'r>,
    pickers: i64,
    grid: i64,
    best: Vec<Batch>,
    lower: i64,
    /// The proof of `lower`.
    proof: Option<Rc<ProofBuffer>>,
    searches: Searches,
}

pub fn solve(instance: &OrderBatching, run: Run) -> Solved {
    let mut master = Batching::new(instance, run.settings.seed);
    let pickers = instance.timing().map_or(1, |timing| timing.pickers as i64);
    let own = run.with_budget(|budget| construction::savings(&mut master.orders, budget));
    let given = run.start.map(|solution| master.orders.batches_of(solution));
    let longest =
        |batches: &Vec<Batch>| batches.iter().map(|batch| master.orders.time(batch)).max();
    let best = given.into_iter().chain([own]).min_by_key(longest).unwrap_or_default();
    let earlier = run.earlier.and_then(|proven| Some((proven.lower?, Rc::clone(&proven.steps))));
    let (lower, proof) = earlier.map_or((0, None), |(lower, steps)| (lower, Some(steps)));
    let grid = master.program().grid;
    Thresholds { master, run, pickers, grid, best, lower, proof, searches: Searches::new() }
        .search()
}

impl Thresholds<'_, '_> {
    fn upper(&self) -> i64 {
        self.best.iter().map(|batch| self.master.orders.time(batch)).max().unwrap_or(0)
    }

    fn bounds(&self) -> SearchBounds {
        SearchBounds {
            lower: Some(self.lower),
            upper: Some(self.upper()),
            nodes: self.searches.counts.nodes,
            open_nodes: 0,
        }
    }

    fn end(&self) -> Option<Termination> {
        let finished = (self.lower == self.upper()).then_some(Termination::Finished);
        finished.or(self.searches.failed()).or_else(|| self.run.limit_reached(self.bounds()))
    }

    fn search(mut self) -> Solved {
        // Below the longest single order there is no solution, which needs no search.
        let orders = &self.master.orders;
        let longest = orders.all().map(|order| orders.time(&orders.alone(order))).max();
        self.decide(longest.unwrap_or(0) - self.grid, u64::MAX);
        let end = with_growing_work(FIRST_WORK, |work| self.end().or_else(|| self.sweep(work)));

        let (bounds, solution) = (self.bounds(), self.master.orders.to_solution(&self.best));
        let recorded =
            self.run.write_proof(&self.proof.expect("the first threshold is searched at once"));

        Solved::plain(self.searches.outcome(end, bounds, Some(solution), recorded), None)
    }

    /// Tells of progress, and offers it for the next checkpoint.
    fn announce(&mut self) {
        let bounds = self.bounds();
        if let Some(proof) = &self.proof {
            self.run.note(bounds, None, || {
                (Rc::clone(proof), Some(self.master.orders.to_solution(&self.best)))
            });
        }
        (self.run.report)(bounds);
    }

    /// Bisects between the bounds. A threshold that is not decided with the work counts as too high,
    /// and the second such ends the sweep.
    /// Returns an end if more work could not help.
    fn sweep(&mut self, work: u64) -> Option<Termination> {
        let resources = self.run.resources;
        self.shorten(work / 4, &Budget::new(&|| resources.must_stop()));
        let (mut open, mut obstacle, mut undecided) = (self.upper(), None, 0);
        while self.lower < open && undecided < 2 && self.end().is_none() {
            let threshold = self.lower + (open - self.lower) / self.grid / 2 * self.grid;
            let end = self.decide(threshold, work);
            if self.lower <= threshold {
                undecided += u32::from(end == Termination::Budget);
                open = threshold.min(self.upper());
                obstacle = Some(end)
                    .filter(|end| matches!(end, Termination::NodeLimit | Termination::Stalled));
            }
        }
        self.end().or(obstacle)
    }

    fn set_threshold(&mut self, threshold: i64) {
        let times = Arc::make_mut(&mut self.master.orders.times);
        times.order_times.iter_mut().for_each(|order| order.due = threshold);
    }

    /// Anneals towards ever lower thresholds.
    fn shorten(&mut self, work: u64, budget: &Budget) {
        let mut step = (self.upper() / 50 / self.grid).max(1);
        let quantum = (work / 8)
            .min(500 * (self.master.orders.weights.len() as u64).pow(2) * (4 * work / FIRST_WORK))
            .max(1);
        let mut spent = 0;
        while spent < work
            && spent < 16 * quantum
            && self.lower < self.upper()
            && budget.spend(0).is_ok()
        {
            self.set_threshold((self.upper() - step * self.grid).max(self.lower));
            let Batching { orders, random, .. } = &mut self.master;
            match annealing::improve(orders, self.best.clone(), quantum, random, budget) {
                Some(better) => self.best = better,
                None => (step, spent) = ((step / 2).max(1), spent + quantum),
            }
            self.announce();
        }
    }

    /// Searches one threshold, and keeps what that shows.
    fn decide(&mut self, threshold: i64, most_work: u64) -> Termination {
        self.set_threshold(threshold);
        let known = self.master.latest.iter().map(Arc::as_ref).chain(&self.best);
        let known = known.filter(|batch| self.master.orders.is_column(batch)).cloned().collect();
        let plugins = plugins(&self.run, None, known);
        self.master.guide.clone_from(&self.best);
        let (bounds, most) = (self.bounds(), (self.pickers * threshold).max(-1));
        let search = CutoffSearch { cutoff: most + 1, good_enough: most, most_work };
        let (mut outcome, proof) = self.run.search_below(&mut self.master, plugins, bounds, search);
        let found = outcome.solution.take();
        self.searches.add(&mut outcome);
        // The proof holds for every lower threshold as well, whose batches are among this one's.
        let infeasible = outcome.bounds.lower.map_or(threshold, |bound| {
            threshold.min(bound.saturating_sub(1).div_euclid(self.pickers))
        });
        let (lower, end) = ((infeasible.div_euclid(self.grid) + 1) * self.grid, outcome.end);
        log::debug!(
            "threshold {threshold}: {end:?} after {} nodes, bound {lower}, solved {}",
            outcome.counts.nodes,
            found.is_some()
        );
        if found.is_none() && lower > self.lower || self.proof.is_none() {
            (self.lower, self.proof) = (lower, Some(proof));
        }
        found.into_iter().for_each(|found| self.best = found);
        self.announce();
        end
    }
}
