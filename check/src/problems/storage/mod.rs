//! Storage assignment: its solutions and its three models.
//!
//! An instance has fewer than 2^18 orders, each with a tour of at most 2^40, so any cost is below
//! 2^58.

mod aisles;
mod lengths;
mod merge;
mod places;
mod records;
mod routes;
mod solution;
mod subsets;

use aisles::AislesModel;
use pickproof_instances::StorageAssignment;
use pickproof_proof::Rejection;
pub use records::{
    AisleCut, AisleExpression, AisleRule, Merge, MergeLine, StorageCut, StorageExpression,
    StorageRule,
};
use routes::RoutesModel;

use crate::claim::{Checkable, Claim, MODEL};
use crate::format::Formulation;

const MERGE: &str = "merge";

impl Checkable for StorageAssignment {
    fn formulations(&self) -> &'static [Formulation] {
        &[Formulation::Routes, Formulation::Aisles, Formulation::Subsets]
    }

    fn check_claim(&self, mut claim: Claim) -> Result<(), Rejection> {
        if claim.formulation == Some(Formulation::Subsets) {
            let model = subsets::model(self).map_err(|cause| claim.lines.reject(MODEL, cause))?;
            return claim.check_steps(&model);
        }
        let MergeLine { merge } = claim.lines.required(MERGE)?;
        let reject = |cause| claim.lines.reject(MERGE, cause);
        if claim.formulation == Some(Formulation::Aisles) {
            let model = AislesModel::new(self, &merge).map_err(reject)?;
            claim.check_steps(&model)
        } else {
            let model = RoutesModel::new(self, &merge).map_err(reject)?;
            claim.check_steps(&model)
        }
    }
}

#[cfg(test)]
mod tests;
