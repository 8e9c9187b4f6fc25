//! Running the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};

pub struct Sandbox(tempfile::TempDir);

/// The binary to test. `make test` names the optimised one, which is what users run.
pub fn binary() -> String {
    std::env::var("PICKPROOF_BINARY").unwrap_or_else(|_| env!("CARGO_BIN_EXE_pickproof").to_owned())
}

/// A file that the first release stored.
pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/v1").join(name)
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::TempDir::with_prefix("pickproof").unwrap())
    }

    /// One that has the text as the file `i`.
    pub fn holding(text: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write("i", text);
        sandbox
    }

    pub fn generated(recipe: &str) -> Self {
        Self::holding(Self::new().run(&format!("generate {recipe}"), 0).0)
    }

    pub fn of_sample(name: &str) -> Self {
        Self::holding(fs::read(sample(name)).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> Value {
        self.read(name).parse().unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn generate(&self, recipe: &str, name: &str) {
        self.write(name, self.run(&format!("generate {recipe}"), 0).0);
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(binary());
        command.current_dir(self.0.path()).args(shlex::split(line).unwrap());
        command
    }

    pub fn spawn(&self, line: &str) -> Child {
        self.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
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

    /// Asserts a command's exit status and some parts of its output, which it returns.
    #[track_caller]
    pub fn says(&self, line: &str, status: i32, parts: &[&str]) -> String {
        let (output, _) = self.run(line, status);
        assert_contains(&output, parts);
        output
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) {
        let (output, message) = self.run(line, 2);
        assert!(output.is_empty() && message.contains(cause), "{line}: {output}{message}");
    }

    /// Asserts that a certificate proves exactly the bounds of a result.
    #[track_caller]
    pub fn assert_proves(&self, instance: &str, certificate: &str, result: &Value) {
        let (lower, upper) = (&result["lower_bound"], &result["upper_bound"]);
        let verdict = self.json(&format!("check {instance} {certificate}"));
        assert_has(&verdict, &json!({"valid": true, "lower_bound": lower, "upper_bound": upper}));
    }

    /// Solves `i`, asserts that the certificate `proof` proves the result, and returns that.
    #[track_caller]
    pub fn proven(&self, flags: &str) -> Value {
        let result = self.json(&format!("solve i {flags} --certificate proof"));
        self.assert_proves("i", "proof", &result);
        result
    }
}

#[track_caller]
pub fn texts(output: Output, status: i32) -> (String, String) {
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{stdout}{stderr}");
    (stdout, stderr)
}

#[track_caller]
pub fn assert_contains(text: &str, parts: &[&str]) {
    assert_eq!(parts.iter().find(|part| !text.contains(*part)), None, "{text}");
}

/// Asserts that `actual` has every key of `expected`, with the same value.
#[track_caller]
pub fn assert_has(actual: &Value, expected: &Value) {
    match (expected, actual.as_f64().zip(expected.as_f64())) {
        (Value::Object(all), _) => all.iter().for_each(|(key, own)| assert_has(&actual[key], own)),
        (_, Some((actual, expected))) => assert!((actual - expected).abs() < 1e-12, "{actual}"),
        _ => assert_eq!(actual, expected),
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
