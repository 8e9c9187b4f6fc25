//! Stopping, resuming and checkpoints.

use std::time::{Duration, Instant};

use crate::sandbox::{Sandbox, number};
use pickproof::{CutFamily, Instance, Progress, ReadOptions, Settings, Solver, check_files};
use serde_json::Value;

/// Resumes after every few nodes. No such run could finish by itself, so each must build on the last.
pub fn assert_resumes(sandbox: &Sandbox, options: &str) {
    let unbroken = sandbox.json(&format!("solve i {options}"));
    assert_eq!(unbroken["status"], "optimal");
    let nodes = unbroken["statistics"]["nodes"].as_u64().unwrap();
    let limit = (nodes / 8).max(3);
    let mut last = sandbox.json(&format!("solve i {options} --node-limit 2 --certificate c.gz"));
    assert_eq!(last["stop"], "node-limit", "{options}");
    for _ in 0..100 {
        let line = format!(
            "solve i {options} --node-limit {limit} --resume c.gz --certificate c.gz -v --json"
        );
        let (result, log) = sandbox.run(&line, 0);
        let next: Value = result.parse().unwrap();
        sandbox.assert_proves("i", "c.gz", &next);
        assert!(log.contains("followed to its end"), "{log}");
        assert!(number(&next["lower_bound"]) >= number(&last["lower_bound"]));
        assert!(number(&next["upper_bound"]) <= number(&last["upper_bound"]));
        if next["status"] == "optimal" {
            let (found, optimum) = (number(&next["upper_bound"]), number(&unbroken["upper_bound"]));
            return assert!((found - optimum).abs() <= 1e-7 * optimum, "{found} {optimum}");
        }
        last = next;
    }
    panic!("{options}: no end after 100 stops");
}

pub const BATCHING: &str = "muter-oencan --orders 24 --seed 0";

#[test]
fn a_stop_at_any_time_is_resumed_to_the_optimum() {
    let cases = [
        (BATCHING, "--policy return"),
        ("muter-oencan --orders 12", "--problem min-max-batching --pickers 3"),
        (
            "due-dates --items 60 --capacity 1000 --min-weight 200 --max-weight 500",
            "--lateness-weight 0.8",
        ),
    ];
    for (recipe, reading) in cases {
        let sandbox = Sandbox::generated(recipe);
        let unbroken = sandbox.json(&format!("solve i {reading}"));
        for share in [0.0, 0.1, 0.3, 0.6] {
            let limit = share * number(&unbroken["seconds"]);
            sandbox.json(&format!("solve i {reading} --time-limit {limit} --certificate c"));
            // The reading options come from the certificate.
            let resumed = sandbox.proven("--resume c");
            assert_eq!(resumed["lower_bound"], unbroken["upper_bound"]);
            let again = sandbox.json("solve i --resume proof --certificate again --time-limit 0");
            assert_eq!([&resumed["status"], &again["status"]], [&unbroken["status"]; 2]);
            assert_eq!(sandbox.read("again"), sandbox.read("proof"));
        }
    }
}

#[test]
fn a_leaf_that_is_passed_off_as_finished_is_still_searched() {
    let sandbox = Sandbox::generated(BATCHING);
    let optimum = &sandbox.json("solve i")["upper_bound"];
    sandbox.json("solve i --cuts none --node-limit 4 --certificate c");
    assert!(sandbox.read("c").contains("unfinished"));
    sandbox.write("c", sandbox.read("c").replace("\"unfinished\":true,", ""));
    assert_eq!(sandbox.proven("--resume c --cuts none --node-limit 0")["stop"], "node-limit");
    assert_eq!(&sandbox.json("solve i --resume c")["lower_bound"], optimum);
}

#[test]
fn a_certificate_that_does_not_hold_is_not_resumed() {
    let sandbox = Sandbox::generated(BATCHING);
    sandbox.json("solve i --node-limit 3 --certificate c");
    let text = sandbox.read("c");
    sandbox.write("cut", &text[..text.trim_end().rfind('\n').unwrap() + 1]);
    for (options, cause) in [
        ("cut", "still open"),
        ("c --policy return", "digest"),
        ("none", "none"),
        ("c --method mip", "mip"),
    ] {
        sandbox.refuses(&format!("solve i --resume {options}"), cause);
    }
}

#[test]
fn checkpoints_hold_the_current_bounds_and_leave_the_final_certificate_as_it_is() {
    let sandbox = Sandbox::generated("muter-oencan --orders 24 --seed 3");
    sandbox.json("solve i --cuts capacity --certificate plain");
    let (file, path, mut seen) = (sandbox.path("i"), sandbox.path("often"), Vec::new());
    let verify = |now: &Progress| {
        let state = (now.nodes, now.lower_bound, now.upper_bound);
        if seen.last() != Some(&state) {
            let verified = check_files(&file, &path).unwrap();
            assert_eq!((verified.lower_bound, verified.upper_bound), (state.1, state.2));
            seen.push(state);
        }
    };
    let instance = Instance::read(&file, &ReadOptions::default()).unwrap();
    let solver = Solver::new(&instance).settings(Settings::default().cuts([CutFamily::Capacity]));
    solver.certificate(&path).checkpoint_every(Duration::ZERO).on_progress(verify).solve().unwrap();
    assert!(seen.last().unwrap().0 > 3);
    assert_eq!(sandbox.read("plain"), sandbox.read("often"));
    sandbox.refuses("solve i --checkpoint-every 1", "--certificate");
}

#[test]
fn a_killed_run_leaves_a_checkpoint_to_resume_from() {
    let cases = [
        ("network --nodes 50 --arcs 500", "", "\"branch\""),
        ("henn-waescher --orders 100", "--problem min-max-batching --pickers 10", "\"leaf\""),
        (
            "due-dates --items 2000 --capacity 10000 --min-weight 2000 --max-weight 4500 --latest 400",
            "",
            "\"case\"",
        ),
    ];
    for (recipe, options, step) in cases {
        let sandbox = Sandbox::generated(recipe);
        let line = format!("solve i {options} -q --certificate c --checkpoint-every 0.05");
        let mut child = sandbox.spawn(&line);
        let start = Instant::now();
        while !std::fs::read_to_string(sandbox.path("c")).is_ok_and(|text| text.contains(step))
            && start.elapsed().as_secs() < 120
        {
            std::thread::sleep(Duration::from_millis(20));
        }
        child.kill().unwrap();
        assert_eq!(child.wait().unwrap().code(), None, "{recipe} ended by itself");
        let checkpoint = sandbox.json("check i c");
        let resumed = sandbox.json("solve i --resume c --certificate c --time-limit 0.1");
        sandbox.assert_proves("i", "c", &resumed);
        assert!(number(&resumed["lower_bound"]) >= number(&checkpoint["lower_bound"]));
        assert!(number(&resumed["upper_bound"]) <= number(&checkpoint["upper_bound"]));
    }
}
