//! Several threads, as a user runs them.

use std::time::Duration;

use crate::problems;
use crate::sandbox::Sandbox;
use pickproof::{CutFamily, Instance, Progress, ReadOptions, Settings, Solver, check_files};

#[test]
fn a_repeat_writes_the_same_certificate_whatever_else_is_running() {
    let mut branched = 0;
    for (recipe, options) in problems::ALL.iter().flat_map(|runs| runs.short) {
        let sandbox = &Sandbox::generated(recipe);
        let solve =
            |name| sandbox.json(&format!("solve i {options} --threads 3 --certificate {name}"));
        let result = std::thread::scope(|scope| {
            scope.spawn(|| solve("second"));
            solve("first")
        });
        assert!(sandbox.read("first") == sandbox.read("second"), "{recipe}");
        assert_eq!(result["settings"]["threads"], 3);
        sandbox.assert_proves("i", "first", &result);
        branched += usize::from(result["statistics"]["nodes"].as_u64() > Some(3));
    }
    assert!(branched >= 6, "{branched}");
}

#[test]
fn checkpoints_cover_the_nodes_of_all_threads_and_can_be_resumed_on_any_number() {
    let sandbox = Sandbox::generated("muter-oencan --orders 24 --seed 3");
    let plain = sandbox.json("solve i --cuts capacity --threads 3 --certificate plain");
    let (file, path, mut nodes) = (sandbox.path("i"), sandbox.path("often"), 0);
    let verify = |now: &Progress| {
        if now.nodes > std::mem::replace(&mut nodes, now.nodes) && now.lower_bound < now.upper_bound
        {
            assert_eq!(check_files(&file, &path).unwrap().upper_bound, now.upper_bound);
            std::fs::copy(&path, sandbox.path("last")).unwrap();
        }
    };
    let instance = Instance::read(&file, &ReadOptions::default()).unwrap();
    let solver =
        Solver::new(&instance).settings(Settings::default().cuts([CutFamily::Capacity]).threads(3));
    solver.certificate(&path).checkpoint_every(Duration::ZERO).on_progress(verify).solve().unwrap();
    assert!(nodes > 3);
    assert_eq!(sandbox.read("plain"), sandbox.read("often"));

    assert_eq!(sandbox.proven("--resume last --threads 2")["lower_bound"], plain["upper_bound"]);
}

#[test]
fn a_time_limit_stops_all_threads_with_a_certificate() {
    let sandbox = Sandbox::generated("network --nodes 50 --arcs 500");
    assert_eq!(sandbox.proven("--threads 4 --time-limit 1")["stop"], "time-limit");
    for line in ["solve i --threads 0", "check i proof --threads 257"] {
        sandbox.refuses(line, "1..=256");
    }
}
