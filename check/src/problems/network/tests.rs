//! The model against all solutions of tiny instances, and whole certificates.

use pickproof_instances::solution::{Flow, Solution};
use pickproof_instances::{Decimal, Instance};
use pickproof_proof::Model;

use super::*;
use crate::testing::*;
use crate::violations::Evaluate;

/// Each arc is `(tail, head, [fixed cost, unit cost, capacity])`.
fn network(demands: &[i64], arcs: &[(usize, usize, [i64; 3])]) -> NetworkFlow {
    let arc = |&(tail, head, numbers): &(usize, usize, [i64; 3])| {
        let [fixed_cost, unit_cost, capacity] = numbers.map(Decimal::from);
        NetworkArc { tail, head, fixed_cost, unit_cost, capacity }
    };
    let demands: Vec<_> = demands.iter().copied().map(Decimal::from).collect();
    NetworkFlow::new(&demands, &Vec::from_iter(arcs.iter().map(arc))).unwrap()
}

/// A feasible network, which may have no arcs, loops or parallel arcs.
fn random_instance(rng: &mut ChaCha8Rng) -> NetworkFlow {
    let mut demands = vec![0i64; rng.random_range(1..=4)];
    let mut arcs = Vec::new();
    for _ in 0..rng.random_range(0..=5) {
        let [tail, head] = [(); 2].map(|()| rng.random_range(0..demands.len()));
        let capacity: i64 = rng.random_range(0..=3);
        let flow = rng.random_range(0..=capacity);
        demands[tail] -= flow;
        demands[head] += flow;
        arcs.push((tail, head, [rng.random_range(0..6), rng.random_range(0..6), capacity]));
    }
    network(&demands, &arcs)
}

#[test]
fn all_cuts_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut solutions = 0;
    for _ in 0..300 {
        let instance = random_instance(&mut rng);
        let (demands, arcs) = (instance.demands(), instance.arcs());
        let model = model(&instance);
        let (variables, mut rows) = (model.variables(), model.rows());
        for mask in 0..16 {
            let potentials = demands.iter().map(|_| rng.random_range(-8..8)).collect();
            rows.push(model.cut(NetworkCut::Potentials(potentials)).unwrap());
            let nodes: Vec<_> = (0..demands.len()).filter(|node| (mask >> node) & 1 == 1).collect();
            let demand: i64 = nodes.iter().map(|&node| demands[node]).sum();
            let cut = model.cut(NetworkCut::Inflow(nodes));
            assert_eq!(cut.is_ok(), demand > 0);
            rows.extend(cut);
        }
        for code in 0..1i64 << (2 * arcs.len()) {
            let (mut unmet, mut flows, mut values) = (demands.to_vec(), Vec::new(), Vec::new());
            let (mut z, mut fits) = (0, true);
            for (number, arc) in arcs.iter().enumerate() {
                let units = (code >> (2 * number)) & 3;
                unmet[arc.tail] += units;
                unmet[arc.head] -= units;
                z += arc.unit_cost * units;
                fits &= units <= arc.capacity;
                values.push(units.min(1));
                if units > 0 {
                    flows.push(Flow::new(number, arc.tail + 1, arc.head + 1, units.into()));
                }
            }
            values.push(z);
            let feasible = fits && unmet.iter().all(|&units| units == 0);
            let expected = feasible.then(|| assert_feasible(&variables, &rows, &values));
            assert_eq!(instance.evaluate(&Solution::Flows(flows)).ok(), expected);
            solutions += usize::from(feasible);
        }
    }
    assert!(solutions > 400, "{solutions}");
}

#[test]
fn extreme_potentials_are_clipped_or_rejected() {
    let instance = network(&[0, -1, 1], &[(0, 1, [1, 0, 1])]);
    let cut = |potentials: [i64; 3]| potentials_cut(&instance, &potentials);
    assert_eq!(cut([i64::MIN, i64::MAX - 5, i64::MAX]), Ok(at_least([(0, 5), (1, 1)], 5)));
    assert!(cut([0, i64::MIN, i64::MAX]).unwrap_err().contains("does not fit 64 bits"));
}

