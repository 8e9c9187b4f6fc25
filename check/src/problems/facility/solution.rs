//! Checking a solution of facility location.

use pickproof_instances::solution::{Facility, Solution};
use pickproof_instances::{FacilityLocation, Problem};
use pickproof_proof::{no_overflow, require, require_rising};

use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for FacilityLocation {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Facilities(list) => cost(self, list),
            _ => Err(not_a_solution_of(Problem::FacilityLocation)),
        }
    }
}

/// The cost of a solution, with each shipment's rounded up, if it is valid.
pub(super) fn cost(instance: &FacilityLocation, facilities: &[Facility]) -> Result<i64, String> {
    require_rising("site", facilities.iter().map(|open| open.site), instance.sites().len())?;
    let mut unmet: Vec<_> = instance.customers().iter().map(|customer| customer.demand).collect();
    let mut total = 0;
    for facility in facilities {
        total += facility_cost(instance, &mut unmet, facility)
            .map_err(|cause| format!("site {}: {cause}", facility.site))?;
    }
    if let Some(customer) = unmet.iter().position(|&units| units > 0) {
        return Err(format!("customer {customer} gets less than its demand"));
    }
    no_overflow(total.try_into().ok())
}

/// Checks one open site, and takes its shipments off the customers' `unmet` demands.
fn facility_cost(
    instance: &FacilityLocation,
    unmet: &mut [i64],
    facility: &Facility,
) -> Result<u128, String> {
    let customers = facility.shipments.iter().map(|&(customer, _)| customer);
    require_rising("customer", customers, unmet.len())?;
    let (site, scale) = (instance.sites()[facility.site], instance.quantity_scale());
    let wide = |number: i64| u128::from(number.unsigned_abs());
    let (mut total, mut shipped) = (wide(site.fixed_cost), 0);
    for &(number, quantity) in &facility.shipments {
        let units = scale.to_units(quantity).filter(|&units| units > 0).ok_or_else(|| {
            format!("the quantity {quantity} is not a positive whole number of quantity units")
        })?;
        require!(units <= unmet[number], "customer {number} gets more than its demand");
        unmet[number] -= units;
        shipped += units;
        let customer = &instance.customers()[number];
        total +=
            (wide(customer.costs[facility.site]) * wide(units)).div_ceil(wide(customer.demand));
    }
    let [shipped, capacity] = [shipped, site.capacity].map(|units| scale.to_decimal(units));
    require!(shipped <= capacity, "it ships {shipped}, above the capacity {capacity}");
    Ok(total)
}
