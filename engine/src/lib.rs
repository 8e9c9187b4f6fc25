//! Branch-cut-and-price for any [`MasterProblem`], with a proof of its bound. This crate is internal
//! to pickproof, and knows nothing of its problems.
//!
//! A master problem states the mathematics. Its pricer, separators, brancher and heuristics are
//! values, which [`Plugins`] collects and [`solve`] calls. The LP only suggests duals and points.
//! Bounds are computed from the duals in integers, and only such bounds close a node. Every choice
//! depends on counted work, never on the clock, so a run repeats exactly, also on several threads.

mod bounds;
mod branching;
mod colgen;
mod cuts;
#[cfg(any(test, feature = "testing"))]
pub mod faults;
#[expect(missing_docs, reason = "most names are those of any LP solver's interface")]
#[expect(clippy::new_without_default, reason = "`new` starts a solver")]
pub mod lp;
mod master;
mod model;
mod outcome;
#[cfg(test)]
mod tests;
mod threads;
mod timers;
mod tree;

pub use bounds::scale_for;
pub use model::*;
pub use outcome::{Counts, Limits, Outcome, SearchBounds, Termination};
pub use timers::PhaseTimes;
pub use tree::{Checkpoints, Job, ResumedProof, SearchIo, solve};
