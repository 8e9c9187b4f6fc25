//! Storage assignment: the models `aisles` and `subsets`.

use pickproof_instances::{Decimal, Distances, Instance, Layout, Point, Policy};

use super::random::assemble;
use crate::testing::*;

/// Aisles 3 apart and blocks of length 4. The locations are `(0, 1)`, `(0, 2)` and `(1, 1)`.
fn layout(policy: Policy, aisles: i64, blocks: i64) -> Layout {
    let (xs, ys): (Vec<_>, Vec<_>) =
        ((0..aisles).map(|a| 3 * a).collect(), (0..=blocks).map(|b| 4 * b).collect());
    let points = [(0, 1), (0, 2), (1, 1)].map(|(aisle, y)| Point { aisle, y }).into();
    Layout::Aisles { warehouse: warehouse(&xs, &ys, 0, 0), policy, points }
}

fn matrix() -> Layout {
    Layout::Matrix(Distances::new(&vec![vec![Decimal::from(0); 4]; 4]).unwrap())
}

/// The articles below `free` are free, and the next is fixed at the last location.
fn storage(layout: Layout, capacities: [usize; 3], free: u64, orders: &[Vec<usize>]) -> Instance {
    let fixed: Vec<_> = (0..=free).map(|article| (article == free).then_some(2)).collect();
    Instance::StorageAssignment(assemble(layout, &capacities, &fixed, orders))
}

/// Article 0 is wanted twice, and 1 and the fixed 2 once. The optimum is `2 * 2 + 4 + 8`.
fn small(layout: Layout) -> Instance {
    storage(layout, [1, 1, 2], 2, &[vec![0], vec![0], vec![1], vec![2]])
}

fn singly(count: usize) -> Vec<Vec<usize>> {
    (0..count).map(|number| vec![number]).collect()
}

fn claim(formulation: &str, instance: &Instance, bound: &str, proof: &str) -> Certificate {
    claim_of_bound(instance, bound, proof).in_model(formulation)
}

const MERGE: &str = r#"{"merge":{"classes":[[0],[1]],"groups":[[0,1],[2]]}}"#;
/// The model has the rows 0 to 9. Row 7 is that of group 1 crossing aisle 0. In the last leaf the
/// fillings have the least reduced costs -12 and 0, and the outlines 0, so `B = 8 + 12 + 8 - 12`.
const PROOF: &str = r#"{"cut":{"row":10,"inequality":{"group":1,"class":1,"front":2,"crossed":3}}}
{"branch":{"node":0,"on":{"rule":{"circles":{"group":0}}},"at":0,"children":[1,2]}}
{"branch":{"node":2,"on":{"rule":{"crosses":{"group":0,"aisle":1}}},"at":0,"children":[3,4]}}
{"leaf":{"node":3,"bound":{"scale":0,"multipliers":[],"least":[0,0,1,0]}}}
{"leaf":{"node":4,"bound":{"scale":1,"multipliers":[],"least":[0,0,28,0]}}}
{"branch":{"node":1,"on":{"expression":{"row":11,"of":{"visitors":{"entered":3,"crossed":0}}}},"at":1,"children":[5,6]}}
{"leaf":{"node":5,"bound":{"scale":0,"multipliers":[[11,-1]],"least":[0,0,1,1]}}}
{"branch":{"node":6,"on":{"expression":{"row":12,"of":{"reaching":{"aisle":1,"depth":2}}}},"at":0,"children":[7,8]}}
{"leaf":{"node":8,"bound":{"scale":0,"multipliers":[[12,1]],"least":[0,0,0,0]}}}
{"branch":{"node":7,"on":{"rule":{"enters":{"group":0,"aisle":1}}},"at":0,"children":[9,10]}}
{"leaf":{"node":10,"bound":{"scale":1,"multipliers":[],"least":[0,4,12,0]}}}
{"branch":{"node":9,"on":{"rule":{"holds":{"class":1,"aisle":1,"count":1}}},"at":0,"children":[11,12]}}
{"leaf":{"node":12,"bound":{"scale":1,"multipliers":[[9,2],[10,6]],"least":[0,8,0,0]}}}
{"leaf":{"node":11,"bound":{"scale":1,"multipliers":[[0,12],[1,8],[7,14]],"least":[-12,0,0,0]}}}"#;

fn by_aisles() -> Certificate {
    claim("aisles", &small(layout(Policy::Optimal, 2, 1)), "16", &format!("{MERGE}\n{PROOF}"))
}

