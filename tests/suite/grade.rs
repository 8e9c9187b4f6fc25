//! `grade`, and `solve --start`.

use serde_json::{Value, json};

use crate::problems;
use crate::sandbox::{Sandbox, assert_contains, assert_has, number};

impl Sandbox {
    /// Asserts that a solution of `i` is infeasible, and that its violations have all the parts.
    #[track_caller]
    pub fn violations(&self, text: &str, options: &str, parts: &[&str]) -> Vec<String> {
        self.write("s", text);
        let verdict: Value = self.run(&format!("grade i s {options} --json"), 1).0.parse().unwrap();
        assert_has(&verdict, &json!({"feasible": false, "gap": null}));
        let all: Vec<String> = serde_json::from_value(verdict["violations"].clone()).unwrap();
        assert_contains(&all.join("\n"), parts);
        all
    }

    /// The proven gap of a solution of `i`.
    pub fn gap(&self, text: &str, options: &str) -> f64 {
        self.write("s", text);
        number(&self.json(&format!("grade i s {options}"))["gap"])
    }
}

#[test]
fn our_own_results_and_plans_get_their_cost_and_serve_as_starts() {
    for (sample, reading) in problems::ALL.iter().flat_map(|runs| runs.samples) {
        let sandbox = Sandbox::of_sample(sample);
        let result = sandbox.json(&format!("solve i {reading} -o r.json --certificate c"));
        sandbox.json(&format!("solve i {reading} -o r.csv"));
        for solution in ["r.json", "r.csv"] {
            for source in ["--certificate c", reading] {
                let verdict = sandbox.json(&format!("grade i {solution} {source}"));
                assert_eq!(verdict["objective"], result["upper_bound"], "{sample} {solution}");
                assert!(number(&verdict["gap"]) <= 1e-7);
            }
            let started = sandbox.proven(&format!("{reading} --start {solution} --time-limit 0"));
            assert_eq!(started["upper_bound"], result["upper_bound"]);
        }
    }
}

#[test]
fn a_start_beats_what_a_stopped_run_finds() {
    for recipe in [
        "network --nodes 20 --arcs 70 --seed 3",
        "triplets --bins 40",
        "henn-waescher --orders 25 --seed 5",
    ] {
        let sandbox = Sandbox::generated(recipe);
        let good = &sandbox.json("solve i --node-limit 50 -o r.json")["upper_bound"];
        assert_ne!(&sandbox.json("solve i --time-limit 0")["upper_bound"], good, "{recipe}");
        assert_eq!(&sandbox.proven("--time-limit 0 --start r.json")["upper_bound"], good);
    }
}

#[test]
fn a_wrong_certificate_or_a_result_of_another_problem_is_refused() {
    let [sandbox, other] = ["batching.txt", "network.txt"].map(Sandbox::of_sample);
    sandbox.json("solve i -o r.json --certificate c");
    let (_, message) = sandbox.run("grade i r.json --certificate c --policy midpoint", 1);
    assert_contains(&message, &["rejected"]);
    other.write("r.json", sandbox.read("r.json"));
    other.refuses("grade i r.json", "not a solution of network-flow");
}

#[test]
fn options_that_come_from_a_certificate_are_shown() {
    let sandbox = Sandbox::of_sample("batching.txt");
    sandbox.json("solve i --policy return -o r.json --certificate c");
    assert_eq!(sandbox.json("grade i r.json --certificate c")["options"]["policy"], "return");
    assert!(sandbox.run("grade i r.json --certificate c", 0).0.starts_with("read with"));
    assert!(sandbox.run("solve i --resume c -q", 0).1.contains(r#"{"policy":"return"}"#));
}
