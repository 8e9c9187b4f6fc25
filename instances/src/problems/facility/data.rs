//! The data of capacitated facility location.

use crate::text::MAX_ENTRIES;
use crate::{Decimal, InvalidInstance, MAX_WEIGHT, Scale, getters, require, require_count};

/// The most sites.
pub const MAX_SITES: usize = 2000;
/// The most pairs of a site and a customer.
pub(crate) const MAX_SERVICE_COSTS: usize = 10_000_000;
/// The cost unit is the coarsest in which the dearest conceivable solution counts this many.
const COST_RESOLUTION: i64 = 10i64.pow(15);
/// The limit on that solution's cost, in cost units.
const MAX_COST: i64 = 10i64.pow(18);

/// A place where a facility can open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site<Number = i64> {
    /// The most that it can ship.
    pub capacity: Number,
    /// The cost of opening it.
    pub fixed_cost: Number,
}

/// Someone to be served.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Customer<Number = i64> {
    /// The quantity wanted.
    pub demand: Number,
    /// For each site, the cost of serving the whole demand from there. A share costs that share.
    pub costs: Vec<Number>,
}

/// Open sites and split each customer's demand among them, at the least total cost.
///
/// Optimal costs are fractions without a common grid, so the cost unit is made very fine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FacilityLocation {
    cost_scale: Scale,
    quantity_scale: Scale,
    sites: Vec<Site>,
    customers: Vec<Customer>,
}

impl FacilityLocation {
    /// Validates the data, and scales it to integers.
    pub fn new(
        sites: &[Site<Decimal>],
        customers: &[Customer<Decimal>],
    ) -> Result<Self, InvalidInstance> {
        let count = sites.len();
        require_count(count, "sites", MAX_SITES)?;
        require!(!customers.is_empty(), "there is no customer");
        for (index, Customer { demand, costs }) in customers.iter().enumerate() {
            require!(*demand > 0.into(), "the demand of customer {index} is not positive");
            require!(
                costs.len() == count,
                "customer {index} has {} costs for {count} sites",
                costs.len()
            );
        }
        let fixed_costs = sites.iter().map(|site| site.fixed_cost);
        let costs = fixed_costs
            .clone()
            .chain(customers.iter().flat_map(|customer| customer.costs.iter().copied()));
        let demands = customers.iter().map(|customer| customer.demand);
        let quantities = demands.clone().chain(sites.iter().map(|site| site.capacity));
        require!(
            costs.clone().chain(quantities.clone()).all(|number| number >= 0.into()),
            "a cost or a capacity is negative"
        );

        let quantity_scale = Scale::fitting(quantities);
        let total = quantity_scale.sum(demands).unwrap_or(i64::MAX);
        require!(total <= MAX_WEIGHT, "the total demand is above 2^40 of the finest decimal unit");
        let dearest = customers.iter().filter_map(|customer| customer.costs.iter().copied().max());
        let total = |scale: Scale| scale.sum(fixed_costs.clone().chain(dearest.clone()));
        let mut cost_scale = Scale::fitting(costs);
        while total(cost_scale).is_some_and(|total| (1..COST_RESOLUTION).contains(&total))
            && let Some(finer) = cost_scale.finer()
        {
            cost_scale = finer;
        }
        require!(
            total(cost_scale).is_some_and(|total| total < MAX_COST),
            "the costs are too large or have too many decimals: opening every site and serving each \
             customer from the dearest must stay below 10^18 of the finest decimal unit"
        );

        // Every cost and demand is at most its total. Only a capacity can be too large, and then
        // it is as good as unlimited.
        let cost = |number| cost_scale.to_units(number).unwrap_or(MAX_COST);
        let quantity = |number| {
            quantity_scale.to_units(number).map_or(MAX_WEIGHT, |units| units.min(MAX_WEIGHT))
        };
        let site = |site: &Site<Decimal>| Site {
            capacity: quantity(site.capacity),
            fixed_cost: cost(site.fixed_cost),
        };
        let customer = |customer: &Customer<Decimal>| Customer {
            demand: quantity(customer.demand),
            costs: customer.costs.iter().copied().map(cost).collect(),
        };
        Ok(Self {
            cost_scale,
            quantity_scale,
            sites: sites.iter().map(site).collect(),
            customers: customers.iter().map(customer).collect(),
        })
    }

    getters! {
        /// The scale of all costs.
        cost_scale: Scale,
        /// The scale of demands and capacities.
        quantity_scale: Scale,
        /// The sites, as the input lists them.
        sites: &[Site],
        /// The customers, as the input lists them.
        customers: &[Customer],
    }
}

pub(crate) fn most_customers(sites: usize) -> usize {
    MAX_ENTRIES.min(MAX_SERVICE_COSTS / sites.max(1))
}
