//! Running the binary in a folder of its own.

#![allow(dead_code, reason = "each test binary uses a part of this")]

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pickproof"));
        command.current_dir(self.0.path()).args(shlex::split(line).unwrap());
        command
    }

    /// Runs a command line, asserts its exit status, and returns its output and its messages.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> (String, String) {
        texts(self.command(line).output().unwrap(), status)
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), 0).0).unwrap()
    }

    /// Asserts that a certificate proves exactly the bounds of a result.
    #[track_caller]
    pub fn assert_proves(&self, instance: &str, certificate: &str, result: &Value) {
        let verdict = self.json(&format!("check {instance} {certificate}"));
        assert_eq!(verdict["valid"], true);
        assert_eq!(verdict["lower_bound"], result["lower_bound"]);
        assert_eq!(verdict["upper_bound"], result["upper_bound"]);
    }
}

#[track_caller]
pub fn texts(output: Output, status: i32) -> (String, String) {
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{stdout}{stderr}");
    (stdout, stderr)
}