/// Two parallel arcs, which carry the demand for 7 and for 9, and a loop. `U` is 18.
fn parallel() -> Instance {
    let arcs = [(0, 1, [5, 1, 2]), (0, 1, [3, 3, 9]), (1, 1, [0, 1, 2])];
    Instance::NetworkFlow(network(&[-2, 2], &arcs))
}

const SOLUTION: &str = r#"{"flows":[{"arc":0,"tail":1,"head":2,"flow":2}]}"#;
/// The rows are `18 o_0 + 18 o_1 >= 18` and `z + 4 o_0 >= 6`.
const PROOF: &str = r#"{"cut":{"row":0,"inequality":{"inflow":[1]}}}
{"cut":{"row":1,"inequality":{"potentials":[0,3]}}}
{"leaf":{"node":0,"bound":{"scale":18,"multipliers":[[0,1],[1,18]],"least":[]}}}"#;

#[test]
fn both_cuts_together_prove_the_optimum() {
    let sound = certificate(&parallel(), ["7", "7"], SOLUTION, PROOF);
    sound.reject_each(&[
        ("[1]}", "[0,1]}", "line 3, cut of row 0: the total demand of the nodes is not positive"),
        ("[1]}", "[1,1]}", "cut of row 0: the nodes do not rise"),
        ("[1]}", "[2]}", "cut of row 0: there is no node 2"),
        ("[0,3]", "[0]", "line 4, cut of row 1: there are 1 potentials for 2 nodes"),
        ("[0,3]", "[0,9223372036854775807]", "cut of row 1: the side"),
        ("[0,3]", "[0,1]", "line 5, leaf at node 0: the bound is too weak"),
        ("[0,1],", "", "line 5, leaf at node 0: the bound is too weak"),
        (r#""options""#, r#""formulation":"benders","options""#, "header: network-flow takes no"),
    ]);
    let overstated = claim_of_bound(&parallel(), "8", PROOF);
    overstated.assert_rejected("line 5, leaf at node 0: the bound is too weak");
}

#[test]
fn flows_must_fit_their_arcs_and_meet_the_demands() {
    certificate(&parallel(), ["7", "7"], SOLUTION, PROOF).reject_each(&[
        (r#"arc":0"#, r#"arc":3"#, "line 2, solution: there is no arc 3"),
        (r#"arc":0"#, r#"arc":1"#, "solution: it costs 9"),
        (r#"tail":1"#, r#"tail":0"#, "solution: arc 0 leads from 1 to 2, not from 0 to 2"),
        (r#"flow":2"#, r#"flow":0"#, "solution: arc 0: the flow 0 is not a positive whole"),
        (r#"flow":2"#, r#"flow":1.5"#, "the flow 1.5 is not a positive whole"),
        (r#"flow":2"#, r#"flow":3"#, "arc 0 carries 3, above its capacity 2"),
        (r#"flow":2"#, r#"flow":1"#, "node 1 has a net inflow of -1 instead of -2"),
        ("2}]", r#"1},{"arc":0,"tail":1,"head":2,"flow":1}]"#, "the arcs do not rise"),
    ]);
}

#[test]
fn a_network_without_arcs_is_free_or_infeasible() {
    let idle = Instance::NetworkFlow(network(&[0, 0], &[]));
    certificate(&idle, ["0", "0"], r#"{"flows":[]}"#, &leaf(0, 1, "", "")).assert_accepted();

    let proof = r#"{"cut":{"row":0,"inequality":{"inflow":[1]}}}
{"leaf":{"node":0,"bound":{"scale":0,"multipliers":[[0,1]],"least":[]}}}"#;
    let cut_off = Instance::NetworkFlow(network(&[-2, 2], &[]));
    claim_of_infeasibility(&cut_off, proof).assert_accepted();
    let untrue = claim_of_infeasibility(&parallel(), proof);
    untrue.assert_rejected("leaf at node 0: the bound is too weak");
}
