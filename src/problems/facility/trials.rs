//! Random instances, and their optima over all sets of open sites.

use num_bigint::BigInt;
use pickproof_instances::FacilityLocation;
use serde_json::{Value, json};

use crate::soundness::built::{LP_RULES, assert_solved, solve_checked};
use crate::soundness::flows::cheapest_flow;
use crate::soundness::subsets::members;
use crate::soundness::{Dice, Expected, Numbers, Optimum, Trials, trials};
use crate::{Customer, Decimal, Instance, Method, Problem, Report, Settings, Site, Status};

trials!(FacilityLocation: facility_location);

impl Trials for FacilityLocation {
    fn random(_: Problem, dice: &mut Dice) -> Value {
        let (quantities, fixed) = (dice.numbers(9), dice.numbers(15));
        let shipping = Numbers { places: fixed.places, ..dice.numbers(15) };
        let sites = Vec::from_iter((0..dice.size(6).max(1)).map(|_| {
            let capacity = quantities.draw(dice, 0..=30);
            json!({"capacity": capacity, "fixed_cost": fixed.draw(dice, 0..=60)})
        }));
        let customers = Vec::from_iter((0..dice.size(6)).map(|_| {
            let costs = Vec::from_iter(sites.iter().map(|_| shipping.draw(dice, 0..=40)));
            let demand = quantities.units(dice, 1..=12).max(1);
            json!({"demand": quantities.written(demand), "costs": costs})
        }));
        json!({"sites": sites, "customers": customers})
    }

    fn expected(_: Problem) -> Expected {
        Expected { search: true, pricing: false, cuts: true, infeasibility: true, baseline: true }
    }

    fn optimum(&self) -> Option<Optimum> {
        least_cost(self.sites(), self.customers())
    }

    /// Rounding loses up to a cost unit for each shipment.
    fn may_leave_gap(&self, _: &Settings, report: &Report) -> bool {
        let units = |bound| self.cost_scale().to_units(bound?);
        let bounds = units(report.lower_bound).zip(units(report.upper_bound));
        bounds.is_some_and(|(lower, upper)| upper - lower <= 40)
    }
}

fn least_cost(sites: &[Site], customers: &[Customer]) -> Option<Optimum> {
    // The nodes are the sites, the customers, and a source. Costs count so often that rates are whole.
    let factor = &customers.iter().map(|customer| customer.demand).product::<BigInt>();
    let mut demands = vec![0; sites.len()];
    demands.extend(customers.iter().map(|customer| customer.demand));
    demands.push(-demands.iter().sum::<i64>());
    let links = |site: usize| {
        let served = customers.iter().zip(sites.len()..).map(move |(customer, node)| {
            (site, node, customer.demand, factor / customer.demand * customer.costs[site])
        });
        served.chain([(demands.len() - 1, site, sites[site].capacity, BigInt::ZERO)])
    };
    let cost = |set| {
        let fixed: i64 = members(set).map(|site| sites[site].fixed_cost).sum();
        Some(cheapest_flow(demands.clone(), members(set).flat_map(links))? + factor * fixed)
    };
    let least = (0..1 << sites.len()).filter_map(cost).min()?;
    let floor = i64::try_from(&least / factor).unwrap();
    Some(Optimum { floor, ceiling: floor + i64::from(least % factor != BigInt::ZERO) })
}

/// Takes each site's capacity and fixed cost, and each customer's demand and costs.
fn built(sites: &[[i64; 2]], customers: &[(i64, Vec<i64>)]) -> Instance {
    let site = |site: &[i64; 2]| Site { capacity: site[0].into(), fixed_cost: site[1].into() };
    let customer = |(demand, costs): &(i64, Vec<i64>)| Customer {
        demand: Decimal::from(*demand),
        costs: costs.iter().map(|&cost| cost.into()).collect(),
    };
    let sites = Vec::from_iter(sites.iter().map(site));
    Instance::facility_location(&sites, &Vec::from_iter(customers.iter().map(customer))).unwrap()
}

#[test]
fn built_instances_are_solved_under_every_rule() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300u64 {
        let mut dice = Dice::seeded(seed);
        let mut draw = |least: i64, most: i64| dice.within(least..=most);
        let sites = Vec::from_iter((0..=seed.min(3)).map(|_| [draw(0, 5), draw(0, 30)]));
        let customers: Vec<(i64, Vec<i64>)> = (0..=seed % 3)
            .map(|_| (draw(1, 3), sites.iter().map(|_| draw(0, 25)).collect()))
            .collect();
        let instance = built(&sites, &customers);

        // Every demand divides 6, so the optimum is a whole number of sixths.
        let sites = sites.iter().map(|site| Site { capacity: site[0], fixed_cost: 6 * site[1] });
        let customers = customers.into_iter().map(|(demand, costs)| Customer {
            demand,
            costs: costs.iter().map(|cost| 6 * cost).collect(),
        });
        let sixths = least_cost(&Vec::from_iter(sites), &Vec::from_iter(customers));
        let optimum = sixths.map(|sixths| sixths.floor as f64 / 6.0);
        branched +=
            usize::from(assert_solved(&instance, optimum, seed, Method::Benders, &LP_RULES));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 3 && infeasible > 3, "{branched} {infeasible}");
}

/// A small site on the way must not limit each shift of the large customer.
#[test]
fn demands_of_very_different_sizes_are_shipped() {
    let sites = [[3, 1], [10_000_000_000, 3], [9, 5], [1, 2]];
    let instance = built(&sites, &[(6, vec![1, 5, 4, 0]), (9_000_000_000, vec![1, 5, 2, 9])]);
    let report = solve_checked(&instance, Settings::default().node_limit(100));
    assert_eq!((report.status, report.upper_bound), (Status::Optimal, Some(12.into())));
}
