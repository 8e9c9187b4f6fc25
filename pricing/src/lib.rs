//! Route state spaces and pricing algorithms.
//!
//! - [`route`] finds one tour and its walk.
//! - [`lanes`] gives the tour lengths of many similar batches at once.
//! - [`batch`] searches for the batches of least reduced cost.

pub mod batch;
mod budget;
pub mod lanes;
pub mod route;
#[cfg(test)]
mod testing;

pub use budget::{Budget, Stopped};
