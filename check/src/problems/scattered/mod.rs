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

use flow::FlowModel;
use layout::Layout;
use pickproof_instances::ScatteredRouting;
use pickproof_proof::Rejection;
pub use records::{ScatteredCut, ScatteredRule};

use crate::claim::{Checkable, Claim};
use crate::format::Formulation;

impl Checkable for ScatteredRouting {
    fn formulations(&self) -> &'static [Formulation] {
        &[Formulation::Flow, Formulation::Benders]
    }

    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        let layout = &Layout::new(self);
        if claim.formulation == Some(Formulation::Flow) {
            claim.check_steps(&FlowModel { layout })
        } else {
            claim.check_steps(&benders::model(layout))
        }
    }
}

#[cfg(test)]
mod tests;
