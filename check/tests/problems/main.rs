//! Whole certificates of timed batching, scattered storage, storage assignment, bin packing,
//! facility location and network flow: sound ones are accepted, and each alteration is rejected at
//! its step.

mod facility;
mod network;
mod packing;
mod scattered;
mod storage;
mod storage_models;
mod timed;

use pickproof_check::{CheckError, check};
use pickproof_instances::Instance;

/// A certificate with the bounds `[lower, upper]`.
fn certificate(instance: &Instance, bounds: [&str; 2], solution: &str, proof: &str) -> String {
    let (problem, digest, [lower, upper]) = (instance.problem(), instance.sha256(), bounds);
    format!(
        r#"{{"format_version":1,"problem":"{problem}","instance_sha256":"{digest}","options":{{}},"lower_bound":{lower},"upper_bound":{upper}}}
{{"solution":{solution}}}
{proof}
"#
    )
}

fn in_model(formulation: &str, certificate: &str) -> String {
    certificate.replacen(r#""options""#, &format!(r#""formulation":"{formulation}","options""#), 1)
}

fn claim_of_infeasibility(instance: &Instance, proof: &str) -> String {
    certificate(instance, ["null", "null"], "null", proof)
}

#[track_caller]
fn assert_accepted(instance: &Instance, certificate: &str, bounds: [Option<&str>; 2]) {
    let verified = check(instance, certificate.as_bytes()).unwrap();
    let bounds = bounds.map(|bound| bound.map(|bound| bound.parse().unwrap()));
    assert_eq!([verified.lower_bound, verified.upper_bound], bounds);
}

#[track_caller]
fn assert_rejected(instance: &Instance, certificate: &str, message: &str) {
    match check(instance, certificate.as_bytes()) {
        Err(CheckError::Rejected(rejection)) if rejection.to_string().contains(message) => {}
        other => panic!("expected {message:?}, but got {other:?} for\n{certificate}"),
    }
}

/// Asserts of each `(old, new, message)` that replacing the first `old` gives that rejection.
#[track_caller]
fn reject_each(instance: &Instance, sound: &str, alterations: &[(&str, &str, &str)]) {
    check(instance, sound.as_bytes()).unwrap();
    for (old, new, message) in alterations {
        assert_rejected(instance, &sound.replacen(old, new, 1), message);
    }
}
