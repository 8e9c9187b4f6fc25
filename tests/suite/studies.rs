//! Folders, configurations, reruns and shards of `bench`, and what it does about bad runs.

use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::sandbox::{Sandbox, texts};
use serde_json::Value;

/// A folder `set` with `a.txt`, `b.txt` and `more/c.txt`, and a manifest of the first two.
fn prepared() -> Sandbox {
    let sandbox = Sandbox::new();
    for (seed, name) in ["a", "b", "more/c"].iter().enumerate() {
        sandbox.generate(
            &format!("henn-waescher --orders 8 --seed {seed}"),
            &format!("set/{name}.txt"),
        );
    }
    sandbox.write("set/m.csv", "instance\na.txt\nb.txt\n");
    sandbox
}

/// How many runs a command starts.
#[track_caller]
fn started(sandbox: &Sandbox, line: &str) -> usize {
    sandbox.run(line, 0).1.lines().filter(|line| line.starts_with('[')).count()
}

fn record(sandbox: &Sandbox, name: &str) -> Value {
    sandbox.read_json(&format!("out/set-m/{name}.json"))
}

/// Replaces `a.txt` by a pipe, on which a solve waits for ever.
fn make_hang(sandbox: &Sandbox) {
    std::fs::remove_file(sandbox.path("set/a.txt")).unwrap();
    assert!(Command::new("mkfifo").arg(sandbox.path("set/a.txt")).status().unwrap().success());
}

/// Starts the manifest, and returns the process and the number of its first solve.
fn start_hanging(sandbox: &Sandbox) -> (Child, String) {
    make_hang(sandbox);
    let bench = sandbox.spawn("bench set/m.csv --out out");
    let start = Instant::now();
    let solve = loop {
        let found =
            Command::new("pgrep").args(["-P", &bench.id().to_string(), "-f", "solve"]).output();
        let solve = String::from_utf8(found.unwrap().stdout).unwrap();
        if !solve.is_empty() || start.elapsed() > Duration::from_secs(60) {
            break solve.trim().to_owned();
        }
        std::thread::sleep(Duration::from_millis(20));
    };
    (bench, solve)
}

fn signal(name: &str, process: &str) {
    assert!(Command::new("kill").args([name, process]).status().unwrap().success());
}

#[test]
fn a_folder_gives_its_instances_and_nothing_else() {
    let sandbox = prepared();
    sandbox.write("set/README.md", "text");
    sandbox.write("set/.hidden", "text");
    let line = "bench set --policy return --out set/out";
    assert_eq!(started(&sandbox, line), 3);
    sandbox.run("generate henn-waescher --orders 8 -o set/0.txt", 0);
    assert_eq!(started(&sandbox, line), 1);
    assert_eq!(started(&sandbox, "bench set --include 'more/*' --include b.txt --out few"), 2);
    sandbox.refuses("bench set --include '*.dat' --out few", "no instance");
    for out in ["set", "."] {
        sandbox.refuses(&format!("bench set --out {out}"), "among the instances");
    }
}

#[test]
fn a_configuration_overrides_the_command_line_which_overrides_the_row() {
    let sandbox = prepared();
    sandbox
        .write("set/m.csv", "instance,options\na.txt,--seed 1 --policy midpoint --node-limit 9\n");
    let configurations = "--config plain --config '../x=--seed 3 --cuts none'";
    sandbox.says(
        &format!("bench set/m.csv --seed 2 --policy return {configurations} --out out"),
        0,
        &["set-m [plain]", "set-m [../x]"],
    );
    for (folder, seed) in [("plain", 2), ("%2E%2E%2Fx", 3)] {
        let record = record(&sandbox, &format!("{folder}/0001-a"));
        assert_eq!(record["result"]["settings"]["seed"], seed);
        assert_eq!(record["result"]["settings"]["node_limit"], 9);
        assert_eq!(record["result"]["instance"]["policy"], "return");
        assert_eq!(record["provenance"]["version"], env!("CARGO_PKG_VERSION"));
        assert!(record["provenance"]["cores"].as_u64() > Some(0));
    }
}

