//! What the tests of several problems share.

use std::fmt::Display;

use pickproof_instances::{Depot, Instance, Pick, Point, Scale, Warehouse};
use pickproof_proof::{Row, Variable};

use crate::{CheckError, check};

/// Aisles at x = 0, 2 and 4, of length 10, and a spur of 1 at the front of the first.
pub fn warehouse() -> Warehouse {
    let depot = Depot { x: 0, cross_aisle: 0, spur: 1 };
    Warehouse::new(Scale::default(), vec![0, 2, 4], vec![0, 10], depot).unwrap()
}

pub fn pick(article: u64, aisle: usize, y: i64) -> Pick {
    Pick { article: article.into(), point: Point { aisle, y } }
}

/// A certificate with the bounds `[lower, upper]`.
pub fn certificate(instance: &Instance, bounds: [&str; 2], solution: &str, proof: &str) -> String {
    let (problem, digest, [lower, upper]) = (instance.problem(), instance.sha256(), bounds);
    format!(
        r#"{{"format_version":1,"problem":"{problem}","instance_sha256":"{digest}","options":{{}},"lower_bound":{lower},"upper_bound":{upper}}}
{{"solution":{solution}}}
{proof}
"#
    )
}

pub fn in_model(formulation: &str, certificate: &str) -> String {
    certificate.replacen(r#""options""#, &format!(r#""formulation":"{formulation}","options""#), 1)
}

pub fn claim_of_infeasibility(instance: &Instance, proof: &str) -> String {
    certificate(instance, ["null", "null"], "null", proof)
}

pub fn leaf(node: u64, scale: i64, multipliers: &str, least: impl Display) -> String {
    format!(
        r#"{{"leaf":{{"node":{node},"bound":{{"scale":{scale},"multipliers":[{multipliers}],"least":[{least}]}}}}}}"#
    )
}

#[track_caller]
pub fn assert_accepted(instance: &Instance, certificate: &str, bounds: [Option<&str>; 2]) {
    let verified = check(instance, certificate.as_bytes()).unwrap();
    assert_eq!(verified.problem, instance.problem());
    let bounds = bounds.map(|bound| bound.map(|bound| bound.parse().unwrap()));
    assert_eq!([verified.lower_bound, verified.upper_bound], bounds);
}

#[track_caller]
pub fn assert_rejected(instance: &Instance, certificate: &str, message: &str) {
    match check(instance, certificate.as_bytes()) {
        Err(CheckError::Rejected(rejection)) if rejection.to_string().contains(message) => {}
        other => panic!("expected {message:?}, but got {other:?} for\n{certificate}"),
    }
}

/// Asserts of each `(old, new, message)` that replacing the first `old` gives that rejection.
#[track_caller]
pub fn reject_each(instance: &Instance, sound: &str, alterations: &[(&str, &str, &str)]) {
    check(instance, sound.as_bytes()).unwrap();
    for (old, new, message) in alterations {
        assert_rejected(instance, &sound.replacen(old, new, 1), message);
    }
}

/// Asserts that the values lie in the variables' ranges and satisfy the rows. Returns their cost.
#[track_caller]
pub(crate) fn assert_feasible(variables: &[Variable], rows: &[Row<()>], values: &[i64]) -> i64 {
    assert_eq!(variables.len(), values.len());
    for (Variable { range, .. }, value) in variables.iter().zip(values) {
        assert!((range.lower..=range.upper).contains(value), "{values:?} leaves {range:?}");
    }
    for row in rows {
        let term = |&(j, a): &(usize, i64)| i128::from(a) * i128::from(values[j]);
        let sum: i128 = row.terms.variables.iter().map(term).sum();
        assert!(row.lower.is_none_or(|side| sum >= side.into()), "{values:?} violates {row:?}");
        assert!(row.upper.is_none_or(|side| sum <= side.into()), "{values:?} violates {row:?}");
    }
    variables.iter().zip(values).map(|(variable, value)| variable.cost * value).sum()
}
