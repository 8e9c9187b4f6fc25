//! Whole certificates: the solution, the merge and the model `routes`.

pub mod brute_force;
mod formulations;
pub mod random;

use pickproof_instances::{
    Decimal, Distances, Id, Instance, Layout, Location, Point, Policy, StorageAssignment,
    StorageOrder, StoredArticle,
};

use crate::testing::*;

/// Three locations and the articles `a` to `d`, of which `d` is fixed at the last location.
fn storage(layout: Layout, capacities: [usize; 3], orders: &[&[usize]]) -> Instance {
    let locations =
        (0..).zip(capacities).map(|(id, capacity)| Location { id: Id::Number(id), capacity });
    let articles = [("a", None), ("b", None), ("c", None), ("d", Some(2))]
        .map(|(id, fixed_at)| StoredArticle { id: id.into(), fixed_at });
    let order =
        |(id, lines): (u64, &&[usize])| StorageOrder { id: id.into(), articles: lines.to_vec() };
    let orders = (0..).zip(orders).map(order).collect();
    let instance = StorageAssignment::new(layout, locations.collect(), articles.into(), orders);
    Instance::StorageAssignment(instance.unwrap())
}

/// One aisle, whose locations have the tours 2, 4 and 6. The orders are `ab` twice, `c` and `d`.
fn aisle(capacities: [usize; 3]) -> Instance {
    let warehouse = warehouse(&[0], &[0, 4], 0, 0);
    let points = (1..=3).map(|y| Point { aisle: 0, y }).collect();
    let layout = Layout::Aisles { warehouse, policy: Policy::Optimal, points };
    storage(layout, capacities, &[&[0, 1], &[0, 1], &[2], &[3]])
}

const PLACEMENTS: &str = r#"[{"article":"a","location":1},{"article":"b","location":1},{"article":"c","location":0},{"article":"d","location":2}]"#;
const TOURS: [&str; 4] = [
    r#"{"order":0,"route":{"length":4,"picks":["a","b"],"walk":[[0,0],[0,2],[0,0]]}}"#,
    r#"{"order":1,"route":{"length":4,"picks":["b","a"],"walk":[[0,0],[0,2],[0,0]]}}"#,
    r#"{"order":2,"route":{"length":2,"picks":["c"],"walk":[[0,0],[0,1],[0,0]]}}"#,
    r#"{"order":3,"route":{"length":6,"picks":["d"],"walk":[[0,0],[0,3],[0,0]]}}"#,
];
const MERGE: &str = r#"{"merge":{"classes":[[0,1],[2]],"groups":[[0,1]]}}"#;
/// The places have the rooms 1 and 2, and the model has the rows 0 to 5. Row 7 is
/// `2 v({1}) - x_01 >= 0`, and row 8 is `v({1}) >= 1`. Both columns of the group cost 8.
const PROOF: &str = r#"{"cut":{"row":7,"inequality":{"linking":{"group":0,"class":0,"places":[1]}}}}
{"cut":{"row":8,"inequality":{"crowding":{"groups":[0],"places":[1]}}}}
{"enumerate":{"node":0,"set":0,"bound":{"scale":1,"multipliers":[],"least":[8]}}}
{"branch":{"node":0,"on":{"rule":{"visits":{"group":0,"places":[1]}}},"at":0,"children":[1,2]}}
{"leaf":{"node":1,"bound":{"scale":0,"multipliers":[],"least":[1]}}}
{"branch":{"node":2,"on":{"expression":{"row":9,"of":{"visitors":{"groups":[0],"places":[0,1]}}}},"at":0,"children":[3,4]}}
{"leaf":{"node":3,"bound":{"scale":0,"multipliers":[[9,-1]],"least":[1]}}}
{"branch":{"node":4,"on":{"expression":{"row":10,"of":{"stored":{"class":1,"places":[0]}}}},"at":0,"children":[5,6]}}
{"leaf":{"node":5,"bound":{"scale":1,"multipliers":[[1,4],[8,3],[10,-2]],"least":[5]}}}
{"leaf":{"node":6,"bound":{"scale":1,"multipliers":[[0,2],[1,2],[4,2],[5,1],[7,1]],"least":[3],"within":0}}}"#;

