//! The tree search: its start, the order of its nodes, and the workers who take them.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{Scope, ScopedJoinHandle};

use pickproof_pricing::{Budget, new_thread};

use super::bound::{self, Bound, Proof};
use super::branching::Decision;
use super::crew::Crew;
use super::domain::Domain;
use super::links::{Counts, End, Limits, Links, Outcome, Standing};
use super::model::Model;
use super::recorder::Recorder;
use super::replay::Earlier;
use super::search::{Exit, Front, Search, Setup, cutoff_for, upper_bound};
use super::shared::{News, Shared};
use super::tree::Node;
use super::turns::Turns;
use crate::lp::Backends;

/// The search dives into a child whose estimate is within this share of the gap.
const DIVING_SHARE: f64 = 0.15;

/// A node, and what became of it.
type Done<M> = (Node<M>, Result<Decision<M>, Exit>);

/// Solves a model. The LP is made only if the model's opening bound and first solution leave a gap.
pub fn solve<M: Model>(
    model: &mut M,
    backends: &Backends,
    limits: Limits,
    budget: &Budget,
    Links { proof, report, checkpoints, earlier }: Links<M>,
) -> Outcome<M::Solution> {
    let shape = Arc::new(model.shape());
    let tactics = model.tactics();
    let scale = bound::scale_for(&shape, tactics.resolution);
    let mut recorder = Recorder::new(proof, shape.rows.len());
    model.preamble().inspect(|line| recorder.write_line(line));
    let domain = Domain::whole(&shape);
    let proof = Arc::new(Proof::opening(model.opening(scale)));
    let bound =
        proof.lagrangian(&shape, &domain).expect("instance limits keep openings small").bound();
    let start = (!bound.reaches(None)).then(|| model.start(budget)).flatten();
    let incumbent = start.map(|solution| (model.solution_cost(&solution), solution));

    let upper = upper_bound(incumbent.as_ref(), limits);
    let cutoff = cutoff_for(&shape, limits, upper);
    if bound.reaches(cutoff) {
        recorder.leaf(0, &proof, false);
        return Outcome {
            end: End::Finished,
            standing: Standing { lower: cutoff, upper, nodes: 1, open_nodes: 0 },
            solution: costing(incumbent, upper),
            counts: Counts {
                nodes: 1,
                root_bound: cutoff,
                recording: recorder.spent,
                ..Counts::default()
            },
            recorded: recorder.finish(),
        };
    }

    let estimate = bound.to_f64();
    let root = Node { id: 0, depth: 0, domain, bound, proof, estimate, listing: None, start: None };
    let turns = Turns::new(Shared::new(recorder, limits.threads), limits.threads);
    let setup = Setup { turns: &turns, backends: *backends, limits, shape, tactics, scale };
    let budget = budget.fork().shown_on(turns.odometer(0));
    let mut first = Search::new(&setup, model, &budget);
    (first.incumbent, first.front) = (incumbent, Some(Front { report, checkpoints, shown: None }));
    let counts = first.lead(root, earlier);

    let (shape, mut shared) = (setup.shape, turns.into_inner());
    let (upper, open_nodes) = (upper_bound(shared.incumbent.as_ref(), limits), shared.queue.len());
    let cutoff = cutoff_for(&shape, limits, upper);
    while let Some(open) = shared.queue.pop() {
        shared.abandon(&open);
    }
    let lower = shared.abandoned.and_then(Bound::cost).into_iter().chain(cutoff).min();
    let closed = shared.abandoned.is_none_or(|bound| bound.reaches(cutoff));
    Outcome {
        end: if closed { End::Finished } else { shared.stop.unwrap_or(End::Stalled) },
        standing: Standing { lower, upper, nodes: counts.nodes, open_nodes },
        solution: costing(shared.incumbent, upper),
        counts: Counts { recording: shared.recorder.spent, ..counts },
        recorded: shared.recorder.finish(),
    }
}

fn costing<S>(incumbent: Option<(i64, S)>, upper: Option<i64>) -> Option<S> {
    incumbent.filter(|(cost, _)| Some(*cost) == upper).map(|(_, solution)| solution)
}

