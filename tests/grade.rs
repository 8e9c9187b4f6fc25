//! `grade`, and `solve --start`.

mod common;

use common::Sandbox;
use serde_json::{Value, json};

/// A sandbox with a copy of a frozen sample as `i`.
fn with(sample: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::copy(
        format!("{}/tests/formats/v1/{sample}", env!("CARGO_MANIFEST_DIR")),
        sandbox.path("i"),
    )
    .unwrap();
    sandbox
}

fn violations(sandbox: &Sandbox, text: &str, options: &str) -> Vec<String> {
    sandbox.write("s", text);
    let verdict: Value = sandbox.run(&format!("grade i s {options} --json"), 1).0.parse().unwrap();
    assert_eq!((&verdict["feasible"], &verdict["gap"]), (&json!(false), &Value::Null));
    serde_json::from_value(verdict["violations"].clone()).unwrap()
}

#[track_caller]
fn assert_names(violations: &[String], parts: &[&str]) {
    for part in parts {
        assert!(
            violations.iter().any(|violation| violation.contains(part)),
            "{part}: {violations:?}"
        );
    }
}

#[test]
fn our_own_results_and_plans_get_their_cost_and_serve_as_starts() {
    let cases = [
        ("routing.txt", ""),
        ("routing.txt", "--policy no-reversal"),
        ("batching.txt", ""),
        ("batching.txt", "--problem min-max-batching --pickers 2"),
        ("deadlines.txt", ""),
        ("scattered.txt", ""),
        ("storage.txt", ""),
        ("storage-matrix.json", ""),
        ("facility.txt", ""),
        ("network.txt", ""),
        ("packing-classic.json", ""),
        ("packing-groups.json", ""),
        ("packing-concave.json", ""),
        ("packing-setups.json", ""),
        ("packing-lateness.json", ""),
    ];
    for (sample, reading) in cases {
        let sandbox = with(sample);
        let result = sandbox.json(&format!("solve i {reading} -o r.json --certificate c"));
        sandbox.json(&format!("solve i {reading} -o r.csv"));
        for solution in ["r.json", "r.csv"] {
            for source in ["--certificate c", reading] {
                let verdict = sandbox.json(&format!("grade i {solution} {source}"));
                assert_eq!(verdict["objective"], result["upper_bound"], "{sample} {solution}");
                assert!(verdict["gap"].as_f64().unwrap() <= 1e-7);
            }
            let started = sandbox.json(&format!(
                "solve i {reading} --start {solution} --time-limit 0 --certificate d"
            ));
            assert_eq!(started["upper_bound"], result["upper_bound"]);
            sandbox.assert_proves("i", "d", &started);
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
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {recipe} -o i"), 0);
        let good = sandbox.json("solve i --node-limit 50 -o r.json");
        assert_ne!(
            sandbox.json("solve i --time-limit 0")["upper_bound"],
            good["upper_bound"],
            "{recipe}"
        );
        let started = sandbox.json("solve i --time-limit 0 --start r.json --certificate c");
        assert_eq!(started["upper_bound"], good["upper_bound"]);
        sandbox.assert_proves("i", "c", &started);
    }
}

#[test]
fn plain_batches_get_a_certified_gap_or_their_violations() {
    let sandbox = Sandbox::new();
    sandbox.run("generate muter-oencan --orders 6 --capacity 12 -o i", 0);
    let optimum = sandbox.json("solve i")["upper_bound"].as_f64().unwrap();
    for text in [
        "0\n1\n2\n3\n4\n5",
        "\u{feff}# alone\r\nbatch 1: 5\r\n[4]\r\n\r\n3,\r\n2\r\n1\r\n0\r\n",
        "[[0],[1],[2],[3],[4],[5]]",
    ] {
        sandbox.write("s", text);
        let verdict = sandbox.json("grade i s");
        let [objective, lower, gap] =
            ["objective", "lower_bound", "gap"].map(|key| verdict[key].as_f64().unwrap());
        assert!(
            lower == optimum
                && objective > optimum
                && (gap - (1.0 - optimum / objective)).abs() < 1e-12
        );
    }
    let found = violations(&sandbox, "0 1 2 3 4\n9 0", "");
    assert_names(
        &found,
        &[
            "line 1: the weight",
            "line 2: there is no order 9",
            "order 0 occurs 2 times",
            "order 5 is missing",
        ],
    );
    assert_eq!(found.len(), 4);
    assert_names(
        &violations(&sandbox, "0 1\n2 3\n4 5", "--problem min-max-batching --pickers 2"),
        &["3 pickers, but there are 2"],
    );
    let message = sandbox.run("solve i --start s", 2).1;
    assert!(message.contains("s: it is infeasible: line"), "{message}");
}

#[test]
fn late_batches_are_named_with_or_without_their_pickers() {
    let sandbox = Sandbox::new();
    sandbox.run("generate van-gils --orders 12 --aisles 3 --tightness 0.5 --pickers 1 -o i", 0);
    let lines = |label: &str| (0..12).map(|order| format!("{label}{order}\n")).collect::<String>();
    assert_names(&violations(&sandbox, &lines("ann: "), ""), &["but its batch ends at"]);
    assert_names(&violations(&sandbox, &lines(""), ""), &["no timetables let the pickers"]);
    sandbox.write("s", "ann: 1\n2");
    assert!(sandbox.run("grade i s", 2).1.contains("s:2: other batches name their picker"));
}

#[test]
fn a_sequence_of_picks_is_walked_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.run("generate pick-list --picks 12 -o i", 0);
    let result = sandbox.json("solve i");
    let picks = Vec::from_iter(
        result["solution"]["route"]["picks"].as_array().unwrap().iter().map(Value::to_string),
    );
    let zigzag = Vec::from_iter((0..12).map(|at| picks[at * 5 % 12].clone()));
    sandbox.write("s", &zigzag.join(" "));
    assert!(sandbox.json("grade i s")["gap"].as_f64().unwrap() > 0.1);
    let twice = [&picks[1..], &picks[1..2]].concat().join("\n");
    assert_names(&violations(&sandbox, &twice, ""), &["is missing", "line 12: article"]);
}

