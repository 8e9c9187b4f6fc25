//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use pickproof_instances::{Demand, Instance, Point, ScatteredRouting, Stock};

use crate::testing::*;

/// Aisles at x = 0 and 4, of length 10, a spur of 1 at x = 1 in front, and a demand for 2 units of
/// article 7. It lies in pairs, at each `(aisle, y)`, in the cell with the number `y`.
fn instance(places: &[(usize, i64)]) -> Instance {
    let warehouse = warehouse(&[0, 4], &[0, 10], 1, 1);
    let stock = |&(aisle, y): &(usize, i64)| Stock {
        point: Point { aisle, y },
        cell: y as usize,
        quantity: 2,
    };
    let demand =
        Demand { article: 7.into(), quantity: 2, stock: places.iter().map(stock).collect() };
    Instance::ScatteredRouting(ScatteredRouting::new(warehouse, vec![demand]).unwrap())
}

/// The tours to the two positions cost 10 and 12.
fn two_places() -> Instance {
    instance(&[(0, 3), (1, 2)])
}

const SOLUTION: &str = r#"{"picking":{"takes":[{"article":7,"aisle":0,"cell":3,"quantity":2}],"route":{"length":10,"picks":[7],"walk":[[1,0],[0,0],[0,3],[0,0],[1,0]]}}}"#;

const BY_COVER: &str = r#"{"cut":{"row":0,"inequality":{"cover":{"article":0,"granted":[],"divisor":2}}}}
{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[[0,8]],"least":[2]}}}"#;
/// The window shows that node 3 holds no solution, and node 2 needs no cut.
const BY_RULES: &str = r#"{"cut":{"row":0,"inequality":{"cover":{"article":0,"granted":[],"divisor":2,"window":[0,1]}}}}
{"branch":{"node":0,"on":{"rule":{"reaches":0}},"at":0,"children":[1,2]}}
{"branch":{"node":1,"on":{"rule":{"passes":1}},"at":0,"children":[3,4]}}
{"leaf":{"node":3,"bound":{"scale":0,"multipliers":[[0,1]],"least":[0]}}}
{"cut":{"row":1,"inequality":{"cover":{"article":0,"granted":[],"divisor":1}}}}
{"leaf":{"node":4,"bound":{"scale":1,"multipliers":[[1,1]],"least":[8]}}}
{"leaf":{"node":2,"bound":{"scale":1,"multipliers":[],"least":[10]}}}"#;
const BY_TOUR: &str = r#"{"cut":{"row":0,"inequality":{"cover":{"article":0,"granted":[],"divisor":2}}}}
{"cut":{"row":1,"inequality":{"tour":{"scale":1,"prizes":[[0,8],[1,8]]}}}}
{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[[0,8],[1,1]],"least":[]}}}"#;

fn sound(formulation: &str, proof: &str) -> Certificate {
    certificate(&two_places(), ["10", "10"], SOLUTION, proof).in_model(formulation)
}

#[test]
fn both_models_prove_the_optimum_and_no_more() {
    let instance = two_places();
    for (formulation, proof) in [("flow", BY_COVER), ("flow", BY_RULES), ("benders", BY_TOUR)] {
        sound(formulation, proof).assert_accepted();
        let overstated = claim_of_bound(&instance, "11", proof);
        overstated.in_model(formulation).assert_rejected("the bound is too weak");
    }
}

