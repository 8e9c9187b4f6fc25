//! Bin packing and its variants: one column for each feasible bin, one row for each kind of item.

mod cases;
mod column;
mod components;
mod costs;
mod kinds;
mod prices;
mod records;
mod rows;
mod search;
mod solution;

use std::sync::OnceLock;

use column::Column;
use costs::Costs;
use kinds::Kind;
use pickproof_instances::{BinPacking, SetupClass, Variant};
use pickproof_proof::{Interval, Model, Pricing, Rejection, Row, Terms, Total, require_rising};
use prices::{Prices, ReducedCostTracker};
pub use records::{
    Case, CaseLine, MAX_COMPONENT_CLASSES, PackingCut, PackingExpression, PackingRule,
};
use rows::Coefficients;
use search::{Effort, Goal};

use crate::claim::{Checkable, Claim};

/// The limits of an instance keep the weight of one copy of every kind and class below 2^62.
pub(crate) struct PackingModel<'a> {
    capacity: i64,
    kinds: Vec<Kind>,
    /// The pairs of kinds that share no bin.
    conflicts: Vec<[usize; 2]>,
    classes: &'a [SetupClass],
    costs: Costs<'a>,
    /// The greatest lateness, in a case that has one.
    lateness: Option<i64>,
    most_bins: i64,
    /// The side of the cut on components, once a proof has asked for it.
    components: OnceLock<Result<u128, String>>,
}

/// The classes, of which there are none without setups.
fn classes(instance: &BinPacking) -> &[SetupClass] {
    match instance.variant() {
        Variant::Setups { classes, .. } => classes,
        _ => &[],
    }
}

impl<'a> PackingModel<'a> {
    /// The model in which to show `lower_bound`, or infeasibility for `None`.
    pub fn new(instance: &'a BinPacking, lateness: Option<i64>, lower_bound: Option<i64>) -> Self {
        let (kinds, conflicts) = kinds::merge(instance, lateness.is_some());
        let costs = Costs::new(instance);
        let copies = kinds.iter().map(|kind| kind.copies).total();
        let most_bins =
            lower_bound.map_or(copies, |bound| costs.most_bins_below(bound).min(copies));
        let (capacity, classes) = (instance.capacity(), classes(instance));
        let components = OnceLock::new();
        Self { capacity, kinds, conflicts, classes, costs, lateness, most_bins, components }
    }
}

impl Model for PackingModel<'_> {
    type Cut = PackingCut;
    type Rule = PackingRule;
    type Expression = PackingExpression;
    type Column = Column;
    type Coefficients = Coefficients;

    fn grid(&self) -> i64 {
        self.costs.grid()
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval { lower: self.fewest_bins(), upper: self.most_bins }]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        self.kind_rows().chain(self.class_rows()).chain(self.due_rows()).collect()
    }

    fn cut(&self, cut: PackingCut) -> Result<Row<Coefficients>, String> {
        self.derive_cut(cut)
    }

    fn expression(&self, of: PackingExpression) -> Result<Terms<Coefficients>, String> {
        Ok(Terms::of_columns(self.derive_expression(of)?))
    }

    fn rule(&self, &PackingRule::Pair(a, b): &PackingRule) -> Result<(), String> {
        require_rising("kind", [a, b], self.kinds.len())?;
        for kind in [a, b] {
            require!(self.kinds[kind].copies == 1, "kind {kind} has more than one copy");
        }
        Ok(())
    }

    fn heap_bytes(column: &Column) -> usize {
        column.heap_bytes()
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Column) -> Option<i128>, String> {
        let mut tracker = ReducedCostTracker::new(self, Prices::new(self, pricing)?);
        Ok(move |column: &Column| tracker.reduced_cost(column).map(i128::from))
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        search::run(self, &Prices::new(self, pricing)?, limit, Goal::All, Effort::USUAL, visit)
    }

    fn search_any(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        search::run(self, &Prices::new(self, pricing)?, limit, Goal::Any, Effort::USUAL, visit)
    }
}

impl Checkable for BinPacking {
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        if let Variant::DueDates { .. } = self.variant() {
            return cases::check_cases(self, claim);
        }
        let model = PackingModel::new(self, None, claim.bound);
        claim.check_steps(&model)
    }
}

#[cfg(test)]
mod tests;
