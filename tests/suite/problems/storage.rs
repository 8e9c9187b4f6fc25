//! Storage assignment.

use serde_json::json;

use super::Runs;
use crate::resume::assert_resumes;
use crate::sandbox::{Sandbox, assert_has};

pub const RUNS: Runs = Runs {
    samples: &[("storage.txt", ""), ("storage-matrix.json", "")],
    hard: &[("silva --aisles 10 --locations 10 --orders 40", "--threads 2")],
    short: &[
        ("silva --orders 8", "--method routes --node-limit 12"),
        ("silva --orders 10 --lines 5", "--node-limit 12"),
    ],
};

#[test]
fn an_instance_converts_to_json_and_keeps_its_certificate() {
    let sandbox = Sandbox::generated("silva --orders 6");
    sandbox.run("convert i --policy midpoint -o i.json", 0);
    let result = sandbox.json("solve i.json --certificate c");
    assert_has(&result, &json!({"status": "optimal", "instance": {"policy": "midpoint"}}));
    sandbox.assert_proves("i.json", "c", &result);
    let same = sandbox.json("solve i --policy midpoint --cuts sl");
    assert_eq!(same["upper_bound"], result["upper_bound"]);
    assert_eq!(same["instance"]["sha256"], result["instance"]["sha256"]);
    sandbox.refuses("solve i --method subsets", "needs return routing");
}

#[test]
fn the_baseline_agrees_under_return_routing() {
    let sandbox = Sandbox::generated("guo");
    let [own, mip] = ["solve i", "solve i --method mip"].map(|line| sandbox.json(line));
    assert_eq!(own["upper_bound"], mip["upper_bound"]);
    sandbox.says("solve i", 0, &["article 1 "]);
}

/// The two articles belong at the nearest two locations, so the tour turns at the second.
#[test]
fn the_baseline_tells_tiny_costs_apart() {
    let sandbox = Sandbox::holding(
        r#"{"format_version": 1, "problem": "storage-assignment", "policy": "return",
        "warehouse": {"aisles": [0], "cross_aisles": [0, 9e-9]},
        "locations": [{"id": 0, "aisle": 0, "y": 7e-9}, {"id": 1, "aisle": 0, "y": 8e-9},
            {"id": 2, "aisle": 0, "y": 4e-9}],
        "articles": [{"id": 0}, {"id": 1}], "orders": [{"id": 0, "articles": [0, 1]}]}"#,
    );
    let result = sandbox.json("solve i --method mip");
    assert_eq!(
        [&result["lower_bound"], &result["upper_bound"]].map(|own| own.as_f64()),
        [Some(14e-9); 2]
    );
}

#[test]
fn a_run_resumes_in_both_models() {
    assert_resumes(&Sandbox::generated("silva --orders 5 --seed 2"), "");
    assert_resumes(&Sandbox::generated("silva --orders 4 --seed 3"), "--method routes");
}

#[test]
fn placements_break_their_limits() {
    let sandbox = Sandbox::of_sample("storage.txt");
    let result = sandbox.json("solve i");
    let all = result["solution"]["storage"]["placements"].as_array().unwrap();
    let crowded = all[1..].iter().map(|own| format!("{} {}\n", own["article"], all[0]["location"]));
    sandbox.violations(&String::from_iter(crowded), "", &["but holds", "is missing"]);
}
