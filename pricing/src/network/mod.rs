//! Network algorithms for Benders subproblems.
//!
//! They work on floats and only suggest duals, from which cuts are then built exactly. With whole
//! capacities and demands their flows are whole, and exact.

mod min_cost_flow;
#[cfg(test)]
mod tests;
mod transport;

pub use min_cost_flow::{FlowOutcome, Network};
pub use transport::{Transport, TransportSolution};
