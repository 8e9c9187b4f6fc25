//! Several searches in one run, of which only one gives the proof.

use std::io::{self, Write};

use crate::engine::{End, Standing};
use crate::run::{Run, Solved};
use crate::spool::Spool;

/// A search whose proof is held back.
pub struct Attempt {
    pub solved: Solved,
    proof: Spool,
}

/// The better of two lower bounds, where `None` is infinite.
fn higher(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    Some(a?.max(b?))
}

/// The bounds of two searches together.
pub fn combined(earlier: Standing, later: Standing) -> Standing {
    Standing {
        lower: higher(earlier.lower, later.lower),
        upper: earlier.upper.into_iter().chain(later.upper).min(),
        nodes: earlier.nodes + later.nodes,
        ..later
    }
}

impl Run<'_> {
    /// Runs a search. `view` turns its reports of progress into those of the run.
    pub fn attempt(
        &mut self,
        view: impl Fn(Standing) -> Standing,
        search: impl FnOnce(Run) -> Solved,
    ) -> Attempt {
        let mut proof = Spool::new();
        let solved = search(Run {
            settings: self.settings,
            watch: self.watch,
            limits: self.limits,
            proof: self.proof.is_some().then_some(proof.writer()),
            report: &mut |now| (self.report)(view(now)),
        });
        Attempt { solved, proof }
    }

    /// Makes an attempt's proof that of the run.
    pub fn adopt(self, attempt: Attempt) -> Solved {
        match self.proof {
            Some(output) => attempt.write_proof(output),
            None => attempt.solved,
        }
    }
}

impl Attempt {
    /// Copies the proof, and notes any failure in the outcome.
    pub fn write_proof(self, output: &mut dyn Write) -> Solved {
        let Self { mut solved, proof } = self;
        let copy = |()| io::copy(&mut proof.into_reader()?, output).map(drop);
        solved.outcome.recorded = solved.outcome.recorded.and_then(copy);
        solved
    }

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