#[test]
fn bad_options_are_refused_before_any_run() {
    let sandbox = prepared();
    for (options, cause) in [
        ("--config 'a=--cuts some'", "--cuts"),
        ("--config 'a=--certificate x'", "--certificate"),
        ("--config '=--cuts none'", "expected a name"),
        ("--config a --config A=--root-only", "two configurations"),
        ("--shard 0/2", "I from 1 to N"),
        ("--shard 3/2", "I from 1 to N"),
        ("--slurm --sbatch '--array=1-2'", "--array-size"),
    ] {
        sandbox.refuses(&format!("bench set --out out {options}"), cause);
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_rerun_repeats_only_what_has_changed() {
    let sandbox = prepared();
    let line = "bench set/m.csv --out out";
    assert_eq!([started(&sandbox, line), started(&sandbox, line)], [2, 0]);
    sandbox.run("generate henn-waescher --orders 8 --seed 9 -o set/a.txt", 0);
    assert_eq!(started(&sandbox, line), 1);
    for key in ["version", "build"] {
        let mut other = record(&sandbox, "0001-a");
        other["provenance"][key] = "0".into();
        sandbox.write("out/set-m/0001-a.json", other.to_string());
        assert_eq!(started(&sandbox, line), 1);
    }
    sandbox.write("out/set-m/0001-a.json", "{");
    std::fs::remove_file(sandbox.path("out/set-m/0002-b.certificate.jsonl.gz")).unwrap();
    assert_eq!(started(&sandbox, line), 2);

    sandbox.write("set/m.csv", "instance,upper\na.txt,1\nb.txt,\n");
    let (summary, progress) = sandbox.run(line, 1);
    assert!(summary.contains("contradictions   1") && progress.contains("2 of 2 runs were done"));
    sandbox.write("set/m.csv", "instance\na.txt\nb.txt\n");
    assert_eq!(started(&sandbox, &format!("{line} --seed 1")), 2);
}

#[test]
fn shards_at_once_cover_the_study_without_overlap() {
    let sandbox = prepared();
    let line = "bench set --config a --config b=--root-only --out out";
    let start = |shard| sandbox.spawn(&format!("{line} --shard {shard}/2"));
    let runs = |shard: Child| texts(shard.wait_with_output().unwrap(), 0).1.lines().count();
    assert_eq!([1, 2].map(start).map(runs), [4, 2]);
    sandbox.says(&format!("{line} --status"), 0, &["6 done, 0 pending, 0 failed, 0 not submitted"]);
}

#[test]
fn a_crash_costs_one_row_which_a_rerun_repeats() {
    let sandbox = prepared();
    let (bench, solve) = start_hanging(&sandbox);
    signal("-KILL", &solve);
    let (summary, _) = texts(bench.wait_with_output().unwrap(), 1);
    assert!(summary.contains("1 of 2") && summary.contains("SIGKILL"), "{summary}");
    std::fs::rename(sandbox.path("set/more/c.txt"), sandbox.path("set/a.txt")).unwrap();
    assert_eq!(started(&sandbox, "bench set/m.csv --out out"), 1);
}

#[test]
fn an_interrupt_ends_the_solve_and_leaves_the_rest_for_a_rerun() {
    let sandbox = prepared();
    let (bench, _) = start_hanging(&sandbox);
    signal("-TERM", &bench.id().to_string());
    texts(bench.wait_with_output().unwrap(), 130);
    assert_eq!(record(&sandbox, "0001-a")["error"], "interrupted");
    std::fs::rename(sandbox.path("set/more/c.txt"), sandbox.path("set/a.txt")).unwrap();
    assert_eq!(started(&sandbox, "bench set/m.csv --out out"), 2);
}

#[test]
fn neither_a_solve_nor_a_check_can_stall_the_study() {
    let sandbox = prepared();
    sandbox.says("bench set/m.csv --check-limit 0 --out out", 1, &["0 of 2", "check: no answer"]);
    assert_eq!(started(&sandbox, "bench set/m.csv --out out"), 2);

    make_hang(&sandbox);
    sandbox.says(
        "bench set/m.csv --time-limit 1 --grace 1 --out out",
        1,
        &["! a.txt: error: no answer within 3.0 s"],
    );
    assert_eq!(record(&sandbox, "0002-b")["check"]["valid"], true);
}