fn plan(tours: &[&str]) -> String {
    format!(r#"{{"storage":{{"placements":{PLACEMENTS},"tours":[{}]}}}}"#, tours.join(","))
}

fn sound() -> Certificate {
    let proof = format!("{MERGE}\n{PROOF}");
    certificate(&aisle([1, 2, 1]), ["16", "16"], &plan(&TOURS), &proof).in_model("routes")
}

#[test]
fn a_proof_with_each_cut_and_branch_shows_the_optimum_and_no_more() {
    sound().reject_each(&[
        ("[8]}", "[9]}", "line 6, enumerate set 0 at node 0: the column with stops at the places"),
        ("[5]}", "[6]}", "has the reduced cost 5, below the least 6 of block 0"),
        (r#"[3],"within"#, r#"[4],"within"#, "places [0, 1] has the reduced cost 3"),
        ("[9,-1]", "[9,1]", "leaf at node 3: row 9 has the multiplier 1 but no lower side"),
    ]);
    let overstated =
        claim_of_bound(&aisle([1, 2, 1]), "17", &format!("{MERGE}\n{PROOF}")).in_model("routes");
    overstated.assert_rejected("leaf at node 6: the bound is too weak");
}

#[test]
fn the_formulation_must_be_one_of_this_problem() {
    sound().reject_each(&[
        (
            r#""formulation":"routes","#,
            "",
            "line 1, header: storage-assignment needs a formulation",
        ),
        ("routes", "flow", "line 1, header: the formulation is one of scattered-routing"),
        ("routes", "benders", "line 1, header: the formulation is one of scattered-routing"),
    ]);
}

#[test]
fn the_merge_must_follow_each_rule() {
    let (classes, groups) = ("[[0,1],[2]]", "[[0,1]]}");
    sound().reject_each(&[
        (&*format!("{MERGE}\n"), "", "line 3, merge: malformed record"),
        (classes, "[[0,1],[2],[]]", "line 3, merge: class 2: the list of articles is empty"),
        (classes, "[[1,0],[2]]", "class 0: the articles do not rise"),
        (classes, "[[0,1],[4]]", "class 1: there is no article 4"),
        (classes, "[[0,1],[2],[1]]", "article 1 is in class 0 and in class 2"),
        (classes, "[[0,1],[2],[3]]", "class 2 has a fixed article"),
        (classes, "[[0,1,2]]", "the articles of class 0 do not occur in the same orders"),
        (classes, "[[0,1]]", "the free article of loose order 2 is in no class"),
        (groups, "[[0,1],[]]}", "group 1: the list of orders is empty"),
        (groups, "[[0,0]]}", "group 0: the orders do not rise"),
        (groups, "[[0,4]]}", "group 0: there is no order 4"),
        (groups, "[[0,1],[1]]}", "order 1 is in group 0 and in group 1"),
        (groups, "[[0,1,2]]}", "the orders of group 0 do not have the same free articles"),
        (groups, "[[0,1],[3]]}", "group 1 has no free article"),
        (groups, "[[0]]}", "loose order 1 has several free articles"),
    ]);
}

#[test]
fn cuts_rules_and_expressions_must_be_well_formed() {
    sound().reject_each(&[
        (r#"0,"class":0"#, r#"1,"class":0"#, "line 4, cut of row 7: there is no group 1"),
        (r#"class":0"#, r#"class":1"#, "group 0 does not need class 1"),
        (r#"class":0"#, r#"class":2"#, "group 0 does not need class 2"),
        (
            r#"ing":{"groups":[0]"#,
            r#"ing":{"groups":[]"#,
            "line 5, cut of row 8: the list of groups is empty",
        ),
        (r#"ing":{"groups":[0]"#, r#"ing":{"groups":[0,0]"#, "the groups do not rise"),
        (r#"ing":{"groups":[0]"#, r#"ing":{"groups":[1]"#, "there is no group 1"),
        (r#"visits":{"group":0"#, r#"visits":{"group":1"#, "node 0: there is no group 1"),
        (r#"ors":{"groups":[0]"#, r#"ors":{"groups":[]"#, "node 2: the list of groups is empty"),
        (r#"ors":{"groups":[0]"#, r#"ors":{"groups":[0,0]"#, "node 2: the groups do not rise"),
        (r#"ors":{"groups":[0]"#, r#"ors":{"groups":[1]"#, "node 2: there is no group 1"),
        (r#"class":1"#, r#"class":2"#, "node 4: there is no class 2"),
    ]);

    let faults =
        [("", "list of places is empty"), ("1,0", "places do not rise"), ("2", "no place 2")];
    let sound = sound();
    for (start, key) in sound.text.match_indices(r#""places":["#) {
        let (before, rest) = sound.text.split_at(start + key.len());
        let old = format!("{before}{}", &rest[..rest.find(']').unwrap()]);
        for (places, message) in faults {
            sound.with(&old, &format!("{before}{places}")).assert_rejected(message);
        }
    }
}

#[test]
fn the_solution_must_follow_each_rule() {
    sound().reject_each(&[
        (r#",{"article":"d","location":2}"#, "", "line 2, solution: there are 3 placements for 4"),
        (r#"article":"a""#, r#"article":"b""#, "article b is listed in place of article a"),
        (r#"location":0"#, r#"location":3"#, "there is no location 3"),
        (r#"location":2"#, r#"location":0"#, "article d is fixed at location 2"),
        (r#"location":0"#, r#"location":1"#, "location 1 has 3 articles, but holds 2"),
        (r#"location":0"#, r#"location":2"#, "location 2 has 2 articles, but holds 1"),
        (&format!(",{}", TOURS[3]), "", "there are 3 tours for 4 orders"),
        (r#"order":1"#, r#"order":0"#, "order 0 is listed in place of order 1"),
        (r#"length":2"#, r#"length":4"#, "order 2: the length is 4, but the tour length is 2"),
        (r#"["a","b"]"#, r#"["a"]"#, "order 0: article b is listed 0 times"),
        ("[0,2],[0,0]", "[0,1],[0,0]", "order 0: the walk does not pass article a"),
        (r#"upper_bound":16"#, r#"upper_bound":18"#, "it costs 16, but the upper bound is 18"),
    ]);
}

#[test]
fn under_a_matrix_the_picks_are_a_shortest_cycle() {
    // A one-way ring through the depot and the locations.
    let row = |from: i64| (0..4).map(|to| Decimal::from((to - from).rem_euclid(4))).collect();
    let ring = Layout::Matrix(Distances::new(&(0..4).map(row).collect::<Vec<_>>()).unwrap());
    let instance = storage(ring, [1, 2, 1], &[&[0, 2, 3], &[]]);
    let tours = [
        r#"{"order":0,"route":{"length":4,"picks":["c","a","d"],"walk":[]}}"#,
        r#"{"order":1,"route":{"length":0,"picks":[],"walk":[]}}"#,
    ];
    let proof = r#"{"merge":{"classes":[],"groups":[[0]]}}
{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[],"least":[4]}}}"#;
    certificate(&instance, ["4", "4"], &plan(&tours), proof).in_model("routes").reject_each(&[
        (r#""c","a""#, r#""a","c""#, "order 0: the sequence of the picks has the length 8, not 4"),
        (r#""c","a""#, r#""c","b""#, "article a is listed 0 times"),
        (r#""c","a""#, r#""c","a","a""#, "article a is listed 2 times"),
        (r#"length":4"#, r#"length":8"#, "the length is 8, but the tour length is 4"),
        (r#"walk":[]"#, r#"walk":[[0,0]]"#, "there is a walk under a distance matrix"),
    ]);
}

#[test]
fn articles_that_do_not_fit_leave_one_row_and_no_cuts() {
    let proof = format!("{MERGE}\n{}", leaf(0, 0, "[0,1]", ""));
    let claim = |instance: &Instance, proof: &str| {
        claim_of_infeasibility(instance, proof).in_model("routes")
    };
    for instance in [aisle([1, 1, 1]), aisle([9, 9, 0])] {
        claim(&instance, &proof).assert_accepted();
        let with_cuts = claim(&instance, &format!("{MERGE}\n{PROOF}"));
        with_cuts.assert_rejected("cut of row 7: there is no group 0");
    }
    let (fitting, proof) = (aisle([1, 2, 1]), proof.replace("[]", "[0]"));
    claim(&fitting, &proof).assert_rejected("the bound is too weak");
}
