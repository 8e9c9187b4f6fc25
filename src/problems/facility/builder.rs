//! Instances of facility location that are built in code.

use pickproof_instances::{Decimal, FacilityLocation, InvalidInstance};

use crate::instance::Instance;

pub use pickproof_instances::solution::Facility;
pub use pickproof_instances::{Customer, Site};

impl Instance {
    /// Builds a capacitated facility location instance.
    pub fn facility_location(
        sites: &[Site<Decimal>],
        customers: &[Customer<Decimal>],
    ) -> Result<Self, InvalidInstance> {
        Ok(Self::built(FacilityLocation::new(sites, customers)?))
    }
}
