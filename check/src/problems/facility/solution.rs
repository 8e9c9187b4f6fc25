//! Evaluating a solution of facility location.

use std::collections::BTreeMap;

use pickproof_instances::solution::Facility;
use pickproof_instances::{Customer, FacilityLocation};
use pickproof_proof::{no_overflow, require_rising};

use crate::violations::{Evaluate, RejectFirst, Violations, positive_units};

impl Evaluate for FacilityLocation {
    /// For each open site, the positive quantity that each of its customers gets.
    type Decisions = BTreeMap<usize, BTreeMap<usize, i64>>;
    type Derived = ();

    /// The cost of each shipment is rounded up. A sum that saturates is above any capacity.
    fn evaluate_decisions(
        &self,
        open: &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, ()), String> {
        let decimal = |units| self.quantity_scale().to_decimal(units);
        let (mut cost, mut served) = (0, vec![0i64; self.customers().len()]);
        for (&site, shipments) in open {
            let shipped = shipments.values().copied().fold(0, i64::saturating_add);
            if shipped > self.sites()[site].capacity {
                let [shipped, capacity] = [shipped, self.sites()[site].capacity].map(decimal);
                let what = format!("site {site} ships {shipped}, above its capacity {capacity}");
                violations.report(None, what)?;
            }
            checked!(cost += i128::from(self.sites()[site].fixed_cost));
            for (&customer, &quantity) in shipments {
                served[customer] = served[customer].saturating_add(quantity);
                let Customer { demand, costs } = &self.customers()[customer];
                let [whole, quantity, demand] = [costs[site], quantity, *demand].map(i128::from);
                let share = checked!((whole * quantity + demand - 1) / demand);
                cost = no_overflow(share.checked_add(cost))?;
            }
        }
        for (at, (customer, served)) in self.customers().iter().zip(served).enumerate() {
            if served != customer.demand {
                let [served, demand] = [served, customer.demand].map(decimal);
                violations
                    .report(None, format!("customer {at} gets {served} instead of {demand}"))?;
            }
        }
        Ok((cost, ()))
    }

    fn check_solution(&self, facilities: &[Facility]) -> Result<i64, String> {
        require_rising("site", facilities.iter().map(|open| open.site), self.sites().len())?;
        let mut open = Self::Decisions::new();
        for Facility { site, shipments, .. } in facilities {
            require_rising("customer", shipments.iter().map(|own| own.0), self.customers().len())
                .map_err(|cause| format!("site {site}: {cause}"))?;
            let shipped = open.entry(*site).or_default();
            for &(customer, quantity) in shipments {
                let units = positive_units(self.quantity_scale(), quantity);
                shipped
                    .insert(customer, units.map_err(|e| format!("site {site}: the quantity {e}"))?);
            }
        }
        no_overflow(self.evaluate_decisions(&open, &mut RejectFirst("site"))?.0.try_into().ok())
    }
}
