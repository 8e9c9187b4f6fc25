//! Bounds that do not trust the LP, and the steps that prove them.
//!
//! For any multipliers `y` of the right signs, every solution satisfies
//! `scale * cost >= y.b + sum of (reduced cost * better end of the range)`, where the sum is over
//! the variables and over the blocks, each with a lower bound on its columns' reduced costs.

mod domain;
mod lagrangian;
mod multipliers;
mod recorder;

pub use domain::{AddedRow, Branch, Domain, Fixings, ProofNumber, Sides};
pub use lagrangian::{Bound, ColumnSet, DualProof, Lagrangian};
pub use multipliers::{Multipliers, scale_for};
pub use recorder::Recorder;