#[test]
fn bins_break_groups_setups_and_counts() {
    let found = violations(&with("packing-groups.json"), "web*2 primary replica", "");
    assert_names(&found, &["items web and web are of one group", "item cache is missing"]);
    let found = violations(&with("packing-setups.json"), "2x: milk*4 glasses", "");
    assert_names(&found, &["line 1: the load", "item milk occurs 8 times instead of 4"]);
    let sandbox = Sandbox::new();
    sandbox.write("i", "3 10\n1 2 3\n2 2\n3 2\n");
    assert_eq!(
        violations(&sandbox, "1 2 3", "--format conflicts"),
        ["line 1: items 1 and 3 are in conflict"]
    );
}

#[test]
fn takes_placements_shipments_and_flows_break_their_limits() {
    let first = |sandbox: &Sandbox, pointer: &str| {
        sandbox.json("solve i")["solution"].pointer(pointer).unwrap().clone()
    };
    let sandbox = with("scattered.txt");
    let take = first(&sandbox, "/picking/takes/0");
    let text =
        format!("{0} {1} {2} 9999\n{0} 999 0 1", take["article"], take["aisle"], take["cell"]);
    assert_names(
        &violations(&sandbox, &text, ""),
        &["line 1: it takes 9999", "line 2: article", "it takes 0 of article"],
    );
    sandbox.write("s", "1 2 3");
    assert!(sandbox.run("grade i s", 2).1.contains("s:1: expected `article aisle cell quantity`"));

    let sandbox = with("storage.txt");
    let placements = first(&sandbox, "/storage/placements");
    let crowded = placements.as_array().unwrap()[1..]
        .iter()
        .map(|own| format!("{} {}\n", own["article"], placements[0]["location"]));
    assert_names(
        &violations(&sandbox, &crowded.collect::<String>(), ""),
        &["but holds", "is missing"],
    );

    let sandbox = with("facility.txt");
    assert_names(
        &violations(&sandbox, "0 0 99999\n777", ""),
        &["site 0 ships 99999", "customer 1 gets 0", "no site 777"],
    );
    let open = first(&sandbox, "/facilities");
    sandbox.write(
        "s",
        &open
            .as_array()
            .unwrap()
            .iter()
            .map(|own| format!("{}\n", own["site"]))
            .collect::<String>(),
    );
    assert!(sandbox.json("grade i s")["gap"].as_f64().unwrap() <= 1e-7);

    assert_names(
        &violations(&with("network.txt"), "0 99999", ""),
        &["arc 0 carries 99999", "has a net inflow of"],
    );
}

#[test]
fn a_wrong_certificate_or_a_result_of_another_problem_is_refused() {
    let (sandbox, other) = (with("batching.txt"), with("network.txt"));
    sandbox.json("solve i -o r.json --certificate c");
    assert!(
        sandbox.run("grade i r.json --certificate c --policy midpoint", 1).1.contains("rejected")
    );
    other.write("r.json", &sandbox.read("r.json"));
    assert!(other.run("grade i r.json", 2).1.contains("not a solution of network-flow"));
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
        assert_eq!(
            sandbox.json(&format!("grade i {solution} --layout w.json"))["objective"],
            result["upper_bound"]
        );
    }
    sandbox.write("s", "tea S 2 1");
    assert!(sandbox.json("grade i s --layout w.json")["gap"].as_f64().unwrap() > 0.0);
}

#[test]
fn options_that_come_from_a_certificate_are_shown() {
    let sandbox = with("batching.txt");
    sandbox.json("solve i --policy return -o r.json --certificate c");
    assert_eq!(sandbox.json("grade i r.json --certificate c")["options"]["policy"], "return");
    assert!(sandbox.run("grade i r.json --certificate c", 0).0.starts_with("read with"));
    assert!(sandbox.run("solve i --resume c -q", 0).1.contains(r#"{"policy":"return"}"#));
}