#[test]
fn a_proof_by_aisles_shows_the_optimum_and_no_more() {
    by_aisles().reject_each(&[
        (r#"bound":16"#, r#"bound":17"#, "the bound is too weak"),
        ("[-12,", "[-11,", "the best filling of aisle 0 has the reduced cost -12"),
        (",28,", ",29,", "the best outline of group 0 has the reduced cost 28"),
        (r#"leaf":{"node":3"#, r#"enumerate":{"set":0,"node":3"#, "cannot list the columns"),
    ]);
}

#[test]
fn the_steps_of_aisles_must_be_well_formed() {
    by_aisles().reject_each(&[
        (
            r#"group":1,"class"#,
            r#"group":64,"class"#,
            "line 4, cut of row 10: there is no group 64",
        ),
        (r#"class":1,"front"#, r#"class":2,"front"#, "row 10: there is no class 2"),
        (r#"class":1,"front"#, r#"class":0,"front"#, "group 1 does not need class 0"),
        (r#"front":2"#, r#"front":4"#, "row 10: there is no aisle 2"),
        (r#"crossed":3"#, r#"crossed":65535"#, "row 10: there is no aisle 15"),
        (r#"crossed":3"#, r#"crossed":65536"#, "malformed record"),
        (r#"circles":{"group":0"#, r#"circles":{"group":2"#, "node 0: there is no group 2"),
        (r#"crosses":{"group":0"#, r#"crosses":{"group":2"#, "node 2: there is no group 2"),
        (r#"0,"aisle":1"#, r#"0,"aisle":2"#, "node 2: there is no aisle 2"),
        (r#"entered":3"#, r#"entered":7"#, "node 1: there is no aisle 2"),
        (r#"crossed":0"#, r#"crossed":4"#, "node 1: there is no aisle 2"),
        (r#"1,"depth"#, r#"2,"depth"#, "node 6: there is no aisle 2"),
        (r#"enters":{"group":0"#, r#"enters":{"group":2"#, "node 7: there is no group 2"),
        (r#"holds":{"class":1"#, r#"holds":{"class":2"#, "node 9: there is no class 2"),
        (r#"1,"count"#, r#"2,"count"#, "node 9: there is no aisle 2"),
        (r#"count":1"#, r#"count":0"#, "the count 0 is not from 1 to 1"),
        (r#"count":1"#, r#"count":2"#, "the count 2 is not from 1 to 1"),
    ]);
}

#[test]
fn aisles_needs_each_precondition() {
    let reject = |instance: Instance, merge: &str, cause: &str| {
        claim("aisles", &instance, "0", merge).assert_rejected(cause);
    };
    let merge = |classes: &[Vec<usize>], groups: &[Vec<usize>]| {
        format!(r#"{{"merge":{{"classes":{classes:?},"groups":{groups:?}}}}}"#)
    };
    let (usual, passes) = (|| layout(Policy::Optimal, 2, 1), "node 0 is still open");
    reject(small(matrix()), MERGE, "line 3, merge: the model needs a warehouse with aisles");
    reject(small(layout(Policy::Optimal, 2, 2)), MERGE, "needs one block, not 2");
    reject(small(layout(Policy::Optimal, 10, 1)), MERGE, passes);
    reject(small(layout(Policy::Optimal, 11, 1)), MERGE, "there are over 10 aisles");
    reject(
        small(usual()),
        &merge(&singly(2), &[vec![0, 1]]),
        "a loose order has the article of class 1",
    );
    reject(
        small(usual()),
        &merge(&singly(1), &singly(3)),
        "a free article of group 2 is in no class",
    );
    reject(small(usual()), &merge(&[vec![0, 1]], &singly(3)), "do not occur in the same orders");
    let unlike = storage(usual(), [1; 3], 1, &[vec![0], vec![0, 1]]);
    reject(unlike, &merge(&singly(1), &[vec![0, 1]]), "do not have the same fixed locations");
    let crowded = storage(usual(), [1; 3], 3, &[]);
    reject(crowded, &merge(&[], &[]), "the articles do not fit");
    for (groups, size, cause) in
        [(16, 511, passes), (17, 1, "there are over 16 groups"), (16, 512, "over 33554432 states")]
    {
        let all: Vec<_> = (0..size).collect();
        let instance = storage(usual(), [600; 3], size as u64, &vec![all.clone(); groups]);
        reject(instance, &merge(&[all], &singly(groups)), cause);
    }
}

const LEAF: &str = r#"{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[],"least":[16]}}}"#;

#[test]
fn a_proof_by_subsets_shows_the_optimum_and_no_more() {
    let instance = small(layout(Policy::Return, 2, 2));
    let sound = claim("subsets", &instance, "16", LEAF);
    sound.reject_each(&[
        (r#"bound":16"#, r#"bound":17"#, "the bound is too weak"),
        ("[16]", "[17]", "the best placement has the reduced cost 16"),
        (LEAF, &format!("{MERGE}\n{LEAF}"), "line 3, proof: malformed record"),
    ]);
}

#[test]
fn subsets_needs_each_precondition() {
    let usual = || layout(Policy::Return, 2, 1);
    for (instance, cause) in [
        (small(matrix()), "model: the model needs a warehouse with aisles"),
        (small(layout(Policy::Optimal, 2, 1)), "needs the policy return, not optimal"),
        (storage(usual(), [1; 3], 3, &singly(1)), "the articles do not fit"),
        (storage(usual(), [9, 9, 0], 1, &singly(1)), "the articles do not fit"),
        (storage(usual(), [9; 3], 21, &singly(21)), "the orders use over 20 free articles"),
        // Unused articles do not count: the three orders cost 2 each.
        (storage(usual(), [9; 3], 21, &singly(3)), "has the reduced cost 6"),
    ] {
        claim("subsets", &instance, "16", LEAF).assert_rejected(cause);
    }
}
