//! The model against all solutions of tiny instances.

mod certificates;

use pickproof_instances::Site;
use pickproof_instances::solution::{Facility, Solution};

use super::*;
use crate::testing::*;
use crate::violations::Evaluate;

fn random_instance(rng: &mut ChaCha8Rng) -> FacilityLocation {
    let counts = [rng.random_range(1..=3), rng.random_range(1..=3)];
    let mut number = |least: i64, most: i64| rng.random_range(least..=most).into();
    let site = |_| Site { capacity: number(0, 6), fixed_cost: number(0, 9) };
    let sites: Vec<_> = (0..counts[0]).map(site).collect();
    let customer =
        |_| Customer { demand: number(1, 3), costs: sites.iter().map(|_| number(0, 9)).collect() };
    let customers: Vec<_> = (0..counts[1]).map(customer).collect();
    FacilityLocation::new(&sites, &customers).unwrap()
}

/// Each way to send every unit of demand from some site, as quantities by site and customer.
fn all_shipments(instance: &FacilityLocation) -> Vec<[[i64; 3]; 3]> {
    let mut all = vec![[[0; 3]; 3]];
    for (customer, &Customer { demand, .. }) in instance.customers().iter().enumerate() {
        for _ in 0..demand {
            let add = |mut quantities: [[i64; 3]; 3], site: usize| {
                quantities[site][customer] += 1;
                quantities
            };
            let sites = 0..instance.sites().len();
            all = all.iter().flat_map(|&old| sites.clone().map(move |i| add(old, i))).collect();
            all.sort_unstable();
            all.dedup();
        }
    }
    all
}

#[test]
fn all_rows_and_cuts_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut solutions = 0;
    for _ in 0..150 {
        let instance = random_instance(&mut rng);
        let (sites, customers) = (instance.sites(), instance.customers());
        let model = FacilityModel::new(&instance);
        let (variables, mut rows) = (model.variables(), model.rows());
        let unit = (model.costliest_shipments / 16).max(1);
        for _ in 0..30 {
            let cut = FacilityCut {
                customers: customers.iter().map(|_| unit * rng.random_range(-2..16)).collect(),
                sites: sites.iter().map(|_| unit * rng.random_range(0..3)).collect(),
            };
            rows.push(model.cut(cut).unwrap());
        }
        for quantities in all_shipments(&instance) {
            // Each demand divides 6.
            let sixths = |(j, customer): (usize, &Customer)| {
                let costs = customer.costs.iter().zip(&quantities);
                costs.map(|(cost, row)| cost * row[j] * 6 / customer.demand).sum::<i64>()
            };
            let z = (customers.iter().enumerate().map(sixths).sum::<i64>() + 5) / 6;
            for mask in 0..1 << sites.len() {
                let open: Vec<i64> = (0..sites.len()).map(|i| (mask >> i) & 1).collect();
                let facility = |i: usize| {
                    let used = quantities[i].into_iter().enumerate().filter(|pair| pair.1 > 0);
                    Facility::new(i, used.map(|(j, units)| (j, units.into())).collect())
                };
                let listed: Vec<_> =
                    (0..sites.len()).filter(|&i| open[i] == 1).map(facility).collect();
                let fits =
                    |i: usize| quantities[i].iter().sum::<i64>() <= open[i] * sites[i].capacity;
                let stated = instance.evaluate(&Solution::Facilities(listed));
                assert_eq!(stated.is_ok(), (0..sites.len()).all(fits));
                if let Ok(stated) = stated {
                    let values = [&open[..], &[open.iter().sum(), z]].concat();
                    let rounded_once = assert_feasible(&variables, &rows, &values);
                    assert!((rounded_once..rounded_once + 9).contains(&stated));
                    solutions += 1;
                }
            }
        }
    }
    assert!(solutions > 1000, "{solutions}");
}

#[test]
fn extreme_prices_are_clipped_or_rejected() {
    let sites = [Site { capacity: (1 << 40).into(), fixed_cost: 1.into() }];
    let customer = Customer { demand: (1 << 39).into(), costs: vec![1.into()] };
    let instance = FacilityLocation::new(&sites, &[customer.clone(), customer]).unwrap();
    let cut = |customers: [i64; 2]| {
        let cut = FacilityCut { customers: customers.into(), sites: vec![i64::MAX] };
        FacilityModel::new(&instance).cut(cut)
    };
    assert_eq!(cut([i64::MAX, 0]), Ok(at_least([(0, i64::MAX), (2, 1)], i64::MAX)));
    assert_eq!(cut([i64::MAX, i64::MIN]), Ok(at_least([(2, 1)], -1)));
    assert!(cut([i64::MAX, 1]).unwrap_err().contains("does not fit 64 bits"));
}
