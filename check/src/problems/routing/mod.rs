//! Picker routing: one block, whose one column is the tour.

mod solution;

use pickproof_instances::PickerRouting;
use pickproof_proof::Rejection;
use pickproof_proof::kits::one_column::OneColumn;

use crate::claim::{Checkable, Claim};
use crate::format::Formulation;
use crate::tour;

fn model(instance: &PickerRouting) -> OneColumn {
    let points: Vec<_> = instance.picks().iter().map(|pick| pick.point).collect();
    OneColumn {
        name: "the tour",
        cost: tour::tour_length(instance.warehouse(), instance.policy(), &points),
        grid: tour::grid(instance.warehouse(), points.into_iter()),
    }
}

impl Checkable for PickerRouting {
    fn formulations(&self) -> &'static [Formulation] {
        &[]
    }

    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        claim.check_steps(&model(self))
    }
}

#[cfg(test)]
mod tests;
