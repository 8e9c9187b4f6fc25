//! The model against all solutions of tiny instances, and whole certificates.

use pickproof_instances::solution::{Facility, Solution};
use pickproof_instances::{Decimal, Instance, Site};
use pickproof_proof::Model;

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
        let model = model(&instance);
        let (variables, mut rows) = (model.variables(), model.rows());
        let unit = (variables[sites.len() + 1].range.upper / 16).max(1);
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
        model(&instance).cut(cut)
    };
    assert_eq!(cut([i64::MAX, 0]), Ok(at_least([(0, i64::MAX), (2, 1)], i64::MAX)));
    assert_eq!(cut([i64::MAX, i64::MIN]), Ok(at_least([(2, 1)], -1)));
    assert!(cut([i64::MAX, 1]).unwrap_err().contains("does not fit 64 bits"));
}

/// Two sites with the fixed cost 1 and the capacity 2, and a customer with the costs 1 and 2. The
/// cost unit is 10^-15.
fn instance(demand: i64) -> Instance {
    let site = Site { capacity: Decimal::from(2), fixed_cost: 1.into() };
    let customer = Customer { demand: Decimal::from(demand), costs: vec![1.into(), 2.into()] };
    Instance::FacilityLocation(FacilityLocation::new(&[site; 2], &[customer]).unwrap())
}

/// The demand 3 costs 2 + 4/3.
const BOUNDS: [&str; 2] = ["3.333333333333333", "3.333333333333334"];
const SOLUTION: &str =
    r#"{"facilities":[{"site":0,"shipments":[[0,2]]},{"site":1,"shipments":[[0,1]]}]}"#;
/// Row 0 shows that both sites are open, and the cut that the shipments then cost at least
/// 1333333333333333 units. The leaf bounds the cost by the sum, 3333333333333333.
const PROOF: &str = r#"{"cut":{"row":2,"inequality":{"customers":[1999999999999999],"sites":[333333333333333,0]}}}
{"leaf":{"node":0,"bound":{"scale":2,"multipliers":[[0,1],[2,2]],"least":[]}}}"#;
const PROVEN: &str = "3.333333333333332";

fn sound() -> Certificate {
    certificate(&instance(3), [PROVEN, BOUNDS[1]], SOLUTION, PROOF)
}

#[test]
fn a_positive_bound_needs_one_cost_unit_more() {
    sound().assert_accepted();
    let without_margin = certificate(&instance(3), BOUNDS, SOLUTION, PROOF);
    without_margin.assert_rejected("line 4, leaf at node 0: the bound is too weak");

    claim_of_bound(&instance(3), "0", &leaf(0, 1, "", "")).assert_accepted();
}

#[test]
fn cuts_and_the_header_are_validated() {
    sound().reject_each(&[
        ("[1999999999999999]", "[]", "line 3, cut of row 2: there are 0 prices for 1 customers"),
        (",0]}}", "]}}", "cut of row 2: there are 1 prices for 2 sites"),
        (",0]}}", ",-1]}}", "cut of row 2: the price of site 1 is negative"),
        (",0]}}", ",1]}}", "line 4, leaf at node 0: the bound is too weak"),
        (r#"row":2"#, r#"row":1"#, "cut of row 1: row 1 is not above row 1"),
        (r#""options""#, r#""formulation":"flow","options""#, "header: facility-location takes no"),
    ]);
}

#[test]
fn shipments_must_meet_the_demands_within_the_capacities() {
    sound().reject_each(&[
        (r#"site":1"#, r#"site":0"#, "line 2, solution: the sites do not rise"),
        (r#"site":1"#, r#"site":2"#, "solution: there is no site 2"),
        ("[[0,2]]", "[[1,2]]", "solution: site 0: there is no customer 1"),
        ("[[0,2]]", "[[0,1],[0,1]]", "site 0: the customers do not rise"),
        ("[[0,2]]", "[[0,0]]", "site 0: the quantity 0 is not a positive whole"),
        ("[[0,2]]", "[[0,1.5]]", "site 0: the quantity 1.5 is not a positive whole"),
        ("[[0,2]]", "[[0,3]]", "site 0 ships 3, above its capacity 2"),
        ("[[0,2]]", "[[0,1]]", "customer 0 gets 2 instead of 3"),
        ("[[0,1]]", "[[0,2]]", "customer 0 gets 4 instead of 3"),
        (BOUNDS[1], BOUNDS[0], "solution: it costs 3.333333333333334"),
    ]);
}

#[test]
fn too_little_capacity_proves_infeasibility() {
    let leaf = &leaf(0, 0, "[1,1]", "");
    claim_of_infeasibility(&instance(5), leaf).assert_accepted();
    let untrue = claim_of_infeasibility(&instance(4), leaf);
    untrue.assert_rejected("line 3, leaf at node 0: the bound is too weak");
}
