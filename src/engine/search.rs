//! The tree search: its state, its limits, and the order of its nodes.

use std::io::{self, Write};
use std::rc::Rc;

use pickproof_pricing::{Budget, Stopped};

use super::bound::{self, Bound, Proof};
use super::branching::PseudoCosts;
use super::column_pool::ColumnPool;
use super::cutting::CutPool;
use super::diving::HeuristicWork;
use super::domain::Domain;
use super::enumeration::Memory;
use super::master::Master;
use super::model::{Model, Shape, Tactics};
use super::recorder::Recorder;
use super::replay::Earlier;
use super::tree::{Node, Queue};
use crate::lp::Backends;

/// The search dives into a child whose estimate is within this share of the gap.
const DIVING_SHARE: f64 = 0.15;

/// The limits that do not depend on the clock.
#[derive(Clone, Copy)]
pub struct Limits {
    pub nodes: Option<u64>,
    /// Stop once `(upper - lower) / upper` is at most this.
    pub gap: f64,
    /// Look only for solutions that cost less.
    pub cutoff: Option<i64>,
    /// The cost of a solution that is held elsewhere. It counts as an upper bound.
    pub known: Option<i64>,
    /// Stop at a solution that costs at most this.
    pub good_enough: Option<i64>,
    /// For whoever makes the budget.
    pub most_work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nodes: None,
            gap: 0.0,
            cutoff: None,
            known: None,
            good_enough: None,
            most_work: u64::MAX,
        }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Finished,
    Budget,
    NodeLimit,
    Gap,
    /// Some node could be neither closed nor split, because the LP failed or was too inexact, or
    /// because the model is a relaxation.
    Stalled,
}

/// The bounds at some time, in cost units.
#[derive(Clone, Copy)]
pub struct Standing {
    /// `None` if there is no solution.
    pub lower: Option<i64>,
    pub upper: Option<i64>,
    pub nodes: u64,
    pub open_nodes: usize,
}

/// How much the search did.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub nodes: u64,
    pub lp_solves: u64,
    pub lp_iterations: u64,
    pub pricing_rounds: u64,
    pub columns: u64,
    pub cuts: u64,
    pub enumerated_columns: u64,
    /// The bound when the root was left.
    pub root_bound: Option<i64>,
}

impl Counts {
    /// The counts of two searches together.
    pub fn followed_by(self, later: Self) -> Self {
        Self {
            nodes: self.nodes + later.nodes,
            lp_solves: self.lp_solves + later.lp_solves,
            lp_iterations: self.lp_iterations + later.lp_iterations,
            pricing_rounds: self.pricing_rounds + later.pricing_rounds,
            columns: self.columns + later.columns,
            cuts: self.cuts + later.cuts,
            enumerated_columns: self.enumerated_columns.max(later.enumerated_columns),
            root_bound: self.root_bound,
        }
    }
}

pub struct Outcome<S> {
    pub end: End,
    pub standing: Standing,
    /// `None` too if the known solution is better.
    pub solution: Option<S>,
    pub counts: Counts,
    /// Whether the whole proof was written.
    pub recorded: io::Result<()>,
}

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

/// Takes the bounds, the incumbent, and the steps that would complete the proof so far.
type Store<'a, M> = &'a dyn Fn(&M, Standing, Option<&(i64, <M as Model>::Solution)>, &[u8]);

/// Asks for the state of a search that goes on.
pub struct Checkpoints<'a, M: Model> {
    pub is_due: &'a dyn Fn() -> bool,
    pub store: Store<'a, M>,
}

/// How a search meets the outside.
pub struct Links<'a, M: Model> {
    /// Takes the steps of the proof.
    pub proof: Option<&'a mut dyn Write>,
    pub report: &'a mut dyn FnMut(Standing),
    pub checkpoints: Option<Checkpoints<'a, M>>,
    pub earlier: Option<Earlier<'a>>,
}

pub struct Search<'a, M: Model> {
    pub model: &'a mut M,
    pub budget: &'a Budget<'a>,
    pub limits: Limits,
    pub shape: Rc<Shape>,
    pub tactics: Tactics,
    pub scale: i64,
    pub master: Master<'a, M>,
    pub columns: ColumnPool<M::Column>,
    pub cuts: CutPool<M>,
    pub pseudo_costs: PseudoCosts<M>,
    pub heuristic_work: HeuristicWork,
    pub memory: Memory,
    pub recorder: Recorder<'a>,
    pub counts: Counts,
    pub next_node: u64,
    /// The nodes before this one, but for the root, come from an earlier search.
    pub first_new_node: u64,
    queue: Queue<M>,
    /// The least bound of the nodes that were given up.
    abandoned: Option<Bound>,
    pub incumbent: Option<(i64, M::Solution)>,
    checkpoints: Option<Checkpoints<'a, M>>,
    report: &'a mut dyn FnMut(Standing),
}

