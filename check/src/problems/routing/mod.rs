//! Picker routing: one block, whose one column is the tour.

mod solution;

use pickproof_instances::PickerRouting;
use pickproof_proof::Rejection;
use pickproof_proof::kits::one_column::OneColumn;

use crate::claim::{Checkable, Claim};
use crate::tour;

impl Checkable for PickerRouting {
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        let points: Vec<_> = self.picks().iter().map(|pick| pick.point).collect();
        let cost = tour::tour_length(self.warehouse(), self.policy(), &points);
        let grid = tour::grid(self.warehouse(), points.into_iter());
        claim.check_steps(&OneColumn { name: "the tour", cost, grid })
    }
}

#[cfg(test)]
mod tests;
