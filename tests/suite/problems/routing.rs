//! Picker routing.

use serde_json::Value;

use super::Runs;
use crate::sandbox::Sandbox;

pub const RUNS: Runs = Runs {
    samples: &[("routing.txt", ""), ("routing.txt", "--policy no-reversal")],
    hard: &[],
    short: &[],
};

#[test]
fn a_route_comes_with_its_walk() {
    let result = Sandbox::generated("pick-list --blocks 5 --picks 40").proven("");
    let route = &result["solution"]["route"];
    assert_eq!(route["length"], result["upper_bound"]);
    assert_eq!(route["walk"][0], result["instance"]["geometry"]["depot"]);
    assert_eq!(route["picks"].as_array().unwrap().len(), 40);
}

#[test]
fn a_sequence_of_picks_is_walked_as_it_is() {
    let sandbox = Sandbox::generated("pick-list --picks 12");
    let route = &sandbox.json("solve i")["solution"]["route"];
    let picks = Vec::from_iter(route["picks"].as_array().unwrap().iter().map(Value::to_string));
    let zigzag = Vec::from_iter((0..12).map(|at| picks[at * 5 % 12].clone()));
    assert!(sandbox.gap(&zigzag.join(" "), "") > 0.1);
    let twice = [&picks[1..], &picks[1..2]].concat().join("\n");
    sandbox.violations(&twice, "", &["is missing", "line 12: article"]);
}
