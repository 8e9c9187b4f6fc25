//! Several searches in one run, of which only one gives the proof.

use std::io::{self, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use crate::certificate::SPOOL_BYTES;
use crate::engine::Standing;
use crate::run::{Run, Solved};

/// A search whose proof is held back.
pub struct Attempt {
    pub solved: Solved,
    proof: BufWriter<SpooledTempFile>,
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
        let mut proof = BufWriter::new(SpooledTempFile::new(SPOOL_BYTES));
        let solved = search(Run {
            settings: self.settings,
            watch: self.watch,
            limits: self.limits,
            proof: self.proof.is_some().then_some(&mut proof),
            report: &mut |now| (self.report)(view(now)),
        });
        Attempt { solved, proof }
    }

    /// Makes an attempt's proof that of the run.
    pub fn adopt(self, Attempt { mut solved, proof }: Attempt) -> Solved {
        let copy = |output: &mut dyn Write| {
            let mut proof = proof.into_inner()?;
            proof.rewind()?;
            io::copy(&mut proof, output).map(drop)
        };
        solved.outcome.recorded =
            solved.outcome.recorded.and_then(|()| self.proof.map_or(Ok(()), copy));
        solved
    }
}

impl Attempt {
    /// The better bound with its proof, the better solution, and the end of the later attempt.
    pub fn followed_by(self, later: Self) -> Self {
        let (first, second) = (&self.solved.outcome, &later.solved.outcome);
        let (standing, counts) =
            (combined(first.standing, second.standing), first.counts.followed_by(second.counts));
        let end = if standing.lower == standing.upper {
            crate::engine::End::Finished
        } else {
            second.end
        };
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