/// Solves a model. The LP is made only if the
/// model's opening bound and first solution leave a gap.
pub fn solve<'a, M: Model>(
    model: &'a mut M,
    backends: &Backends<'a>,
    limits: Limits,
    budget: &'a Budget<'a>,
    Links { proof, report, checkpoints, earlier }: Links<'a, M>,
) -> Outcome<M::Solution> {
    let shape = Rc::new(model.shape());
    let tactics = model.tactics();
    let scale = bound::scale_for(&shape, tactics.resolution);
    let mut recorder = Recorder::new(proof, shape.rows.len());
    model.preamble().inspect(|line| recorder.write_line(line));
    let domain = Domain::whole(&shape);
    let proof = Rc::new(Proof::opening(model.opening(scale)));
    let bound =
        proof.lagrangian(&shape, &domain).expect("instance limits keep openings small").bound();
    let start = (!bound.reaches(None)).then(|| model.start(budget)).flatten();
    let incumbent = start.map(|solution| (model.solution_cost(&solution), solution));

    let upper = upper_bound(&incumbent, limits);
    let cutoff = cutoff_for(&shape, limits, upper);
    if bound.reaches(cutoff) {
        recorder.leaf(0, &proof, false);
        return Outcome {
            end: End::Finished,
            standing: Standing { lower: cutoff, upper, nodes: 1, open_nodes: 0 },
            solution: costing(incumbent, upper),
            counts: Counts { nodes: 1, root_bound: cutoff, ..Counts::default() },
            recorded: recorder.finish(),
        };
    }

    let search = Search {
        master: Master::new(model, Rc::clone(&shape), backends),
        model,
        budget,
        limits,
        shape,
        tactics,
        scale,
        columns: ColumnPool::new(tactics.keeps_columns),
        cuts: CutPool::new(),
        pseudo_costs: PseudoCosts::new(),
        heuristic_work: HeuristicWork::default(),
        memory: Memory::default(),
        recorder,
        counts: Counts::default(),
        next_node: 1,
        first_new_node: 1,
        checkpoints,
        queue: Queue::new(),
        abandoned: None,
        incumbent,
        report,
    };
    let estimate = bound.to_f64();
    let root = Node { id: 0, depth: 0, domain, bound, proof, estimate, listing: None, start: None };
    search.run(root, earlier)
}

fn upper_bound<S>(incumbent: &Option<(i64, S)>, limits: Limits) -> Option<i64> {
    incumbent.iter().map(|(cost, _)| *cost).chain(limits.known).min()
}

fn costing<S>(incumbent: Option<(i64, S)>, upper: Option<i64>) -> Option<S> {
    incumbent.filter(|(cost, _)| Some(*cost) == upper).map(|(_, solution)| solution)
}

/// The bound that closes a node: the incumbent's cost less the model's tolerance, or the limit.
fn cutoff_for(shape: &Shape, limits: Limits, upper: Option<i64>) -> Option<i64> {
    let own = upper.map(|cost| cost - (shape.tolerance * cost.abs() as f64) as i64);
    own.into_iter().chain(limits.cutoff).min()
}

