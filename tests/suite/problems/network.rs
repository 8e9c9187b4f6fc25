//! Fixed-charge network flow.

use serde_json::json;

use super::Runs;
use crate::resume::assert_resumes;
use crate::sandbox::{Sandbox, assert_has};

pub const RUNS: Runs = Runs {
    samples: &[("network.txt", "")],
    hard: &[("network --nodes 200", "")],
    short: &[("network --nodes 30 --arcs 150", "--node-limit 60")],
};

#[test]
fn an_instance_is_converted_and_methods_that_do_not_apply_are_refused() {
    let sandbox = Sandbox::generated("network --nodes 6");
    sandbox.run("convert i -o i.mps", 0);
    assert_eq!(sandbox.read("i.mps").matches(" UP bound open").count(), 12);
    sandbox.refuses("convert i -o i.lp", "must end in .json or .mps");
    sandbox.refuses("solve i --method flow", "it has: auto, benders, mip");
    sandbox.refuses("solve i --benders-cut direct", "no direct Benders cuts");
    sandbox.refuses("solve i --method mip --certificate c", "gives no certificate");
}

#[test]
fn clp_needs_the_feature_cbc() {
    let status = if cfg!(feature = "cbc") { 0 } else { 2 };
    Sandbox::generated("network --nodes 6").run("solve i --lp clp", status);
}

#[test]
fn a_limit_also_ends_a_first_solution_that_would_take_minutes() {
    let result = Sandbox::generated("network --nodes 30000").proven("--time-limit 0");
    assert_has(&result, &json!({"status": "unknown", "stop": "time-limit"}));
}

#[test]
fn a_run_resumes_with_its_cuts_and_fixed_variables() {
    assert_resumes(&Sandbox::generated("network --nodes 12 --arcs 36 --seed 2"), "");
}

#[test]
fn flows_break_their_limits() {
    let parts = ["arc 0 carries 99999", "has a net inflow of"];
    Sandbox::of_sample("network.txt").violations("0 99999", "", &parts);
}
