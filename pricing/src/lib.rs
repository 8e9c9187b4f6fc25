//! Route state spaces and pricing algorithms.
//!
//! - [`route`] finds one tour and its walk.
//! - [`lanes`] gives the tour lengths of many similar batches at once.
//! - [`batch`] searches for the batches of least reduced cost.
//! - [`scattered`] finds the best tour when visits earn prizes.
//! - [`network`] solves flow and transportation problems.

pub mod batch;
mod budget;
pub mod lanes;
pub mod network;
pub mod route;
pub mod scattered;
#[cfg(test)]
mod testing;

pub use budget::{Budget, Stopped};
