//! Signals, caps on memory and file size, and outputs that fail.

#![cfg(target_os = "linux")]

mod common;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use common::{Sandbox, texts};
use flate2::{Compression, write::GzEncoder};
use serde_json::Value;

/// For each problem but routing, the generator and the options of a run that does not end soon.
const HARD: [(&str, &str); 11] = [
    ("muter-oencan --orders 300 --capacity 72", ""),
    ("muter-oencan --orders 300", "--problem min-max-batching --pickers 30"),
    ("van-gils --orders 300 --pickers 20 --capacity 45", ""),
    ("scattered --articles 200 --scattering 25%/30", "--blocks 3 --method benders"),
    ("facilities --sites 300 --customers 600", ""),
    ("network --nodes 200", ""),
    ("silva --aisles 10 --locations 10 --orders 40", "--threads 2"),
    ("triplets --bins 1000", ""),
    ("conflicts --items 1000 --rule random --density 0.9", ""),
    ("concave --items 2000 --curve square-root --capacity 10000 --max-weight 3000", ""),
    ("due-dates --items 3000 --capacity 1000 --min-weight 200 --max-weight 450", "--trade-off"),
];

/// Runs a command line under a limit of the shell's `ulimit`.
fn capped(sandbox: &Sandbox, cap: &str, line: &str, status: i32) -> (String, String) {
    let script = format!("ulimit {cap} && exec \"$0\" {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_pickproof")]).current_dir(sandbox.path(""));
    texts(shell.output().unwrap(), status)
}

fn send(signal: &str, process: u32) {
    let kill = Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).status();
    assert!(kill.unwrap().success());
}

#[test]
fn a_signal_or_the_memory_limit_leaves_bounds_and_a_certificate() {
    let sandbox = Sandbox::new();
    for ((generator, options), signal) in HARD.into_iter().zip(["INT", "TERM"].into_iter().cycle())
    {
        sandbox.run(&format!("generate {generator} -o hard"), 0);
        let line = format!("solve hard {options} --time-limit 120 --certificate proof.jsonl");
        let mut solve = sandbox.command(&format!("{line} -o result.json"));
        let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The first row of progress shows that the run is under way.
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        send(signal, child.id());
        texts(child.wait_with_output().unwrap(), 130);
        let result: Value = sandbox.read("result.json").parse().unwrap();
        assert_eq!(result["stop"], "interrupted", "{generator}");
        sandbox.assert_proves("hard", "proof.jsonl", &result);

        let result = sandbox.json(&format!("{line} --memory-limit 1M"));
        assert_eq!(result["stop"], "memory-limit", "{generator}");
        sandbox.assert_proves("hard", "proof.jsonl", &result);
    }
}

#[test]
fn the_mip_solvers_stop_at_limits_that_they_do_not_know() {
    let sandbox = Sandbox::new();
    sandbox.run("generate network --nodes 300 -o hard", 0);
    let idle =
        sandbox.json("solve hard --method mip --time-limit 0")["statistics"]["peak_memory_bytes"]
            .as_u64();
    for solver in if cfg!(feature = "cbc") { &["highs", "cbc"][..] } else { &["highs"] } {
        let limit = idle.unwrap() + (3 << 20);
        let line = format!(
            "solve hard --method mip --mip {solver} --time-limit 120 --memory-limit {limit}"
        );
        assert_eq!(sandbox.json(&line)["stop"], "memory-limit");
    }
}

#[test]
fn what_announces_or_unpacks_to_too_much_is_refused_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("billion.txt", "1000000000\n100\n5\n7\n");
    let mut member = GzEncoder::new(Vec::new(), Compression::default());
    member.write_all(&[b'7'; 1 << 20]).unwrap();
    std::fs::write(sandbox.path("bomb.gz"), member.finish().unwrap().repeat(8000)).unwrap();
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
    let sandbox = Sandbox::new();
    sandbox.run("generate henn-waescher --orders 15 -o easy.txt", 0);
    for (flag, name) in
        [("-o", "result.json"), ("--certificate", "proof.jsonl"), ("--plot", "plot.svg")]
    {
        sandbox.write(name, "old");
        let (output, message) =
            capped(&sandbox, "-f 1", &format!("solve easy.txt -q {flag} {name}"), 2);
        assert!(
            output.contains("optimal") && message.contains(&format!("{name}: cannot write")),
            "{message}"
        );
        assert_eq!(sandbox.read(name), "old");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 4);
}

#[test]
fn a_full_disk_is_reported_and_the_result_still_shown() {
    let sandbox = Sandbox::new();
    sandbox.run("generate henn-waescher --orders 15 -o easy.txt", 0);
    let (output, message) = sandbox.run("solve easy.txt -q --certificate /dev/full", 2);
    assert!(
        output.contains("optimal") && message.contains("cannot write the certificate"),
        "{message}"
    );
}

#[test]
fn a_closed_pipe_is_reported_and_the_result_still_stored_and_shown() {
    let sandbox = Sandbox::new();
    sandbox.run("generate henn-waescher --orders 15 -o easy.txt", 0);
    let into_closed_pipe = |line| {
        let (_, writer) = std::io::pipe().unwrap();
        texts(sandbox.command(line).stdout(writer).output().unwrap(), 2).1
    };
    assert!(into_closed_pipe("generate bins").contains("standard output: cannot write"));
    let message = into_closed_pipe("solve easy.txt -q -o result.json");
    assert!(
        message.contains("standard output: cannot write") && message.contains("optimal"),
        "{message}"
    );
    assert!(sandbox.read("result.json").contains("optimal"));
}
