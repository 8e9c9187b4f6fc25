//! Routing with scattered storage.

use serde_json::json;

use super::Runs;
use crate::resume::assert_resumes;
use crate::sandbox::{Sandbox, assert_has};

pub const RUNS: Runs = Runs {
    samples: &[("scattered.txt", "")],
    hard: &[("scattered --articles 200 --scattering 25%/30", "--blocks 3 --method benders")],
    short: &[
        ("scattered --articles 60 --scattering 6/1/1", "--node-limit 12"),
        ("scattered --articles 30 --scattering 6/1/1", "--method benders --node-limit 12"),
    ],
};

#[test]
fn a_result_says_what_to_take_where_and_all_methods_agree() {
    let sandbox = Sandbox::generated("scattered --articles 12 --scattering 6/1/1 --demand general");
    let result = sandbox.proven("");
    assert_has(&result, &json!({"problem": "scattered-routing", "status": "optimal"}));
    let take = &result["solution"]["picking"]["takes"][0];
    assert!(["article", "aisle", "cell", "quantity"].iter().all(|key| take[key].is_u64()));

    let (benders, optimum) = (sandbox.proven("--method benders"), &result["upper_bound"]);
    assert!(benders["statistics"]["optimality_cuts"].as_u64() > Some(0));
    assert_has(&benders, &json!({"lower_bound": optimum, "upper_bound": optimum}));
    let mip = sandbox.json("solve i --method mip");
    assert_has(&mip, &json!({"lower_bound": optimum, "certified": false}));
}

#[test]
fn a_demand_above_the_supply_is_named_and_proven_infeasible() {
    let text = Sandbox::generated("scattered").read("i");
    let result =
        Sandbox::holding(text.replace("ID 7 QUANTITY 1\n", "ID 7 QUANTITY 99\n")).proven("");
    assert!(result["reason"].as_str().unwrap().starts_with("the demand for article 7 is 99"));
}

#[test]
fn a_run_resumes_under_both_methods() {
    let generated = |flags| Sandbox::generated(&format!("scattered --scattering 6/1/1 {flags}"));
    assert_resumes(&generated("--articles 40 --demand general --seed 2"), "");
    assert_resumes(&generated("--articles 12 --seed 4"), "--method benders");
}

#[test]
fn takes_break_their_limits() {
    let sandbox = Sandbox::of_sample("scattered.txt");
    let take = &sandbox.json("solve i")["solution"]["picking"]["takes"][0];
    let [article, aisle, cell] = ["article", "aisle", "cell"].map(|key| &take[key]);
    let parts = ["line 1: it takes 9999", "line 2: article", "it takes 0 of article"];
    sandbox.violations(&format!("{article} {aisle} {cell} 9999\n{article} 999 0 1"), "", &parts);
    sandbox.write("s", "1 2 3");
    sandbox.refuses("grade i s", "s:1: expected `article aisle cell quantity`");
}

#[test]
fn aisles_go_by_their_names() {
    let sandbox = Sandbox::new();
    sandbox.write("w.json", r#"{"format_version": 1, "warehouse": {"aisles": 2, "cells": 3, "aisle_distance": 2, "cell_distance": 1, "end_distance": 1, "aisle_names": ["N", "S"]}}"#);
    sandbox.write("i", "sku,quantity,aisle,cell,stock\ntea,1,N,0,1\ntea,1,S,2,1\n");
    let result = sandbox.json("solve i --layout w.json -o r.json");
    assert!(sandbox.run("solve i --layout w.json -o r.csv", 0).0.contains("in aisle N, cell 0"));
    assert!(sandbox.read("r.csv").contains("tea,N,0,1"));
    for solution in ["r.json", "r.csv"] {
        let verdict = sandbox.json(&format!("grade i {solution} --layout w.json"));
        assert_eq!(verdict["objective"], result["upper_bound"]);
    }
    assert!(sandbox.gap("tea S 2 1", "--layout w.json") > 0.0);
}
