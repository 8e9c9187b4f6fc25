//! Stopping, resuming and checkpoints.

mod common;

use std::process::Stdio;
use std::time::{Duration, Instant};

use common::Sandbox;
use pickproof::{CutFamily, Instance, Progress, ReadOptions, Settings, Solver, check_files};
use serde_json::Value;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Resumes after every few nodes. No such run could finish by itself, so each must build on the last.
fn assert_chain_reaches_the_optimum(options: &str, sandbox: &Sandbox) {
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

fn chain(recipe: &str, options: &str) {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("generate {recipe} -o i"), 0);
    assert_chain_reaches_the_optimum(options, &sandbox);
}

const BATCHING: &str = "muter-oencan --orders 24 --seed 0";

#[test]
fn batching_resumes_within_its_lists_of_columns() {
    chain(BATCHING, "--cuts capacity");
    chain("henn-waescher --orders 30 --seed 4", "--cuts rank1");
    chain("van-gils --orders 16 --aisles 3 --tightness 0.8 --seed 2", "--cuts none");
}

#[test]
fn scattered_storage_resumes_under_both_methods() {
    chain("scattered --articles 40 --scattering 6/1/1 --demand general --seed 2", "");
    chain("scattered --articles 12 --scattering 6/1/1 --seed 4", "--method benders");
}

#[test]
fn storage_assignment_resumes_in_both_models() {
    chain("silva --orders 5 --seed 2", "");
    chain("silva --orders 4 --seed 3", "--method routes");
}

#[test]
fn benders_resumes_with_its_cuts_and_fixed_variables() {
    chain("network --nodes 12 --arcs 36 --seed 2", "");
    let sandbox = Sandbox::new();
    let sites = (0..14).map(|site| format!("{} {}\n", 40 + site * 37 % 41, 300 + site * 53 % 211));
    let customers = (0..25).map(|customer| {
        let costs: String = (0..14)
            .map(|site| format!(" {}", 10 + (site * site * 7 + customer * (site + 13)) % 97))
            .collect();
        format!("{}\n{costs}\n", 5 + customer * 11 % 17)
    });
    sandbox.write("i", &format!("14 25\n{}", sites.chain(customers).collect::<String>()));
    assert_chain_reaches_the_optimum("", &sandbox);
}

#[test]
fn packing_resumes() {
    chain("concave --items 40 --curve square-root --seed 0", "");
    chain("setups --items 30 --setup-costs --classes 6 --item-weights heavy --seed 1", "");
}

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
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {recipe} -o i"), 0);
        let unbroken = sandbox.json(&format!("solve i {reading}"));
        for share in [0.0, 0.1, 0.3, 0.6] {
            let limit = share * number(&unbroken["seconds"]);
            sandbox.json(&format!("solve i {reading} --time-limit {limit} --certificate c"));
            // The reading options come from the certificate.
            let resumed = sandbox.json("solve i --resume c --certificate d");
            assert_eq!(
                (&resumed["lower_bound"], &resumed["status"]),
                (&unbroken["upper_bound"], &unbroken["status"])
            );
            sandbox.assert_proves("i", "d", &resumed);
            let again = sandbox.json("solve i --resume d --certificate e --time-limit 0");
            assert_eq!(
                (&again["status"], sandbox.read("e")),
                (&unbroken["status"], sandbox.read("d"))
            );
        }
    }
}

#[test]
fn a_leaf_that_is_passed_off_as_finished_is_still_searched() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("generate {BATCHING} -o i"), 0);
    let optimum = &sandbox.json("solve i")["upper_bound"];
    sandbox.json("solve i --cuts none --node-limit 4 --certificate c");
    assert!(sandbox.read("c").contains("unfinished"));
    sandbox.write("c", &sandbox.read("c").replace("\"unfinished\":true,", ""));
    let stopped = sandbox.json("solve i --resume c --cuts none --node-limit 0 --certificate d");
    assert_eq!(stopped["stop"], "node-limit");
    sandbox.assert_proves("i", "d", &stopped);
    assert_eq!(&sandbox.json("solve i --resume c")["lower_bound"], optimum);
}

#[test]
fn a_certificate_that_does_not_hold_is_not_resumed() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("generate {BATCHING} -o i"), 0);
    sandbox.json("solve i --node-limit 3 --certificate c");
    let text = sandbox.read("c");
    sandbox.write("cut", &text[..text.trim_end().rfind('\n').unwrap() + 1]);
    for (options, cause) in [
        ("cut", "still open"),
        ("c --policy return", "digest"),
        ("none", "none"),
        ("c --method mip", "mip"),
    ] {
        let message = sandbox.run(&format!("solve i --resume {options}"), 2).1;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn checkpoints_hold_the_current_bounds_and_leave_the_final_certificate_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.run("generate muter-oencan --orders 24 --seed 3 -o i", 0);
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
    assert!(sandbox.run("solve i --checkpoint-every 1", 2).1.contains("--certificate"));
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
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {recipe} -o i"), 0);
        let line = format!("solve i {options} -q --certificate c --checkpoint-every 0.05");
        let mut child = sandbox.command(&line).stdout(Stdio::null()).spawn().unwrap();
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
