//! How a search meets its caller.

use std::io::{BufRead, Write};

use pickproof_budget::Budget;

use crate::model::MasterProblem;
use crate::outcome::SearchBounds;

type Store<'a, M> =
    &'a dyn Fn(&M, SearchBounds, Option<&(i64, <M as MasterProblem>::Solution)>, &[u8]);

/// Asks for the state of a search that goes on.
pub struct Checkpoints<'a, M: MasterProblem> {
    /// Asked with each report.
    pub is_due: &'a dyn Fn() -> bool,
    /// Takes the bounds, the incumbent, and the steps that would complete the proof so far.
    pub store: Store<'a, M>,
}

/// Work that needs a budget.
pub type Job<'a> = dyn FnMut(&Budget) + 'a;

/// A proof that the checker has accepted, with at least one branch.
pub struct ResumedProof<'a> {
    /// One on each line.
    pub steps: &'a mut dyn BufRead,
    /// The bound that it proves.
    pub lower: i64,
    /// Runs the rebuilding of the tree, with a budget of its own.
    pub off_the_clock: &'a dyn Fn(&mut Job),
}

/// What a search reads and writes.
pub struct SearchIo<'a, M: MasterProblem> {
    /// Takes the steps of the proof.
    pub proof: Option<&'a mut (dyn Write + Send)>,
    /// Called after each round of pricing.
    pub report: &'a mut dyn FnMut(SearchBounds),
    /// For a search that is to survive a kill.
    pub checkpoints: Option<Checkpoints<'a, M>>,
    /// The proof to go on from.
    pub resumed: Option<ResumedProof<'a>>,
}
