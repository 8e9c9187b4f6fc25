//! Instances of picker routing that are built in code.

use pickproof_instances::{AisleLayout, InvalidInstance, PickerRouting, Policy};

use crate::instance::Instance;
use crate::instance::picks::locate;

pub use crate::instance::picks::Pick;
pub use pickproof_instances::solution::Route;

impl Instance {
    /// Builds a picker routing instance.
    pub fn picker_routing(
        racks: &AisleLayout,
        policy: Policy,
        picks: impl IntoIterator<Item = Pick>,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, cells) = racks.lay_out()?;
        Ok(Self::built(PickerRouting::new(warehouse, policy, locate(picks, &cells)?)?))
    }
}