impl<M: Model> Search<'_, '_, M> {
    /// Works alone, with all threads inside the node, until there are nodes for others.
    fn lead(mut self, root: Node<M>, earlier: Option<Earlier>) -> Counts {
        let known =
            self.incumbent.iter().flat_map(|(_, solution)| self.model.solution_columns(solution));
        let known = known.map(|column| self.columns.insert(column)).collect();
        self.master.add_columns(self.model, known);
        self.crew = Crew::new(self.limits.threads);
        match earlier {
            Some(earlier) => self.replay(root, earlier),
            None => self.turn().queue.push(root),
        }
        let mut next = self.pick(None);
        while let Some(node) =
            next.take_if(|_| self.limits.threads == 1 || self.elsewhere.open == 0)
        {
            next = self.step(node);
        }
        if next.is_none() {
            return self.counted();
        }
        (self.crew, self.news) = (Crew::new(1), Some(News::default()));
        std::thread::scope(|scope| {
            let _presence = self.setup.turns.presence();
            let others =
                Vec::from_iter((1..self.limits.threads).filter_map(|seat| self.hire(scope, seat)));
            let mut turn = self.turn();
            let waiting = turn.queue.len();
            turn.call(waiting);
            drop(turn);
            let own = self.serve(next);
            let counts = others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| resume_unwind(panic)));
            counts.fold(own, Counts::followed_by)
        })
    }

    /// Starts a worker who knows what this one does, unless the system refuses a thread.
    fn hire<'s>(
        &mut self,
        scope: &'s Scope<'s, '_>,
        seat: usize,
    ) -> Option<ScopedJoinHandle<'s, Counts>>
    where
        Self: 's,
    {
        let (setup, mut model) = (self.setup, self.model.fork(seat as u64));
        let budget = self.budget.fork().shown_on(setup.turns.odometer(seat));
        let pools = (self.columns.clone(), self.cuts.clone(), self.pseudo_costs.clone());
        let past = (self.heuristic_work, self.first_new_node, self.incumbent.clone());
        let work = move || {
            let _presence = setup.turns.presence();
            let mut other = Search::new(setup, &mut model, &budget);
            (other.columns, other.cuts, other.pseudo_costs) = pools;
            (other.heuristic_work, other.first_new_node, other.incumbent) = past;
            (other.seat, other.news) = (seat, Some(News::default()));
            other.serve(None)
        };
        let thread = new_thread().spawn_scoped(scope, work);
        let thread = thread
            .inspect_err(|cause| log::warn!("a thread could not be started: {cause}"))
            .ok()?;
        let mut turn = self.turn();
        turn.admit(seat);
        turn.open_inbox(seat);
        Some(thread)
    }

    /// Works on a node, and on those that follow, until all workers are at rest.
    fn serve(&mut self, mut next: Option<Node<M>>) -> Counts {
        loop {
            next = match next {
                Some(node) => self.step(node),
                None if self.setup.turns.await_call(self.seat, || self.show(None)) => {
                    self.pick(None)
                }
                None => return self.counted(),
            };
        }
    }

    pub fn counted(&self) -> Counts {
        Counts {
            lp_solves: self.counts.lp_solves + self.master.solves,
            lp_iterations: self.counts.lp_iterations + self.master.iterations,
            ..self.counts
        }
    }

    /// Works on a node. Returns the next one, or else goes to rest.
    fn step(&mut self, mut node: Node<M>) -> Option<Node<M>> {
        let mut result = self.process(&mut node);
        if let Err(Exit::Stalled) = result {
            // A warm start can leave an LP solver with a wrong basis, which it then calls optimal.
            self.master.start_afresh(self.model);
            result = self.process(&mut node);
        }
        if matches!(result, Err(Exit::Stalled)) && self.shape.blocks.is_empty() {
            result = self.exhaust(&mut node);
        }
        if node.id == 0 {
            self.counts.root_bound = self.standing(Some(node.bound)).lower;
        }
        if matches!(result, Ok(_) | Err(Exit::Outgrown)) {
            node.start = Some(Arc::new(self.master.snapshot()));
        }
        self.pick(Some((node, result)))
    }

    /// In one turn, hands in what became of a node, and takes the next one or goes to rest.
    fn pick(&mut self, done: Option<Done<M>>) -> Option<Node<M>> {
        let (mut turn, mut next) = (self.turn(), None);
        match done {
            Some((node, Ok(decision))) => next = self.split(&mut turn, node, decision),
            Some((node, Err(Exit::Closed))) => turn.recorder.leaf(node.id, &node.proof, false),
            Some((node, Err(Exit::Outgrown))) => turn.queue.push(node),
            Some((node, Err(Exit::Stalled))) => turn.abandon(&node),
            Some((node, Err(Exit::Stop(end)))) => {
                turn.queue.push(node);
                turn.stop.get_or_insert(end);
            }
            None => {}
        }
        while let Some(beaten) = turn.queue.pop_beaten(self.cutoff()) {
            turn.recorder.leaf(beaten.id, &beaten.proof, false);
        }
        if turn.stop.is_some() || turn.is_over() {
            next.take().into_iter().for_each(|child| turn.queue.push(child));
        } else {
            next = next.or_else(|| turn.queue.pop());
            let waiting = turn.queue.len();
            turn.call(waiting);
        }
        turn.hold(self.seat, next.as_ref());
        turn.count_nodes(self.seat, self.counts.nodes + u64::from(next.is_some()));
        self.elsewhere = turn.seen_from(self.seat);
        if next.is_none() {
            turn.rest();
        }
        next
    }

    /// Queues two children, but returns the better one if it is worth diving into: that reuses
    /// the LP and finds solutions early.
    fn split(
        &self,
        shared: &mut Shared<M>,
        node: Node<M>,
        Decision { branch, estimates }: Decision<M>,
    ) -> Option<Node<M>> {
        let ids = [shared.next_node, shared.next_node + 1];
        shared.next_node += 2;
        shared.recorder.branch(node.id, &branch, ids);
        let mut children = [0, 1].map(|side| node.child(ids[side], &branch, side, estimates[side]));
        children.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        let [better, worse] = children;
        shared.queue.push(Node { start: node.start.clone(), ..worse });
        let lower = shared
            .queue
            .least_bound()
            .map_or(better.bound, |least| least.min(better.bound))
            .to_f64();
        if self.horizon(&better).is_none_or(|horizon| {
            better.estimate - lower <= DIVING_SHARE * (horizon as f64 - lower)
        }) {
            return Some(better);
        }
        shared.queue.push(Node { start: node.start, ..better });
        None
    }
}
