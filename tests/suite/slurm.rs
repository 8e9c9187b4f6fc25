//! `bench --slurm` on the cluster of `scripts/with-slurm`, whose arrays have at most four tasks.

use std::process::Command;

use crate::sandbox::{Sandbox, assert_contains, texts};

/// A part of a name that neither a shell nor Slurm may interpret.
const AWKWARD: &str = r#"it's "50%a" $HOME \ `x`"#;

fn quoted(word: &str) -> String {
    shlex::try_quote(word).unwrap().into_owned()
}

/// A folder of six instances, and the command line of a study of it.
fn prepared() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    for seed in 0..6 {
        let recipe = format!("henn-waescher --orders 8 --seed {seed}");
        sandbox.generate(&recipe, &format!("{AWKWARD}/{seed} 'x'.txt"));
    }
    let (folder, out) = (quoted(AWKWARD), quoted(&format!("out {AWKWARD}")));
    (sandbox, format!("bench {folder} --time-limit 10 --out {out}"))
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn a_study_fits_the_array_limit_and_only_failures_are_resubmitted() {
    let (sandbox, study) = prepared();
    let broken = format!("{AWKWARD}/broken.txt");
    sandbox.write(&broken, "no instance");
    let submit = format!("{study} --config a --config 'b c=--cuts none' --slurm --sbatch=--wait");
    let parts =
        ["14 runs in an array of 4", "failed: broken.txt [b c]", "12 done, 0 pending, 2 failed"];
    sandbox.says(&submit, 1, &parts);
    assert!(sandbox.read(&format!("out {AWKWARD}/slurm/0001/3.log")).contains("optimal"));

    sandbox.generate("henn-waescher --orders 8", &broken);
    sandbox.says(&submit, 0, &["2 runs in an array of 1", "14 done, 0 pending, 0 failed"]);
    assert!(!sandbox.says(&submit, 0, &["14 done"]).contains("submitted job"));
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn pending_tasks_are_left_alone_and_cancelled_ones_have_failed() {
    let (sandbox, study) = prepared();
    let held = format!(r#"{study} --slurm --array-size 3 --sbatch "--hold --comment 'a b'""#);
    let output = sandbox.says(&held, 0, &["array of 3", "0 done, 6 pending"]);
    let job = output.trim_start_matches("submitted job ").split(':').next().unwrap();
    let slurm = |program, arguments: &[&str]| {
        texts(Command::new(program).args(arguments).output().unwrap(), 0).0
    };
    assert_eq!(slurm("squeue", &["--noheader", "--format=%k", "--jobs", job]), "a b\n");
    assert!(!sandbox.says(&held, 0, &["6 pending"]).contains("submitted job"));

    slurm("scancel", &[&format!("{job}_1")]);
    sandbox.says(&format!("{study} --status"), 1, &["left no record", "4 pending, 2 failed"]);
    let submit = format!("{study} --slurm --sbatch=--wait");
    sandbox.says(&submit, 0, &["2 runs in an array of 2", "2 done, 4 pending, 0 failed"]);
    slurm("scancel", &[job]);
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_keeps_the_log_in_a_folder_with_spaces_and_quotes() {
    let (sandbox, _) = prepared();
    let out = r#"it's "out""#;
    let line = format!("bench {} --out {} --slurm --sbatch=--wait", quoted(AWKWARD), quoted(out));
    sandbox.says(&line, 0, &["6 done"]);
    assert!(sandbox.read(&format!("{out}/slurm/0001/0.log")).contains("2 of 2"));
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn a_refused_submission_leaves_nothing_pending() {
    let (sandbox, study) = prepared();
    let (_, message) = sandbox.run(&format!("{study} --slurm --sbatch=--partition=none"), 2);
    assert_contains(&message, &["invalid partition", "submitted nothing"]);
    sandbox.says(&format!("{study} --status"), 0, &["0 failed, 6 not submitted"]);
}
