//! The choice of a branch: pseudo-costs shortlist the candidates, and strong branching decides.

mod pseudo_costs;
mod strong;

pub use pseudo_costs::{PseudoCosts, Trial};
pub use strong::Decision;
