//! The records that only the certificates of network flow have.

use serde::{Deserialize, Serialize};

/// The Benders cuts of network flow.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NetworkCut {
    /// An optimality cut, from a potential for each node.
    Potentials(Vec<i64>),
    /// A feasibility cut: the open arcs into these rising nodes must carry their demand.
    Inflow(Vec<usize>),
}
