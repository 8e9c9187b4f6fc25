//! Instances of network flow that are built in code.

use pickproof_instances::{Decimal, InvalidInstance, NetworkFlow};

use crate::instance::Instance;

pub use pickproof_instances::NetworkArc;
pub use pickproof_instances::solution::Flow;

impl Instance {
    /// Builds a fixed-charge network flow instance. A node's demand is its inflow less its outflow.
    pub fn network_flow(
        demands: &[Decimal],
        arcs: &[NetworkArc<Decimal>],
    ) -> Result<Self, InvalidInstance> {
        Ok(Self::built(NetworkFlow::new(demands, arcs)?))
    }
}
