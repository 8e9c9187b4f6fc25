//! Signals, caps on memory and file size, and outputs that fail.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use flate2::{Compression, write::GzEncoder};

use crate::cli::EASY;
use crate::problems;
use crate::sandbox::{Sandbox, assert_contains, binary, texts};

/// Runs a command line under a limit of the shell's `ulimit`.
fn capped(sandbox: &Sandbox, cap: &str, line: &str, status: i32) -> (String, String) {
    let script = format!("ulimit {cap} && exec \"$0\" {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, &binary()]).current_dir(sandbox.path(""));
    texts(shell.output().unwrap(), status)
}

fn send(signal: &str, process: u32) {
    let kill = Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).status();
    assert!(kill.unwrap().success());
}

#[test]
fn a_signal_or_the_memory_limit_leaves_bounds_and_a_certificate() {
    let hard = problems::ALL.iter().flat_map(|runs| runs.hard);
    for ((recipe, options), signal) in hard.zip(["INT", "TERM"].into_iter().cycle()) {
        let (sandbox, flags) = (Sandbox::generated(recipe), format!("{options} --time-limit 120"));
        let mut child = sandbox.spawn(&format!("solve i {flags} --certificate c -o r.json"));
        // The first row of progress shows that the run is under way.
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        send(signal, child.id());
        texts(child.wait_with_output().unwrap(), 130);
        let result = sandbox.read_json("r.json");
        assert_eq!(result["stop"], "interrupted", "{recipe}");
        sandbox.assert_proves("i", "c", &result);
        let result = sandbox.proven(&format!("{flags} --memory-limit 1M"));
        assert_eq!(result["stop"], "memory-limit", "{recipe}");
    }
}

#[test]
fn highs_and_cbc_stop_at_limits_that_they_do_not_know() {
    let sandbox = Sandbox::generated("network --nodes 300");
    let idle = sandbox.json("solve i --method mip --time-limit 0");
    let limit = idle["statistics"]["peak_memory_bytes"].as_u64().unwrap() + (3 << 20);
    for solver in if cfg!(feature = "cbc") { &["highs", "cbc"][..] } else { &["highs"] } {
        let flags = format!("--mip {solver} --time-limit 120 --memory-limit {limit}");
        assert_eq!(sandbox.json(&format!("solve i --method mip {flags}"))["stop"], "memory-limit");
    }
}

#[test]
fn what_announces_or_unpacks_to_too_much_is_refused_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("billion.txt", "1000000000\n100\n5\n7\n");
    let mut member = GzEncoder::new(Vec::new(), Compression::default());
    member.write_all(&[b'7'; 1 << 20]).unwrap();
    sandbox.write("bomb.gz", member.finish().unwrap().repeat(8000));
    sandbox.run("generate bins --items 5 -o bins.txt", 0);
    for (line, status, cause) in [
        ("solve billion.txt --format bpplib", 2, "billion.txt:1: "),
        ("solve bomb.gz", 2, "256 MiB"),
        ("grade bins.txt bomb.gz", 2, "256 MiB"),
        ("bench bomb.gz --out results", 2, "256 MiB"),
        ("check bins.txt bomb.gz --threads 1", 1, "the line is longer than"),
    ] {
        let (output, message) = capped(&sandbox, "-v 1500000", line, status);
        assert!((output + &message).contains(cause), "{line}: {message}");
    }
}

#[test]
fn a_write_that_fails_half_way_keeps_the_old_file_and_shows_the_result() {
    let sandbox = Sandbox::generated(EASY);
    for (flag, name) in
        [("-o", "result.json"), ("--certificate", "proof.jsonl"), ("--plot", "plot.svg")]
    {
        sandbox.write(name, "old");
        let (output, message) = capped(&sandbox, "-f 1", &format!("solve i -q {flag} {name}"), 2);
        assert_contains(&output, &["optimal"]);
        assert_contains(&message, &[&format!("{name}: cannot write")]);
        assert_eq!(sandbox.read(name), "old");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 4);
}

#[test]
fn a_full_disk_is_reported_and_the_result_still_shown() {
    let sandbox = Sandbox::generated(EASY);
    let (output, message) = sandbox.run("solve i -q --certificate /dev/full", 2);
    assert_contains(&output, &["optimal"]);
    assert_contains(&message, &["cannot write the certificate"]);
}

#[test]
fn a_closed_pipe_is_reported_and_the_result_still_stored_and_shown() {
    let sandbox = Sandbox::generated(EASY);
    let into_closed_pipe = |line| {
        let (_, writer) = std::io::pipe().unwrap();
        texts(sandbox.command(line).stdout(writer).output().unwrap(), 2).1
    };
    assert!(into_closed_pipe("generate bins").contains("standard output: cannot write"));
    let message = into_closed_pipe("solve i -q -o result.json");
    assert_contains(&message, &["standard output: cannot write", "optimal"]);
    assert!(sandbox.read("result.json").contains("optimal"));
}
