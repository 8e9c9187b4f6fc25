//! The stand-alone binary: its output and its exit status.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use pickproof_check::tour_length;
use pickproof_instances::read::{ReadOptions, read_file};
use pickproof_instances::{Instance, Policy};
use serde_json::{Value, json};
use tempfile::{NamedTempFile, TempPath};

fn example() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/batching.json")
}

/// Writes a certificate that the tour of the first order, under the return policy, plus `excess` cost
/// units is a lower bound. Returns its path and that bound.
fn certificate(excess: i64) -> (TempPath, String) {
    let mut options = ReadOptions::default();
    options.policy = Some(Policy::Return);
    let instance = read_file(&example(), &options).unwrap();
    let Instance::OrderBatching(batching) = &instance else { panic!("not order batching") };
    let picks: Vec<_> = batching.orders()[0].picks.iter().map(|pick| pick.point).collect();
    let length = tour_length(instance.warehouse().unwrap(), Policy::Return, &picks);
    let claim = instance.cost_scale().to_decimal(length + excess);
    let header = json!({
        "format_version": 1, "problem": "order-batching", "instance_sha256": instance.sha256(),
        "options": options, "lower_bound": claim, "upper_bound": null,
    });
    let bound = json!({"scale": 1, "multipliers": [[0, length]], "least": [0]});
    let lines = [header, json!({"solution": null}), json!({"leaf": {"node": 0, "bound": bound}})];
    let path = NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, lines.map(|line| format!("{line}\n")).concat()).unwrap();
    (path, claim.to_string())
}

fn checker(file: &Path, certificate: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pickproof-check"));
    command.args([file, certificate]);
    command
}

/// The exit status, standard output and standard error.
fn run(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn a_valid_certificate_gives_its_bounds_and_its_options() {
    let (path, claim) = certificate(0);
    let (status, out, errors) = run(&mut checker(&example(), &path));
    assert_eq!((status, errors.as_str()), (0, ""));
    let start =
        format!(r#"valid: order-batching read with {{"policy":"return"}}, lower bound {claim},"#);
    assert!(out.starts_with(&start), "{out}");

    let (status, out, _) = run(checker(&example(), &path).arg("--json"));
    let start = format!(
        r#"{{"valid":true,"problem":"order-batching","options":{{"policy":"return"}},"lower_bound":{claim},"upper_bound":null,"infeasible":false,"seconds":"#
    );
    assert!(status == 0 && out.starts_with(&start) && out.ends_with(",\"error\":null}\n"), "{out}");
}

#[test]
fn a_rejection_is_a_result_with_the_status_1() {
    let (path, _) = certificate(1);
    let cause = "line 3, leaf at node 0: the bound is too weak: its slack 0 is not negative";
    let expected = (1, format!("invalid: {cause}\n"), String::new());
    assert_eq!(run(&mut checker(&example(), &path)), expected);

    let (status, out, _) = run(checker(&example(), &path).arg("--json"));
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &report["valid"], &report["error"]), (1, &json!(false), &json!(cause)));
    assert_eq!(report["lower_bound"], Value::Null);
}

#[test]
fn an_unreadable_file_is_an_error_with_the_status_2() {
    let (path, _) = certificate(0);
    let (example, missing) = (&*example(), &*path.with_extension("none"));
    let (path, directory) = (&*path, path.parent().unwrap());
    for (file, certificate, culprit) in [
        (missing, path, missing),
        (path, path, path),
        (example, missing, missing),
        (example, directory, directory),
    ] {
        let (status, out, errors) = run(&mut checker(file, certificate));
        assert_eq!((status, out.as_str()), (2, ""));
        assert!(errors.starts_with(&format!("error: {}", culprit.display())), "{errors}");
    }
}

#[test]
fn a_closed_pipe_leaves_the_status_as_it_is() {
    for excess in [0, 1] {
        let (path, _) = certificate(excess);
        let (_, writer) = std::io::pipe().unwrap();
        let (status, _, errors) = run(checker(&example(), &path).stdout(writer));
        assert_eq!((i64::from(status), errors.as_str()), (excess, ""));
    }
}

#[test]
fn given_options_replace_those_of_the_certificate() {
    let (path, _) = certificate(0);
    let with = |options| run(checker(&example(), &path).args(["--options", options]));
    assert_eq!(with(r#"{"policy":"return"}"#).0, 0);
    let (status, out, _) = with("{}");
    assert!(status == 1 && out.contains("digest"), "{out}");
    assert_eq!(with(r#"{"speed":1}"#).0, 2);
}

#[test]
fn a_certificate_cannot_name_a_device_or_forge_a_verdict() {
    let (path, _) = certificate(0);
    let sound = std::fs::read_to_string(&path).unwrap();
    for (option, cause) in
        [(r#""layout":".""#, "not a plain file"), (r#""\nvalid: x":1"#, "valid: x")]
    {
        std::fs::write(&path, sound.replace(r#""policy":"return""#, option)).unwrap();
        let (status, out, _) = run(&mut checker(&example(), &path));
        assert!(status == 1 && out.contains(cause) && out.lines().count() == 1, "{out}");
    }
}

#[test]
fn a_certificate_holds_however_it_was_saved() {
    for (excess, verdict) in [(0, "valid: "), (1, "invalid: line 5, leaf")] {
        let (path, _) = certificate(excess);
        let text = std::fs::read_to_string(&path).unwrap().replace('\n', " \t\n \n");
        let marked = format!("\u{feff}{text}");
        let wide =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(&text, u16::to_le_bytes),
            wide(&text, u16::to_be_bytes),
            marked.clone().into_bytes(),
        ] {
            std::fs::write(&path, bytes).unwrap();
            let out = run(&mut checker(&example(), &path)).1;
            assert!(out.starts_with(verdict), "{out}");
        }
    }
}
