//! Facility location: a variable for each site, one for their number and one for the shipments.

mod records;
mod solution;

use pickproof_instances::{Customer, FacilityLocation};
use pickproof_proof::kits::master::{
    Master, WithoutColumns, at_least, binary, optimality_cut, row_factor, subproblem_cost,
};
use pickproof_proof::{Interval, Rejection, Row, Total, Variable, cast, product};
pub use records::FacilityCut;

use crate::claim::{Checkable, Claim};
use crate::format::Formulation;

/// The limits of an instance keep its total cost below 10^18, and its total demand within 2^40.
pub(crate) struct FacilityModel<'a> {
    instance: &'a FacilityLocation,
    total_demand: i64,
    /// Each site's capacity, cut to the total demand.
    capacities: Vec<i64>,
    /// The cost of serving each customer from its costliest site.
    costliest_shipments: i64,
}

impl<'a> FacilityModel<'a> {
    pub fn new(instance: &'a FacilityLocation) -> Self {
        let customers = instance.customers().iter();
        let total_demand = customers.clone().map(|customer| customer.demand).total();
        let capacities = instance.sites().iter().map(|site| site.capacity.min(total_demand));
        let costliest_shipments =
            customers.filter_map(|customer| customer.costs.iter().copied().max()).total();
        Self { instance, total_demand, capacities: capacities.collect(), costliest_shipments }
    }

    /// How many of the largest sites it takes to meet the demand, or all if they cannot.
    fn fewest_sites(&self) -> i64 {
        let mut capacities = self.capacities.clone();
        capacities.sort_unstable();
        let (mut count, mut missing) = (0, self.total_demand);
        while missing > 0
            && let Some(largest) = capacities.pop()
        {
            (count, missing) = (checked!(count + 1), checked!(missing - largest));
        }
        count
    }
}

impl Master for FacilityModel<'_> {
    type Cut = FacilityCut;

    fn grid(&self) -> i64 {
        1
    }

    fn variables(&self) -> Vec<Variable> {
        let sites = self.instance.sites();
        let range = Interval { lower: self.fewest_sites(), upper: cast(sites.len()) };
        let count = Variable { cost: 0, range, integer: true };
        let open = sites.iter().map(|site| binary(site.fixed_cost));
        open.chain([count, subproblem_cost(self.costliest_shipments)]).collect()
    }

    fn rows(&self) -> Vec<Row<()>> {
        let sites = self.instance.sites();
        let fixed_costs = sites.iter().map(|site| site.fixed_cost).total();
        let greatest_cost = checked!(fixed_costs + self.costliest_shipments);

        let factor = row_factor(greatest_cost, cast(sites.len()));
        let terms =
            (0..sites.len()).map(|site| (site, factor)).chain([(sites.len(), checked!(-factor))]);
        let count = Row { upper: Some(0), ..at_least(terms, 0) };

        let factor = row_factor(greatest_cost, self.total_demand);
        let terms = self.capacities.iter().map(|&capacity| checked!(factor * capacity)).enumerate();
        vec![count, at_least(terms, checked!(factor * self.total_demand))]
    }

    /// Weak duality: at the prices, the shipments are worth the side. An open site can save at most
    /// the price of its capacity, plus what each customer's price exceeds its priced cost by.
    fn cut(&self, FacilityCut { customers, sites }: FacilityCut) -> Result<Row<()>, String> {
        let (given, due) = (customers.len(), self.instance.customers().len());
        require!(given == due, "there are {given} prices for {due} customers");
        let (given, due) = (sites.len(), self.capacities.len());
        require!(given == due, "there are {given} prices for {due} sites");
        if let Some(site) = sites.iter().position(|&price| price < 0) {
            return Err(format!("the price of site {site} is negative"));
        }

        // A product is below 2^103, and each of at most 2^40 customers adds less than 2^63.
        let worth = |(&price, &units)| product(price, units);
        let mut savings: Vec<_> = sites.iter().zip(&self.capacities).map(worth).collect();
        for (Customer { demand, costs }, &price) in self.instance.customers().iter().zip(&customers)
        {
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
}

impl Checkable for FacilityLocation {
    fn formulations(&self) -> &'static [Formulation] {
        &[]
    }

    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        claim.check_steps(&WithoutColumns(FacilityModel::new(self)))
    }
}

#[cfg(test)]
mod tests;
