//! The data of picker routing.

use crate::picking::{FloorPlan, UnscaledPick, scaled_picks};
use crate::{Fault, InvalidInstance, Pick, Policy, Warehouse, getters, validate_picks};

/// Find the closed walk from the depot through all picks that the policy prescribes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PickerRouting {
    warehouse: Warehouse,
    policy: Policy,
    picks: Vec<Pick>,
}

impl PickerRouting {
    /// Validates the data.
    pub fn new(
        warehouse: Warehouse,
        policy: Policy,
        picks: Vec<Pick>,
    ) -> Result<Self, InvalidInstance> {
        policy.validate(&warehouse)?;
        validate_picks(&warehouse, &picks)?;
        Ok(Self { warehouse, policy, picks })
    }

    /// Scales the picks and their warehouse together.
    pub(super) fn on(
        floor: &FloorPlan,
        policy: Policy,
        picks: Vec<UnscaledPick>,
    ) -> Result<Self, Fault> {
        let warehouse = floor.warehouse(picks.iter().map(|pick| pick.1))?;
        let picks = scaled_picks(picks, &warehouse);
        Ok(Self::new(warehouse, policy, picks)?)
    }

    getters! {
        /// The warehouse.
        warehouse: &Warehouse,
        /// The routing policy.
        policy: Policy,
        /// The picks, in the order of the input.
        picks: &[Pick],
    }
}
