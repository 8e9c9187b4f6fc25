//! The records that only the certificates of facility location have.

use serde::{Deserialize, Serialize};

/// The Benders optimality cut of facility location.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FacilityCut {
    /// For each customer, the price of its whole demand.
    pub customers: Vec<i64>,
    /// For each site, the price of one unit of its capacity.
    pub sites: Vec<i64>,
}
