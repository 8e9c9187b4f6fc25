//! Several searches in one run, of which only one gives the proof.

use std::rc::Rc;

use crate::engine::{End, Standing};
use crate::run::{Run, Solved};
use crate::spool::Spool;

/// A search whose proof is held back.
pub struct Attempt {
    pub solved: Solved,
    pub proof: Rc<Spool>,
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
        let proof = Rc::new(Spool::new());
        let Self { settings, watch, limits, ledger, start, earlier, formulation, .. } = *self;
        let (own, report) = (self.proof.and(Some(&*proof)), &mut |now| (self.report)(view(now)));
        let solved = search(Run {
            settings,
            watch,
            limits,
            ledger,
            start,
            earlier,
            formulation,
            proof: own,
            report,
        });
        Attempt { solved, proof }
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