#[test]
fn takes_must_meet_the_demands_from_the_stock() {
    let twice = r#"1},{"article":7,"aisle":0,"cell":3,"quantity":1}]"#;
    sound("flow", BY_COVER).reject_each(&[
        (r#"article":7"#, r#"article":8"#, "line 2, solution: article 8 is not demanded"),
        (r#"cell":3"#, r#"cell":2"#, "solution: article 7 is not in cell 2 of aisle 0"),
        ("2}]", "3}]", "it takes 3 of article 7 from a cell that holds 2"),
        ("2}]", "0}]", "from cell 3 of aisle 0 is 0"),
        ("2}]", "1}]", "it takes 1 of article 7 instead of 2"),
        ("2}]", twice, "article 7 is taken twice"),
        (r#"aisle":0,"cell":3"#, r#"aisle":1,"cell":2"#, "the tour length is 12"),
        ("[0,3]", "[0,2]", "the walk does not pass article 7"),
    ]);
}

#[test]
fn the_flow_model_validates_and_prices_its_steps() {
    sound("flow", BY_COVER).reject_each(&[
        (r#""formulation":"flow","#, "", "line 1, header: scattered-routing needs a formulation"),
        (r#""flow""#, r#""routes""#, "header: the formulation is one of storage-assignment"),
        (r#""flow""#, r#""aisles""#, "header: the formulation is one of storage-assignment"),
        (r#""flow""#, r#""subsets""#, "header: the formulation is one of storage-assignment"),
        (r#""flow""#, r#""benders""#, "line 4, leaf at node 0: `least` has 1 numbers for 0 blocks"),
        (r#"article":0"#, r#"article":1"#, "line 3, cut of row 0: there is no article 1"),
        (r#"granted":[]"#, r#"granted":[0]"#, "cut of row 0: the granted positions already meet"),
        (r#"granted":[]"#, r#"granted":[2]"#, "cut of row 0: there is no position 2"),
        (r#"granted":[]"#, r#"granted":[1,0]"#, "cut of row 0: the positions do not rise"),
        (r#"divisor":2"#, r#"divisor":0"#, "cut of row 0: the divisor 0 is not positive"),
        (r#"least":[2]"#, r#"least":[3]"#, "leaf at node 0: the best plan has the reduced cost 2"),
        ("[0,8]", "[0,-8]", "leaf at node 0: row 0 has the multiplier -8 but no upper side"),
        ("[0,8]", "[0,9223372036854775807]", "could overflow"),
        (r#"scale":1"#, r#"scale":9223372036854775807"#, "could overflow"),
        (r#"leaf":{"#, r#"enumerate":{"set":0,"#, "enumerate set 0 at node 0: the checker cannot"),
    ]);
    sound("flow", BY_RULES).reject_each(&[
        (r#"window":[0,1]"#, r#"window":[0,0]"#, "cut of row 0: the window [0, 0] does not hold"),
        (r#"window":[0,1]"#, r#"window":[2,1]"#, "does not hold the depot's stop 1"),
        (r#"window":[0,1]"#, r#"window":[0,3]"#, "cut of row 0: there is no stop 3"),
        (r#"window":[0,1]"#, r#"window":[1,1]"#, "leaf at node 3: the best plan has"),
        (r#"reaches":0"#, r#"reaches":2"#, "line 4, branch at node 0: there is no position 2"),
        (r#"passes":1"#, r#"passes":2"#, "line 5, branch at node 1: there is no stretch 2"),
        (r#"passes":1"#, r#"passes":0"#, "leaf at node 3: the best plan has"),
        (r#""flow""#, r#""benders""#, "cut of row 0: a cover of the Benders model has no window"),
    ]);
}

#[test]
fn the_benders_model_validates_its_cuts() {
    sound("benders", BY_TOUR).reject_each(&[
        (r#""benders""#, r#""flow""#, "line 4, cut of row 1: the flow model has no tour cuts"),
        (r#"scale":1"#, r#"scale":0"#, "cut of row 1: the scale 0 is not positive"),
        ("[1,8]", "[1,-8]", "cut of row 1: the prize of position 1 is negative"),
        ("[1,8]", "[0,8]", "cut of row 1: the positions do not rise"),
        ("[1,8]", "[2,8]", "cut of row 1: there is no position 2"),
        ("[1,8]", "[1,9223372036854775807]", "cut of row 1: the scale and the prizes are so"),
        ("[1,8]", "[1,20]", "line 5, leaf at node 0: the bound is too weak"),
    ]);
}

#[test]
fn an_instance_without_stock_is_infeasible_in_both_models() {
    for (formulation, least) in [("flow", "0"), ("benders", "")] {
        let leaf = leaf(0, 0, "[0,1]", least);
        let claim =
            |instance: &Instance| claim_of_infeasibility(instance, &leaf).in_model(formulation);
        claim(&instance(&[])).assert_accepted();
        claim(&two_places()).assert_rejected("leaf at node 0: row 0 does not exist");
    }
}