impl<M: Model> Search<'_, M> {
    fn run(mut self, root: Node<M>, earlier: Option<Earlier>) -> Outcome<M::Solution> {
        let known =
            self.incumbent.iter().flat_map(|(_, solution)| self.model.solution_columns(solution));
        let known = known.map(|column| self.columns.insert(column)).collect();
        self.master.add_columns(self.model, known);

        match earlier {
            Some(earlier) => self.replay(root, earlier),
            None => self.queue.push(root),
        }
        let (mut next, mut stop) = (None, None);
        while let Some(mut node) = next.take().or_else(|| self.queue.pop()) {
            let mut result = self.process(&mut node);
            if let Err(Exit::Stalled) = result {
                // A warm start can leave an LP solver with a wrong basis, which it then calls optimal.
                self.master.start_afresh(self.model);
                result = self.process(&mut node);
            }
            if node.id == 0 {
                self.counts.root_bound = self.standing(Some(node.bound)).lower;
            }
            match result {
                Ok(children) => next = self.place(children),
                Err(Exit::Closed) => self.recorder.leaf(node.id, &node.proof, false),
                Err(Exit::Outgrown) => {
                    node.start = Some(Rc::new(self.master.snapshot()));
                    self.queue.push(node);
                }
                Err(Exit::Stalled) => self.abandon(&node),
                Err(Exit::Stop(end)) => {
                    self.queue.push(node);
                    stop = Some(end);
                }
            }
            while let Some(beaten) = self.queue.pop_beaten(self.cutoff()) {
                self.recorder.leaf(beaten.id, &beaten.proof, false);
            }
            if stop.is_some() {
                break;
            }
        }

        let standing = self.standing(None);
        while let Some(open) = self.queue.pop() {
            self.abandon(&open);
        }
        let closed = self.abandoned.is_none_or(|bound| bound.reaches(self.cutoff()));
        let (lp_solves, lp_iterations) = (self.master.solves, self.master.iterations);
        Outcome {
            end: if closed { End::Finished } else { stop.unwrap_or(End::Stalled) },
            standing,
            solution: costing(self.incumbent, standing.upper),
            counts: Counts { lp_solves, lp_iterations, ..self.counts },
            recorded: self.recorder.finish(),
        }
    }

    /// Closes a node if its bound allows, and queues it otherwise.
    pub fn enqueue(&mut self, node: Node<M>) {
        match node.bound.reaches(self.cutoff()) {
            true => self.recorder.leaf(node.id, &node.proof, false),
            false => self.queue.push(node),
        }
    }

    fn abandon(&mut self, node: &Node<M>) {
        self.recorder.leaf(node.id, &node.proof, true);
        self.abandoned = self.abandoned.into_iter().chain([node.bound]).min();
    }

    /// Queues two children, but returns the better one if it is worth diving into: that reuses
    /// the LP and finds solutions early.
    fn place(&mut self, mut children: [Node<M>; 2]) -> Option<Node<M>> {
        children.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        let [mut better, mut worse] = children;
        let start = Rc::new(self.master.snapshot());
        worse.start = Some(Rc::clone(&start));
        self.queue.push(worse);
        let lower =
            self.queue.least_bound().map_or(better.bound, |least| least.min(better.bound)).to_f64();

        if self.horizon(&better).is_none_or(|horizon| {
            better.estimate - lower <= DIVING_SHARE * (horizon as f64 - lower)
        }) {
            return Some(better);
        }
        better.start = Some(start);
        self.queue.push(better);
        None
    }

    fn upper(&self) -> Option<i64> {
        upper_bound(&self.incumbent, self.limits)
    }

    /// The bound that closes a node.
    pub fn cutoff(&self) -> Option<i64> {
        cutoff_for(&self.shape, self.limits, self.upper())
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
            for column in self.model.solution_columns(&solution) {
                self.columns.insert(column);
            }
            self.incumbent = Some((cost, solution));
            self.heuristic_work.last_success = self.budget.work();
        }
    }

    /// The global bounds, given that of the node in hand.
    fn standing(&self, current: Option<Bound>) -> Standing {
        let upper = self.upper();
        let least = [current, self.queue.least_bound(), self.abandoned].into_iter().flatten().min();
        let lower = least.and_then(Bound::cost).into_iter().chain(self.cutoff()).min();
        let open_nodes = self.queue.len() + usize::from(current.is_some());
        Standing { lower, upper, nodes: self.counts.nodes, open_nodes }
    }

    /// Reports progress, and ends the work on a node whose bound, or the gap, allows it.
    pub fn review(&mut self, node: &Node<M>) -> Result<(), Exit> {
        let standing = self.standing(Some(node.bound));
        if let Some(checkpoints) = self.checkpoints.as_ref().filter(|own| (own.is_due)()) {
            let leaves = self.recorder.open_leaves(self.queue.iter().chain([node]));
            (checkpoints.store)(self.model, standing, self.incumbent.as_ref(), &leaves);
        }
        (self.report)(standing);
        if node.bound.reaches(self.cutoff()) {
            return Err(Exit::Closed);
        }
        if let (Some(lower), Some(upper)) = (standing.lower, standing.upper)
            && ((upper - lower) as f64 <= self.limits.gap * upper.abs() as f64
                || Some(upper) <= self.limits.good_enough)
        {
            return Err(Exit::Stop(End::Gap));
        }
        if node.listing.as_ref().is_some_and(|listing| node.bound >= listing.list.ceiling) {
            return Err(Exit::Outgrown);
        }
        Ok(self.budget.spend(0)?)
    }
}
