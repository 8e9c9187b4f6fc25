//! Running a process that prints JSON, and ending it if it takes too long.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde::de::DeserializeOwned;

pub const INTERRUPTED: &str = "interrupted";
/// The seconds that a process has to end after SIGTERM.
const TIME_TO_END: f64 = 2.0;
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

/// Runs a command for at most `limit` seconds and parses what it prints, or says why not.
pub fn run_for_json<T: DeserializeOwned>(
    command: &mut Command,
    limit: Option<f64>,
    interrupted: &AtomicBool,
) -> Result<T, String> {
    let mut run = || {
        // Unlike pipes, files need no reader while the process runs.
        let (output, messages) = (tempfile::tempfile()?, tempfile::tempfile()?);
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(messages.try_clone()?);
        let ending = supervise(&mut command.spawn()?, limit, interrupted)?;
        io::Result::Ok((ending, text_of(output)?, text_of(messages)?))
    };
    let (ending, output, messages) = run().map_err(|error| format!("cannot run: {error}"))?;
    let status = ending?;
    serde_json::from_str(&output).map_err(|error| {
        // A panic's cause is on the line after its place.
        let lines = messages.lines().filter(|line| !line.is_empty());
        let message = lines.take(if messages.contains("panicked") { 2 } else { 1 });
        match message.collect::<Vec<_>>().join(" ") {
            _ if interrupted.load(Ordering::Relaxed) => INTERRUPTED.to_owned(),
            message if !message.is_empty() => message.trim_start_matches("error: ").to_owned(),
            _ if status.success() => format!("unreadable output: {error}"),
            _ => format!("the process ended with {status}"),
        }
    })
}

/// Waits for the process. The inner error says why it had to be ended.
fn supervise(
    child: &mut Child,
    limit: Option<f64>,
    interrupted: &AtomicBool,
) -> io::Result<Result<ExitStatus, String>> {
    let start = Instant::now();
    let cause = loop {
        let seconds = start.elapsed().as_secs_f64();
        if let Some(limit) = limit.filter(|&limit| seconds >= limit) {
            break format!("no answer within {limit:.1} s, so the process was ended");
        } else if let Some(status) = child.try_wait()? {
            return Ok(Ok(status));
        } else if interrupted.load(Ordering::Relaxed) {
            break INTERRUPTED.to_owned();
        }
        pause(start);
    };
    // SIGTERM first, which lets a solve remove its drafts. It fails only if the process is gone.
    let _ = kill_process(Pid::from_child(child), Signal::TERM);
    let asked = Instant::now();
    while child.try_wait()?.is_none() {
        if asked.elapsed().as_secs_f64() > TIME_TO_END {
            child.kill()?;
            child.wait()?;
        }
        pause(asked);
    }
    Ok(Err(cause))
}

/// Sleeps for a small share of the time since `start`, so that short runs are not held up.
fn pause(start: Instant) {
    std::thread::sleep((start.elapsed() / 16).clamp(Duration::from_millis(1), LONGEST_PAUSE));
}

fn text_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
