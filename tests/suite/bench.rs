//! `bench`, as a user runs it.

use crate::sandbox::{Sandbox, number};

const HEADER: &str = "instance,options,lower,upper,seconds,source\n";

/// A folder `set` with one instance, and that instance's optima under two policies.
fn prepared() -> (Sandbox, [f64; 2]) {
    let sandbox = Sandbox::new();
    sandbox.generate("henn-waescher --orders 12", "set/my orders.txt");
    let solve = |policy| sandbox.json(&format!("solve 'set/my orders.txt' --policy {policy}"));
    let optima = ["optimal", "return"].map(|policy| number(&solve(policy)["upper_bound"]));
    (sandbox, optima)
}

#[test]
fn every_row_is_solved_checked_and_stored() {
    let (sandbox, [optimal, by_return]) = prepared();
    let rows = format!(
        "my orders.txt,,{optimal},{optimal},1.5,paper\n\
         my orders.txt,--policy return --time-limit 0,,{by_return},,\n\
         my orders.txt,--capacity 2,,,,\n"
    );
    sandbox.write("set/all.csv", format!("{HEADER}{rows}"));
    sandbox.says(
        "bench set/all.csv --out results --jobs 2 --time-limit 100",
        0,
        &["solved           3 of 3", "3 accepted, 0 rejected", "contradictions   0"],
    );
    let record = sandbox.read_json("results/set-all/0002-my orders.json");
    assert_eq!(record["result"]["upper_bound"].as_f64(), Some(by_return));
    assert_eq!(record["check"]["valid"], true);
    let certificate = "'results/set-all/0002-my orders.certificate.jsonl.gz'";
    sandbox.assert_proves("'set/my orders.txt'", certificate, &record["result"]);
}

#[test]
fn contradictions_and_errors_are_listed_and_cost_only_their_rows() {
    let (sandbox, [optimal, _]) = prepared();
    let (below, above) = (optimal - 1.0, optimal + 1.0);
    let rows = format!(
        "my orders.txt,,,{below},,\nmy orders.txt,,{above},,,\ngone.txt,,,,,\nmy orders.txt,,,,,\n"
    );
    sandbox.write("set/all.csv", format!("{HEADER}{rows}"));
    sandbox.says(
        "bench set/all.csv --out results",
        1,
        &[
            "3 of 4",
            "contradictions   2",
            "above the known upper",
            "below the known lower",
            "! gone.txt: error",
        ],
    );
}

#[test]
fn a_bad_manifest_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("instance,lower,uper\n".to_owned(), "m.csv:1: the header"),
        (format!("{HEADER}a.txt,,,,,\nb.txt,,ten,,,\n"), "m.csv:3: column lower"),
        (format!("{HEADER}a.txt,,2,1,,\n"), "m.csv:2: the lower bound"),
        (format!("{HEADER}a.txt,,2\n"), "m.csv:2: "),
    ] {
        sandbox.write("m.csv", &text);
        sandbox.refuses("bench m.csv --out results", cause);
    }
}

#[test]
fn the_baseline_runs_beside_each_row_and_has_no_certificate() {
    let sandbox = Sandbox::new();
    sandbox.run("generate network --nodes 6 -o network.txt", 0);
    sandbox.write("m.csv", format!("{HEADER}network.txt,,,,,\nnetwork.txt,--method mip,,,,\n"));
    sandbox.says(
        "bench m.csv --out results --baseline",
        0,
        &["2 of 2", "baseline         2 solved", "1 accepted, 0 rejected"],
    );
}
