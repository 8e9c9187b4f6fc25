//! Several searches in one run, of which only one gives the proof.

use std::rc::Rc;

use crate::engine::{End, Limits, Model, Outcome, Standing};
use crate::run::{Run, Solved};
use crate::spool::Spool;

/// A search whose proof is held back.
pub struct Attempt {
    pub solved: Solved,
    pub proof: Rc<Spool>,
}

/// Asks for a solution below a cutoff, or else a proof that there is none.
pub struct Question {
    pub cutoff: i64,
    /// A solution that costs at most this ends the search.
    pub good_enough: i64,
    pub most_work: u64,
}

/// Repeats a sweep over questions, each time with three times the work, until it names an end.
pub fn with_growing_work(mut work: u64, mut sweep: impl FnMut(u64) -> Option<End>) -> End {
    loop {
        if let Some(end) = sweep(work) {
            return end;
        }
        work = work.saturating_mul(3);
    }
}

/// The bounds of two searches together.
pub fn combined(earlier: Standing, later: Standing) -> Standing {
    Standing { nodes: earlier.nodes + later.nodes, ..later.at_least(earlier) }
}

impl Run<'_> {
    /// Runs a search. `view` turns its reports of progress into those of the run.
    pub fn attempt(
        &mut self,
        view: impl Fn(Standing) -> Standing,
        search: impl FnOnce(Run) -> Solved,
    ) -> Attempt {
        let (solved, proof) = self.apart(view, search);
        Attempt { solved, proof }
    }

    /// Answers a question whose bounds are not those of the run, which stay at `standing`.
    pub fn ask<M: Model>(
        &mut self,
        model: &mut M,
        standing: Standing,
        Question { cutoff, good_enough, most_work }: Question,
    ) -> (Outcome<M::Solution>, Rc<Spool>) {
        let (cutoff, good_enough) = (Some(cutoff), Some(good_enough));
        let limits =
            Limits { cutoff, known: None, good_enough, most_work, gap: 0.0, ..self.limits };
        let view = |now: Standing| Standing {
            nodes: standing.nodes + now.nodes,
            open_nodes: now.open_nodes,
            ..standing
        };
        self.apart(view, |run| Run { limits, ..run }.engine(model))
    }

    /// Why a series of questions must end before the bounds meet, if it must.
    pub fn limit_reached(&self, standing: Standing) -> Option<End> {
        let is_close = self.limits.gap > 0.0 && standing.is_within(self.limits.gap);
        is_close.then_some(End::Gap).or_else(|| self.watch.must_stop().then_some(End::Budget))
    }

    fn apart<T>(
        &mut self,
        view: impl Fn(Standing) -> Standing,
        search: impl FnOnce(Run) -> T,
    ) -> (T, Rc<Spool>) {
        let steps = Rc::new(Spool::new());
        let Self { settings, watch, limits, ledger, start, earlier, formulation, .. } = *self;
        let (proof, report) = (self.proof.and(Some(&*steps)), &mut |now| (self.report)(view(now)));
        let result = search(Run {
            settings,
            watch,
            limits,
            ledger,
            start,
            earlier,
            formulation,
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
        let (standing, counts) =
            (combined(first.standing, second.standing), first.counts.followed_by(second.counts));
        let end = if standing.lower == standing.upper { End::Finished } else { second.end };
        let (mut best, other) =
            if second.standing.lower == standing.lower { (later, self) } else { (self, later) };
        let outcome = &mut best.solved.outcome;
        if outcome.standing.upper != standing.upper {
            outcome.solution = other.solved.outcome.solution;
        }
        (outcome.standing, outcome.counts, outcome.end) = (standing, counts, end);
        best
    }
}
