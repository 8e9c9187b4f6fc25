//! Route state spaces and pricing algorithms.
//!
//! - [`route`] finds one tour and its walk.
//! - [`lanes`] gives the tour lengths of many similar batches at once.
//! - [`batch`] searches for the batches of least reduced cost.
//! - [`scattered`] finds the best tour when visits earn prizes.
//! - [`storage`] finds the best tour with a given number of stops.
//! - [`packing`] searches for the bins of least reduced cost.
//! - [`schedule`] gives batches with due times to pickers.
//! - [`network`] solves flow and transportation problems.

pub mod batch;
mod bits;
mod dual_feasible;
pub mod lanes;
pub mod network;
pub mod packing;
pub mod route;
pub mod scattered;
pub mod schedule;
pub mod storage;
#[cfg(test)]
mod testing;

pub use dual_feasible::DualFeasibleFunction;
