//! Several threads, as a user runs them.

mod common;

use std::time::Duration;

use common::Sandbox;
use pickproof::{CutFamily, Instance, Progress, ReadOptions, Settings, Solver, check_files};

#[test]
fn a_repeat_writes_the_same_certificate_whatever_else_is_running() {
    let cases = [
        ("henn-waescher --orders 40 --capacity 60 --seed 2", "--node-limit 30"),
        ("henn-waescher --orders 30 --seed 1", "--problem min-max-batching --pickers 10"),
        ("van-gils --orders 30 --pickers 4", "--node-limit 12"),
        ("scattered --articles 60 --scattering 6/1/1", "--node-limit 12"),
        ("scattered --articles 30 --scattering 6/1/1", "--method benders --node-limit 12"),
        ("silva --orders 8", "--method routes --node-limit 12"),
        ("silva --orders 10 --lines 5", "--node-limit 12"),
        ("setups --items 60 --classes 8 --item-weights heavy --setup-costs", "--node-limit 30"),
        ("facilities --sites 30", "--lp highs"),
        ("network --nodes 30 --arcs 150", "--node-limit 60"),
    ];
    let mut branched = 0;
    for (recipe, options) in cases {
        let sandbox = &Sandbox::new();
        sandbox.run(&format!("generate {recipe} -o i"), 0);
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
    let sandbox = Sandbox::new();
    sandbox.run("generate muter-oencan --orders 24 --seed 3 -o i", 0);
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

    let resumed = sandbox.json("solve i --resume last --threads 2 --certificate resumed");
    assert_eq!(resumed["lower_bound"], plain["upper_bound"]);
    sandbox.assert_proves("i", "resumed", &resumed);
}

#[test]
fn a_time_limit_stops_all_threads_with_a_certificate() {
    let sandbox = Sandbox::new();
    sandbox.run("generate network --nodes 50 --arcs 500 -o i", 0);
    let result = sandbox.json("solve i --threads 4 --time-limit 1 --certificate c");
    assert_eq!(result["stop"], "time-limit");
    sandbox.assert_proves("i", "c", &result);
    for line in ["solve i --threads 0", "check i c --threads 257"] {
        assert!(sandbox.run(line, 2).1.contains("1..=256"));
    }
}
