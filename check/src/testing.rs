//! What the tests of several problems share.

use std::fmt::Display;

use pickproof_instances::{Depot, Instance, Pick, Point, Scale, Warehouse};
use pickproof_proof::{Model, Pricing, Row, Variable, product};
pub use rand::{Rng, SeedableRng};
pub use rand_chacha::ChaCha8Rng;

use crate::format::Header;
use crate::{CheckError, check};

/// Uneven spacings of up to `widest` times `unit` across and along, and the depot anywhere.
pub fn random_warehouse(
    rng: &mut ChaCha8Rng,
    [aisles, blocks]: [usize; 2],
    widest: [i64; 2],
    unit: i64,
) -> Warehouse {
    let mut lines = |count: usize, widest: i64| {
        let mut lines = vec![0];
        (1..count).for_each(|i| lines.push(lines[i - 1] + unit * rng.random_range(1..=widest)));
        lines
    };
    let (xs, ys) = (lines(aisles, widest[0]), lines(blocks + 1, widest[1]));
    let x = unit * rng.random_range(0..=xs[aisles - 1] / unit);
    let (cross_aisle, spur) = (rng.random_range(0..=blocks), unit * rng.random_range(0..3));
    Warehouse::new(Scale::default(), xs, ys, Depot { x, cross_aisle, spur }).unwrap()
}

/// The columns that a model's search visits.
pub fn visited<M: Model>(model: &M, pricing: &Pricing<M>, limit: i128) -> Vec<M::Column> {
    let mut columns = Vec::new();
    let visit = |column| {
        columns.push(column);
        Ok(())
    };
    model.search(pricing, limit, visit).unwrap();
    columns
}

/// The least reduced cost of those columns.
pub fn least_reduced_cost<M: Model>(model: &M, pricing: &Pricing<M>, limit: i128) -> Option<i128> {
    visited(model, pricing, limit).iter().filter_map(model.reduced_costs(pricing).unwrap()).min()
}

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

/// Asserts that the certificate establishes the bounds of its header.
#[track_caller]
pub fn assert_accepted(instance: &Instance, certificate: &str) {
    let verified = check(instance, certificate.as_bytes()).unwrap();
    let header: Header = serde_json::from_str(certificate.lines().next().unwrap()).unwrap();
    let stated = (instance.problem(), header.lower_bound, header.upper_bound);
    assert_eq!((verified.problem, verified.lower_bound, verified.upper_bound), stated);
}

#[track_caller]
pub fn assert_rejected(instance: &Instance, certificate: &str, message: &str) {
    match check(instance, certificate.as_bytes()) {
        Err(CheckError::Rejected(rejection)) if rejection.to_string().contains(message) => {}
        other => panic!("expected {message:?}, but got {other:?} for\n{certificate}"),
    }
}

/// Asserts that `sound` is accepted, and of each `(old, new, message)` that replacing the first
/// `old` gives that rejection.
#[track_caller]
pub fn reject_each(instance: &Instance, sound: &str, alterations: &[(&str, &str, &str)]) {
    assert_accepted(instance, sound);
    assert_extremes_are_harmless(instance, sound);
    for (old, new, message) in alterations {
        assert_rejected(instance, &sound.replacen(old, new, 1), message);
    }
}

/// Puts the ends of the integer types in the place of each number in turn. The checker must not
/// panic, and what it still accepts must not contradict the sound certificate.
fn assert_extremes_are_harmless(instance: &Instance, sound: &str) {
    let truth = check(instance, sound.as_bytes()).unwrap();
    let is_numeric = |own: char| own.is_ascii_digit() || own == '-';
    for (before, _) in sound.match_indices([':', '[', ',']) {
        let (head, tail) = sound.split_at(before + 1);
        let Some(end @ 1..) = tail.find(|own| !is_numeric(own)) else { continue };
        for extreme in [32, 59, 61, 63, 64].into_iter().flat_map(|n| [(1i128 << n) - 1, -1 << n]) {
            let altered = format!("{head}{extreme}{}", &tail[end..]);
            if let Ok(verified) = check(instance, altered.as_bytes()) {
                assert_eq!(verified.upper_bound, truth.upper_bound, "{altered}");
                assert!(verified.lower_bound <= truth.lower_bound, "{altered}");
            }
        }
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
        let sum: i128 = row.terms.variables.iter().map(|&(j, a)| product(a, values[j])).sum();
        assert!(row.lower.is_none_or(|side| sum >= side.into()), "{values:?} violates {row:?}");
        assert!(row.upper.is_none_or(|side| sum <= side.into()), "{values:?} violates {row:?}");
    }
    variables.iter().zip(values).map(|(variable, value)| variable.cost * value).sum()
}
