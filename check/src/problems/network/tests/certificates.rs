//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use pickproof_instances::{Arc, Decimal, Instance, NetworkFlow};

use crate::testing::*;

/// Each arc is `(tail, head, [fixed cost, unit cost, capacity])`.
fn network(demands: [i64; 2], arcs: &[(usize, usize, [i64; 3])]) -> Instance {
    let arc = |&(tail, head, numbers): &(usize, usize, [i64; 3])| {
        let [fixed_cost, unit_cost, capacity] = numbers.map(Decimal::from);
        Arc { tail, head, fixed_cost, unit_cost, capacity }
    };
    let arcs: Vec<_> = arcs.iter().map(arc).collect();
    Instance::NetworkFlow(NetworkFlow::new(&demands.map(Decimal::from), &arcs).unwrap())
}

/// Two parallel arcs, which carry the demand for 7 and for 9, and a loop. `U` is 18.
fn parallel() -> Instance {
    network([-2, 2], &[(0, 1, [5, 1, 2]), (0, 1, [3, 3, 9]), (1, 1, [0, 1, 2])])
}

const SOLUTION: &str = r#"{"flows":[{"arc":0,"tail":1,"head":2,"flow":2}]}"#;
/// The rows are `18 o_0 + 18 o_1 >= 18` and `z + 4 o_0 >= 6`.
const PROOF: &str = r#"{"cut":{"row":0,"inequality":{"inflow":[1]}}}
{"cut":{"row":1,"inequality":{"potentials":[0,3]}}}
{"leaf":{"node":0,"bound":{"scale":18,"multipliers":[[0,1],[1,18]],"least":[]}}}"#;

#[test]
fn both_cuts_together_prove_the_optimum() {
    let sound = certificate(&parallel(), ["7", "7"], SOLUTION, PROOF);
    assert_accepted(&parallel(), &sound);
    let alterations = [
        ("[1]}", "[0,1]}", "line 3, cut of row 0: the total demand of the nodes is not positive"),
        ("[1]}", "[1,1]}", "cut of row 0: the nodes do not rise"),
        ("[1]}", "[2]}", "cut of row 0: there is no node 2"),
        ("[0,3]", "[0]", "line 4, cut of row 1: there are 1 potentials for 2 nodes"),
        ("[0,3]", "[0,9223372036854775807]", "cut of row 1: the side"),
        ("[0,3]", "[0,1]", "line 5, leaf at node 0: the bound is too weak"),
        ("[0,1],", "", "line 5, leaf at node 0: the bound is too weak"),
        (r#""options""#, r#""formulation":"benders","options""#, "header: network-flow takes no"),
    ];
    reject_each(&parallel(), &sound, &alterations);
    let overstated = certificate(&parallel(), ["8", "null"], "null", PROOF);
    assert_rejected(&parallel(), &overstated, "line 5, leaf at node 0: the bound is too weak");
}

#[test]
fn flows_must_fit_their_arcs_and_meet_the_demands() {
    let alterations = [
        (r#"arc":0"#, r#"arc":3"#, "line 2, solution: there is no arc 3"),
        (r#"arc":0"#, r#"arc":1"#, "solution: it costs 9"),
        (r#"tail":1"#, r#"tail":0"#, "solution: arc 0 leads from 1 to 2, not from 0 to 2"),
        (r#"flow":2"#, r#"flow":0"#, "solution: arc 0: the flow 0 is not a positive whole"),
        (r#"flow":2"#, r#"flow":1.5"#, "the flow 1.5 is not a positive whole"),
        (r#"flow":2"#, r#"flow":3"#, "arc 0 carries 3, above its capacity 2"),
        (r#"flow":2"#, r#"flow":1"#, "node 1 has a net inflow of -1 instead of -2"),
        ("2}]", r#"1},{"arc":0,"tail":1,"head":2,"flow":1}]"#, "the arcs do not rise"),
    ];
    reject_each(&parallel(), &certificate(&parallel(), ["7", "7"], SOLUTION, PROOF), &alterations);
}

#[test]
fn a_network_without_arcs_is_free_or_infeasible() {
    let idle = network([0, 0], &[]);
    assert_accepted(&idle, &certificate(&idle, ["0", "0"], r#"{"flows":[]}"#, &leaf(0, 1, "", "")));

    let proof = r#"{"cut":{"row":0,"inequality":{"inflow":[1]}}}
{"leaf":{"node":0,"bound":{"scale":0,"multipliers":[[0,1]],"least":[]}}}"#;
    let cut_off = network([-2, 2], &[]);
    assert_accepted(&cut_off, &claim_of_infeasibility(&cut_off, proof));
    let untrue = claim_of_infeasibility(&parallel(), proof);
    assert_rejected(&parallel(), &untrue, "leaf at node 0: the bound is too weak");
}
