//! One worker's search: its state, and its view of the bounds.

use std::sync::Arc;

use pickproof_pricing::{Budget, Stopped};

use super::bound::Bound;
use super::branching::PseudoCosts;
use super::column_pool::ColumnPool;
use super::crew::Crew;
use super::cutting::CutPool;
use super::heuristics::HeuristicWork;
use super::links::{Checkpoints, Counts, End, Limits, Standing};
use super::master::Master;
use super::model::{Model, Shape, Tactics};
use super::shared::{Elsewhere, Incumbent, News, Shared};
use super::tree::Node;
use super::turns::{Turn, Turns};
use crate::lp::Backends;

/// The work after which a worker with a long node takes a turn all the same.
const LONGEST_SILENCE: u64 = 200_000_000;

/// Why the work on a node ends before it is split.
pub enum Exit {
    /// Its bound reaches the incumbent.
    Closed,
    /// Its bound reaches the ceiling of its list of columns.
    Outgrown,
    /// It can be neither closed nor split.
    Stalled,
    /// The whole search ends.
    Stop(End),
}

impl From<Stopped> for Exit {
    fn from(_: Stopped) -> Self {
        Self::Stop(End::Budget)
    }
}

/// What is the same for all workers.
pub struct Setup<'a, 'p, M: Model> {
    pub turns: &'a Turns<Shared<'p, M>>,
    pub backends: Backends<'a>,
    pub limits: Limits,
    pub shape: Arc<Shape>,
    pub tactics: Tactics,
    pub scale: i64,
}

/// The first worker's links to the caller.
pub struct Front<'p, M: Model> {
    pub report: &'p mut dyn FnMut(Standing),
    pub checkpoints: Option<Checkpoints<'p, M>>,
    /// The last report. A look out of turn can be ahead of the worker's own view.
    pub shown: Option<Standing>,
}

pub struct Search<'a, 'p, M: Model> {
    pub setup: &'a Setup<'a, 'p, M>,
    pub seat: usize,
    pub front: Option<Front<'p, M>>,
    pub model: &'a mut M,
    pub budget: &'a Budget<'a>,
    pub limits: Limits,
    pub shape: &'a Shape,
    pub tactics: Tactics,
    pub scale: i64,
    pub master: Master<'a, M>,
    pub crew: Crew<M>,
    pub columns: ColumnPool<M::Column>,
    pub cuts: CutPool<M>,
    pub pseudo_costs: PseudoCosts<M>,
    pub heuristic_work: HeuristicWork,
    /// Of the last quick and the last exact pricing.
    pub pricing_work: [u64; 2],
    /// Whether the first LP of the root is behind.
    pub has_relaxed: bool,
    pub counts: Counts,
    /// The nodes before this one, but for the root, come from an earlier search.
    pub first_new_node: u64,
    pub incumbent: Option<Incumbent<M>>,
    /// The rest of the tree, as it was at the last turn.
    pub elsewhere: Elsewhere,
    /// Of the lists made since then.
    pub listed_bytes: usize,
    /// What was learnt since then, if there are other workers to tell.
    pub news: Option<News<M>>,
    /// The work at which the next turn is due.
    next_turn: u64,
}

pub fn upper_bound<S>(incumbent: Option<&(i64, S)>, limits: Limits) -> Option<i64> {
    incumbent.map(|(cost, _)| *cost).into_iter().chain(limits.known).min()
}

/// The bound that closes a node: the incumbent's cost less the model's tolerance, or the limit.
pub fn cutoff_for(shape: &Shape, limits: Limits, upper: Option<i64>) -> Option<i64> {
    let own = upper.map(|cost| cost - (shape.tolerance * cost.abs() as f64) as i64);
    own.into_iter().chain(limits.cutoff).min()
}

impl<'a, 'p, M: Model> Search<'a, 'p, M> {
    /// A worker who knows nothing yet.
    pub fn new(setup: &'a Setup<'a, 'p, M>, model: &'a mut M, budget: &'a Budget<'a>) -> Self {
        Self {
            master: Master::new(model, Arc::clone(&setup.shape), &setup.backends),
            setup,
            seat: 0,
            front: None,
            model,
            budget,
            limits: setup.limits,
            shape: &setup.shape,
            tactics: setup.tactics,
            scale: setup.scale,
            crew: Crew::new(1),
            columns: ColumnPool::new(setup.tactics.keeps_columns),
            cuts: CutPool::new(),
            pseudo_costs: PseudoCosts::new(),
            heuristic_work: HeuristicWork::default(),
            pricing_work: [0; 2],
            has_relaxed: false,
            counts: Counts::default(),
            first_new_node: 1,
            incumbent: None,
            elsewhere: Elsewhere::default(),
            listed_bytes: 0,
            news: None,
            next_turn: 0,
        }
    }

    /// Waits for this worker's turn at the shared state, and trades what has been learnt. So the
    /// steps written in a turn never rest on a solution that the others lack.
    pub fn turn(&mut self) -> Turn<'a, Shared<'p, M>> {
        let mut turn = self.setup.turns.take(self.seat, self.budget.work());
        self.next_turn = self.budget.work() + LONGEST_SILENCE;
        let cost = |best: &Option<Incumbent<M>>| best.as_ref().map_or(i64::MAX, |best| best.0);
        if cost(&self.incumbent) < cost(&turn.incumbent) {
            turn.incumbent.clone_from(&self.incumbent);
        } else if let Some((_, solution)) =
            turn.incumbent.as_ref().filter(|best| best.0 < cost(&self.incumbent))
        {
            self.keep(solution.clone());
        }
        turn.note_lists(std::mem::take(&mut self.listed_bytes));
        if let Some(own) = &mut self.news {
            for news in turn.trade(self.seat, std::mem::take(own)) {
                news.columns
                    .iter()
                    .for_each(|column| drop(self.columns.insert(Arc::clone(column))));
                news.cuts.iter().for_each(|cut| self.cuts.adopt(cut));
                news.trials.iter().for_each(|trial| self.pseudo_costs.observe(trial));
            }
        }
        self.elsewhere = turn.seen_from(self.seat);
        turn
    }

