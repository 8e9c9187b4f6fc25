//! Routing with scattered storage: two models of the plans that reach enough of every article.

mod benders;
mod cover;
mod flow;
mod layout;
mod plans;
mod prizes;
mod records;
mod solution;
mod visits;

use benders::BendersModel;
use flow::FlowModel;
use pickproof_instances::ScatteredRouting;
use pickproof_proof::Rejection;
use pickproof_proof::kits::master::WithoutColumns;
pub use records::{ScatteredCut, ScatteredRule};

use crate::claim::{Checkable, Claim};
use crate::format::Formulation;

impl Checkable for ScatteredRouting {
    fn formulations(&self) -> &'static [Formulation] {
        &[Formulation::Flow, Formulation::Benders]
    }

    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        if claim.formulation == Some(Formulation::Flow) {
            claim.check_steps(&FlowModel::new(self))
        } else {
            claim.check_steps(&WithoutColumns(BendersModel::new(self)))
        }
    }
}

#[cfg(test)]
mod tests;
