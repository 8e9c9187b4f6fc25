//! What surrounds the engine in one run: limits, the best results so far, checkpoints, and runs of
//! several searches.

mod attempt;
mod best_so_far;
pub mod certificate;
mod context;
mod limits;
mod proof_buffer;

pub use attempt::{CutoffSearch, Searches, combined, with_growing_work};
pub use best_so_far::BestSoFar;
pub use context::{Run, Solved, ToSolution};
pub use limits::{ResourceLimits, StopReason};
pub use proof_buffer::ProofBuffer;