    /// Closes a node if its bound allows, and queues it otherwise.
    pub fn enqueue(&mut self, node: Node<M>) {
        let mut turn = self.turn();
        match node.bound.reaches(self.cutoff()) {
            true => turn.recorder.leaf(node.id, &node.proof, false),
            false => turn.queue.push(node),
        }
    }

    /// The bound that closes a node.
    pub fn cutoff(&self) -> Option<i64> {
        cutoff_for(self.shape, self.limits, upper_bound(self.incumbent.as_ref(), self.limits))
    }

    /// The bound at which the work on a node ends: the cutoff, or the ceiling of its list.
    pub fn horizon(&self, node: &Node<M>) -> Option<i64> {
        let cutoff = self.cutoff()?;
        Some(node.listing.as_ref().map_or(cutoff, |listing| listing.list.horizon(cutoff)))
    }

    /// Whether an LP value, if it were proven, would round up to the horizon.
    pub fn would_reach(&self, objective: f64, horizon: Option<i64>) -> bool {
        let margin = (1.0 - self.tactics.resolution) * self.shape.grid as f64;
        horizon.is_some_and(|horizon| objective > horizon as f64 - margin)
    }

    /// Keeps a solution if it is the best so far.
    pub fn offer(&mut self, solution: M::Solution) {
        let cost = self.model.solution_cost(&solution);
        if self.incumbent.as_ref().is_none_or(|best| cost < best.0) {
            log::debug!("new incumbent {cost}");
            self.keep(solution);
            self.next_turn = 0;
        }
    }

    fn keep(&mut self, solution: M::Solution) {
        self.model.adopt(&solution);
        for column in self.model.solution_columns(&solution) {
            self.columns.insert(column);
        }
        self.incumbent = Some((self.model.solution_cost(&solution), solution));
        self.heuristic_work.last_success = self.budget.work();
    }

    /// The global bounds, given that of the node in hand.
    pub fn standing(&self, current: Option<Bound>) -> Standing {
        self.standing_with(self.elsewhere, self.incumbent.as_ref(), current)
    }

    fn standing_with(
        &self,
        elsewhere: Elsewhere,
        best: Option<&Incumbent<M>>,
        current: Option<Bound>,
    ) -> Standing {
        let upper = upper_bound(best, self.limits);
        let least = current.into_iter().chain(elsewhere.least).min();
        Standing {
            lower: least
                .and_then(Bound::cost)
                .into_iter()
                .chain(cutoff_for(self.shape, self.limits, upper))
                .min(),
            upper,
            nodes: self.counts.nodes + elsewhere.nodes,
            open_nodes: elsewhere.open + usize::from(current.is_some()),
        }
    }

    /// Tells the caller how things stand, and stores a checkpoint if one is due. This looks at the
    /// shared state out of turn, so no decision may depend on it.
    pub fn show(&mut self, node: Option<&Node<M>>) {
        let Some(front) = &self.front else { return };
        let due = front.checkpoints.as_ref().filter(|own| (own.is_due)());
        let current = node.map(|node| node.bound);
        let standing = match (due, node) {
            (None, Some(_)) => self.standing(current),
            _ => self.setup.turns.peek(|shared| {
                let best = self.incumbent.iter().chain(&shared.incumbent).min_by_key(|best| best.0);
                let standing = self.standing_with(shared.seen_from(self.seat), best, current);
                // Within the tolerance, the final proof may claim less, and must not lose to this one.
                let lower = standing
                    .lower
                    .and_then(|lower| cutoff_for(self.shape, Limits::default(), Some(lower)));
                let leaves = || shared.open_leaves(self.seat, node);
                due.inspect(|own| {
                    (own.store)(self.model, Standing { lower, ..standing }, best, &leaves())
                });
                standing
            }),
        };
        if let Some(Front { report, shown, .. }) = &mut self.front {
            let best = shown.map_or(standing, |earlier| standing.at_least(earlier));
            report(*shown.insert(best));
        }
    }

    /// Reports progress, and ends the work on a node whose bound, or the gap, allows it.
    pub fn review(&mut self, node: &Node<M>) -> Result<(), Exit> {
        if self.news.is_some() && self.budget.work() >= self.next_turn {
            let mut turn = self.turn();
            turn.hold(self.seat, Some(node));
            turn.stop.map_or(Ok(()), |end| Err(Exit::Stop(end)))?;
        }
        self.show(Some(node));
        let standing = self.standing(Some(node.bound));
        if node.bound.reaches(self.cutoff()) {
            return Err(Exit::Closed);
        }
        let is_good_enough = standing.lower.and(standing.upper).is_some()
            && standing.upper <= self.limits.good_enough;
        if standing.is_within(self.limits.gap) || is_good_enough {
            return Err(Exit::Stop(End::Gap));
        }
        if node.listing.as_ref().is_some_and(|listing| node.bound >= listing.list.ceiling) {
            return Err(Exit::Outgrown);
        }
        Ok(self.budget.spend(0)?)
    }
}
