//! Facility location: a variable for each site, one for their number and one for the shipments.

mod solution;

use pickproof_instances::{Customer, FacilityLocation};
use pickproof_proof::kits::master::{
    Master, at_least, binary, optimality_cut, row_factor, subproblem_cost,
};
use pickproof_proof::{Interval, Rejection, Row, Total, Variable, cast, product};
use serde::{Deserialize, Serialize};

use crate::claim::{Checkable, Claim};

/// The Benders optimality cut of facility location.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FacilityCut {
    /// For each customer, the price of its whole demand.
    pub customers: Vec<i64>,
    /// For each site, the price of one unit of its capacity.
    pub sites: Vec<i64>,
}

/// The limits of an instance keep its total cost below 10^18, and its total demand within 2^40.
fn model(instance: &FacilityLocation) -> Master<'_, FacilityCut> {
    let (sites, customers) = (instance.sites(), instance.customers().iter());
    let demand = customers.clone().map(|customer| customer.demand).total();
    // No site ships more than the total demand.
    let capacities: Vec<_> = sites.iter().map(|site| site.capacity.min(demand)).collect();
    let costliest_shipments =
        customers.filter_map(|customer| customer.costs.iter().copied().max()).total();
    let fixed_costs = sites.iter().map(|site| site.fixed_cost);
    let greatest_cost = checked!(fixed_costs.clone().total() + costliest_shipments);

    let range =
        Interval { lower: fewest_sites(capacities.clone(), demand), upper: cast(sites.len()) };
    let mut variables: Vec<_> = fixed_costs.map(binary).collect();
    variables.push(Variable { cost: 0, range, integer: true });
    variables.push(subproblem_cost(costliest_shipments));

    let factor = row_factor(greatest_cost, cast(sites.len()));
    let terms =
        (0..sites.len()).map(|site| (site, factor)).chain([(sites.len(), checked!(-factor))]);
    let count = Row { upper: Some(0), ..at_least(terms, 0) };

    let factor = row_factor(greatest_cost, demand);
    let terms = capacities.iter().map(|&capacity| checked!(factor * capacity)).enumerate();
    let rows = vec![count, at_least(terms, checked!(factor * demand))];
    let derive = Box::new(move |cut| prices_cut(instance, &capacities, cut));
    Master { grid: 1, variables, rows, derive }
}

/// How many of the largest sites it takes to meet the demand, or all if they cannot.
fn fewest_sites(mut capacities: Vec<i64>, demand: i64) -> i64 {
    capacities.sort_unstable();
    let (mut count, mut missing) = (0, demand);
    while missing > 0
        && let Some(largest) = capacities.pop()
    {
        (count, missing) = (checked!(count + 1), checked!(missing - largest));
    }
    count
}

/// Weak duality: at the prices, the shipments are worth the side. An open site can save at most
/// the price of its capacity, plus what each customer's price exceeds its priced cost by.
fn prices_cut(
    instance: &FacilityLocation,
    capacities: &[i64],
    FacilityCut { customers, sites }: FacilityCut,
) -> Result<Row<()>, String> {
    let (given, due) = (customers.len(), instance.customers().len());
    require!(given == due, "there are {given} prices for {due} customers");
    let (given, due) = (sites.len(), capacities.len());
    require!(given == due, "there are {given} prices for {due} sites");
    if let Some(site) = sites.iter().position(|&price| price < 0) {
        return Err(format!("the price of site {site} is negative"));
    }

    // A product is below 2^103, and each of at most 2^40 customers adds less than 2^63.
    let worth = |(&price, &units)| product(price, units);
    let mut savings: Vec<_> = sites.iter().zip(capacities).map(worth).collect();
    for (Customer { demand, costs }, &price) in instance.customers().iter().zip(&customers) {
        for ((saving, &cost), &site_price) in savings.iter_mut().zip(costs).zip(&sites) {
            if price > cost {
                let excess = i128::from(checked!(price - cost));
                let gain = checked!(excess - product(site_price, *demand));
                checked!(*saving += gain.max(0));
            }
        }
    }
    let side = customers.into_iter().map(i128::from).total();
    optimality_cut(checked!(sites.len() + 1), savings, side)
}

impl Checkable for FacilityLocation {
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        claim.check_steps(&model(self))
    }
}

#[cfg(test)]
mod tests;
