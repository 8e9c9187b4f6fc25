//! Several searches in one run, of which only one gives the proof.

use std::io;
use std::rc::Rc;

use pickproof_engine::{
    Counts, Failure, Limits, MasterProblem, Outcome, Plugins, SearchBounds, Termination,
};
use pickproof_instances::solution::Solution;

use super::context::{Run, Solved};
use super::proof_buffer::ProofBuffer;

/// A search whose proof is held back.
pub struct Attempt {
    pub solved: Solved,
    pub proof: Rc<ProofBuffer>,
}

/// Asks for a solution below a cutoff, or else a proof that there is none.
pub struct CutoffSearch {
    pub cutoff: i64,
    /// A solution that costs at most this ends the search.
    pub good_enough: i64,
    pub most_work: u64,
}

/// Repeats a sweep over searches, each time with three times the work, until it names an end.
pub fn with_growing_work(
    mut work: u64,
    mut sweep: impl FnMut(u64) -> Option<Termination>,
) -> Termination {
    loop {
        if let Some(end) = sweep(work) {
            return end;
        }
        work = work.saturating_mul(3);
    }
}

/// What the searches of a run over thresholds add up to.
pub struct Searches {
    pub counts: Counts,
    certified: bool,
    failure: Option<Failure>,
}

impl Searches {
    pub fn new() -> Self {
        Self { counts: Counts::default(), certified: true, failure: None }
    }

    pub fn add<S>(&mut self, outcome: &mut Outcome<S>) {
        self.counts = self.counts.followed_by(outcome.counts);
        self.certified &= outcome.certified;
        self.failure = self.failure.take().or(outcome.failure.take());
    }

    /// The end of the run, if a search has failed.
    pub fn failed(&self) -> Option<Termination> {
        self.failure.as_ref().map(|_| Termination::Failed)
    }

    pub fn outcome(
        self,
        end: Termination,
        bounds: SearchBounds,
        solution: Option<Solution>,
        recorded: io::Result<()>,
    ) -> Outcome<Solution> {
        let Self { counts, certified, failure } = self;
        Outcome { end, bounds, solution, counts, recorded, certified, failure }
    }
}

/// The bounds of two searches together.
pub fn combined(earlier: SearchBounds, later: SearchBounds) -> SearchBounds {
    SearchBounds { nodes: earlier.nodes + later.nodes, ..later.at_least(earlier) }
}

impl Run<'_> {
    /// Runs a search. `view` turns its reports of progress into those of the run.
    pub fn attempt(
        &mut self,
        view: impl Fn(SearchBounds) -> SearchBounds,
        search: impl FnOnce(Run) -> Solved,
    ) -> Attempt {
        let (solved, proof) = self.apart(view, search);
        Attempt { solved, proof }
    }

    /// Runs a search whose bounds are not those of the run, which stay at `bounds`.
    pub fn search_below<M: MasterProblem>(
        &mut self,
        problem: &mut M,
        plugins: Plugins<M>,
        bounds: SearchBounds,
        CutoffSearch { cutoff, good_enough, most_work }: CutoffSearch,
    ) -> (Outcome<M::Solution>, Rc<ProofBuffer>) {
        let (cutoff, good_enough) = (Some(cutoff), Some(good_enough));
        let limits =
            Limits { cutoff, known: None, good_enough, most_work, gap: 0.0, ..self.limits };
        let view = |now: SearchBounds| SearchBounds {
            nodes: bounds.nodes + now.nodes,
            open_nodes: now.open_nodes,
            ..bounds
        };
        self.apart(view, |run| Run { limits, ..run }.engine(problem, plugins, None, None))
    }

    /// Why a series of searches must end before the bounds meet, if it must.
    pub fn limit_reached(&self, bounds: SearchBounds) -> Option<Termination> {
        let is_close = self.limits.gap > 0.0 && bounds.is_within(self.limits.gap);
        is_close
            .then_some(Termination::Gap)
            .or_else(|| self.resources.must_stop().then_some(Termination::Budget))
    }

    fn apart<T>(
        &mut self,
        view: impl Fn(SearchBounds) -> SearchBounds,
        search: impl FnOnce(Run) -> T,
    ) -> (T, Rc<ProofBuffer>) {
        let steps = Rc::new(ProofBuffer::new());
        let Self { settings, resources, limits, best_so_far, start, earlier, formulation, .. } =
            *self;
        let (proof, report) = (self.proof.and(Some(&*steps)), &mut |now| (self.report)(view(now)));
        let result = search(Run {
            settings,
            resources,
            limits,
            best_so_far,
            start,
            earlier,
            formulation,
            preamble: None,
            proof,
            report,
        });
        (result, steps)
    }

    /// Makes an attempt's proof that of the run.
    pub fn adopt(self, Attempt { mut solved, proof }: Attempt) -> Solved {
        solved.outcome.recorded = solved.outcome.recorded.and_then(|()| self.write_proof(&proof));
        solved
    }
}

impl Attempt {
    /// The better bound with its proof, the better solution, and the end of the later attempt.
    pub fn followed_by(self, later: Self) -> Self {
        let (first, second) = (&self.solved.outcome, &later.solved.outcome);
        let (bounds, counts) =
            (combined(first.bounds, second.bounds), first.counts.followed_by(second.counts));
        let end = if bounds.lower == bounds.upper { Termination::Finished } else { second.end };
        let (mut best, other) =
            if second.bounds.lower == bounds.lower { (later, self) } else { (self, later) };
        let outcome = &mut best.solved.outcome;
        if outcome.bounds.upper != bounds.upper {
            outcome.solution = other.solved.outcome.solution;
        }
        outcome.certified &= other.solved.outcome.certified;
        outcome.failure = outcome.failure.take().or(other.solved.outcome.failure);
        (outcome.bounds, outcome.counts, outcome.end) = (bounds, counts, end);
        best
    }
}
