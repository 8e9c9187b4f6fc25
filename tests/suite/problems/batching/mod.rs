//! Order batching, also with deadlines and in one wave.

mod tampering;

use serde_json::json;

use super::Runs;
use crate::cli::EASY;
use crate::resume::{BATCHING, assert_resumes};
use crate::sandbox::{Sandbox, assert_has, number};

pub const RUNS: Runs = Runs {
    samples: &[
        ("batching.txt", ""),
        ("batching.txt", "--problem min-max-batching --pickers 2"),
        ("deadlines.txt", ""),
    ],
    hard: &[
        ("muter-oencan --orders 300 --capacity 72", ""),
        ("muter-oencan --orders 300", "--problem min-max-batching --pickers 30"),
        ("van-gils --orders 300 --pickers 20 --capacity 45", ""),
    ],
    short: &[
        ("henn-waescher --orders 40 --capacity 60 --seed 2", "--node-limit 30"),
        ("henn-waescher --orders 30 --seed 1", "--problem min-max-batching --pickers 10"),
        ("van-gils --orders 30 --pickers 4", "--node-limit 12"),
    ],
};

#[test]
fn an_order_above_the_capacity_is_named_and_proven_infeasible() {
    let result = Sandbox::generated(EASY).proven("--capacity 4");
    assert_has(&result, &json!({"status": "infeasible", "solution": null}));
    assert!(result["reason"].as_str().unwrap().starts_with("order 0 weighs "));
}

#[test]
fn deadlines_give_timetables_or_a_proof_that_there_are_none() {
    let recipe = "van-gils --orders 20 --capacity 6 --pickers 2";
    for (tightness, status) in [("1", "optimal"), ("0.3", "infeasible")] {
        let result = Sandbox::generated(&format!("{recipe} --tightness {tightness}")).proven("");
        assert_has(&result, &json!({"problem": "deadline-batching", "status": status}));
        assert_eq!(result["solution"]["timetables"].is_array(), result["reason"].is_null());
    }
}

#[test]
fn a_bound_that_accounts_for_travel_comes_where_pricing_cannot_finish() {
    let sandbox = Sandbox::generated("muter-oencan --orders 150 --capacity 72");
    let first_gap = number(&sandbox.json("solve i --time-limit 0")["gap"]);
    let result = sandbox.proven(&format!("--gap {}", first_gap / 2.0));
    assert_has(&result, &json!({"stop": "gap", "statistics": {"lp_solves": 0}}));
}

#[test]
fn a_run_resumes_within_its_lists_of_columns() {
    assert_resumes(&Sandbox::generated(BATCHING), "--cuts capacity");
    assert_resumes(&Sandbox::generated("henn-waescher --orders 30 --seed 4"), "--cuts rank1");
    let recipe = "van-gils --orders 16 --aisles 3 --tightness 0.8 --seed 2";
    assert_resumes(&Sandbox::generated(recipe), "--cuts none");
}

#[test]
fn plain_batches_get_a_certified_gap_or_their_violations() {
    let sandbox = Sandbox::generated("muter-oencan --orders 6 --capacity 12");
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
        assert!(lower == optimum && objective > optimum);
        assert!((gap - (1.0 - optimum / objective)).abs() < 1e-12);
    }
    let parts = [
        "line 1: the weight",
        "line 2: there is no order 9",
        "order 0 occurs 2 times",
        "order 5 is missing",
    ];
    assert_eq!(sandbox.violations("0 1 2 3 4\n9 0", "", &parts).len(), 4);
    let wave = "--problem min-max-batching --pickers 2";
    sandbox.violations("0 1\n2 3\n4 5", wave, &["3 pickers, but there are 2"]);
    sandbox.refuses("solve i --start s", "s: it is infeasible: line");
}

#[test]
fn late_batches_are_named_with_or_without_their_pickers() {
    let sandbox = Sandbox::generated("van-gils --orders 12 --aisles 3 --tightness 0.5 --pickers 1");
    let lines = |label: &str| (0..12).map(|order| format!("{label}{order}\n")).collect::<String>();
    sandbox.violations(&lines("ann: "), "", &["but its batch ends at"]);
    sandbox.violations(&lines(""), "", &["no timetables let the pickers"]);
    sandbox.write("s", "ann: 1\n2");
    sandbox.refuses("grade i s", "s:2: other batches name their picker");
}
