//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use pickproof_instances::{Customer, Decimal, FacilityLocation, Instance, Site};

use crate::testing::*;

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

fn sound() -> String {
    certificate(&instance(3), [PROVEN, BOUNDS[1]], SOLUTION, PROOF)
}

#[test]
fn a_positive_bound_needs_one_cost_unit_more() {
    assert_accepted(&instance(3), &sound());
    let without_margin = certificate(&instance(3), BOUNDS, SOLUTION, PROOF);
    assert_rejected(&instance(3), &without_margin, "line 4, leaf at node 0: the bound is too weak");

    let leaf = r#"{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[],"least":[]}}}"#;
    let trivial = certificate(&instance(3), ["0", "null"], "null", leaf);
    assert_accepted(&instance(3), &trivial);
}

#[test]
fn cuts_and_the_header_are_validated() {
    let alterations = [
        ("[1999999999999999]", "[]", "line 3, cut of row 2: there are 0 prices for 1 customers"),
        (",0]}}", "]}}", "cut of row 2: there are 1 prices for 2 sites"),
        (",0]}}", ",-1]}}", "cut of row 2: the price of site 1 is negative"),
        (",0]}}", ",1]}}", "line 4, leaf at node 0: the bound is too weak"),
        (r#"row":2"#, r#"row":1"#, "cut of row 1: row 1 is not above row 1"),
        (r#""options""#, r#""formulation":"flow","options""#, "header: facility-location takes no"),
    ];
    reject_each(&instance(3), &sound(), &alterations);
}

#[test]
fn shipments_must_meet_the_demands_within_the_capacities() {
    let alterations = [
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
    ];
    reject_each(&instance(3), &sound(), &alterations);
}

#[test]
fn too_little_capacity_proves_infeasibility() {
    let leaf = r#"{"leaf":{"node":0,"bound":{"scale":0,"multipliers":[[1,1]],"least":[]}}}"#;
    assert_accepted(&instance(5), &claim_of_infeasibility(&instance(5), leaf));
    let untrue = claim_of_infeasibility(&instance(4), leaf);
    assert_rejected(&instance(4), &untrue, "line 3, leaf at node 0: the bound is too weak");
}
