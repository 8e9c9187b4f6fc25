//! What a problem must check of a certificate once its header and its solution are valid.

use pickproof_instances::solution::Solution;
use pickproof_proof::{Lines, Model, Rejection, check_steps};

use crate::format::Formulation;

/// What a rejection calls the model, if the instance has none that can prove the claim.
pub(crate) const MODEL: &str = "model";

/// The check of a problem's proofs. Its data implements it in `problems/*/mod.rs`.
pub(crate) trait Checkable {
    /// The formulations of which a header must name one. A problem with one model has none.
    fn formulations(&self) -> &'static [Formulation] {
        &[]
    }

    /// Builds the model, and checks that the rest of the certificate proves the claim.
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection>;
}

/// A dual bound, and the lines that are to prove it.
pub(crate) struct Claim<'a> {
    /// No solution of the model costs less, in cost units. `None` claims that there is none.
    pub bound: Option<i64>,
    /// One of the problem's [`formulations`](Checkable::formulations), if it has any.
    pub formulation: Option<Formulation>,
    /// The certificate's solution, which is valid.
    pub solution: Option<Solution>,
    /// The lines after the solution.
    pub lines: Lines<'a>,
    pub threads: usize,
}

impl Claim<'_> {
    /// Checks that the lines are steps that prove the bound in the model.
    pub fn check_steps(self, model: &impl Model) -> Result<(), Rejection> {
        check_steps(model, self.bound, self.lines, self.threads)
    }
}
