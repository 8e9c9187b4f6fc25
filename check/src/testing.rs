//! What the tests of several problems share.

use std::fmt::{Debug, Display};

use pickproof_instances::{Depot, Instance, Pick, Point, Scale, Warehouse};
use pickproof_proof::{Model, Pricing, Row, Variable, product};
pub use rand::{Rng, SeedableRng};
pub use rand_chacha::ChaCha8Rng;

use crate::format::Header;
use crate::{CheckError, Verified, check};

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

/// Points anywhere in the aisles, at multiples of `unit`.
pub fn random_points(
    rng: &mut ChaCha8Rng,
    within: &Warehouse,
    count: usize,
    unit: i64,
) -> Vec<Point> {
    let (aisles, ys) = (0..within.aisles().len(), 0..=within.depth() / unit);
    let point = |_| Point {
        aisle: rng.random_range(aisles.clone()),
        y: unit * rng.random_range(ys.clone()),
    };
    (0..count).map(point).collect()
}

/// All lists whose entries are below the limits.
pub fn all_lists(limits: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    limits.into_iter().fold(vec![Vec::new()], |lists, limit| {
        lists.iter().flat_map(|list| (0..limit).map(move |x| [&list[..], &[x]].concat())).collect()
    })
}

/// All rising lists of numbers below `count`, the empty one first.
pub fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1 << count).map(move |set| (0..count).filter(|member| set >> member & 1 == 1).collect())
}

/// Runs the work on a stack that is too small for a deep recursion.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

/// The sorted descriptions of the columns that a model's search visits.
pub fn visited<M: Model, D: Ord>(
    model: &M,
    pricing: &Pricing<M>,
    limit: i128,
    mut describe: impl FnMut(&M::Column) -> D,
) -> Vec<D> {
    let mut found = Vec::new();
    let visit = |column| {
        found.push(describe(&column));
        Ok(())
    };
    model.search(pricing, limit, visit).unwrap();
    found.sort();
    found
}

/// Takes all columns, each with its reduced cost if it obeys the rules. Asserts that the model prices
/// them so, and that its search visits exactly those up to a limit, near the least and far from it.
pub fn assert_pricing<M: Model, D: Ord + Debug>(
    model: &M,
    pricing: &Pricing<M>,
    all: &[(M::Column, Option<i128>)],
    margin: i128,
    describe: fn(&M::Column) -> D,
) {
    let mut reduced_cost = model.reduced_costs(pricing).unwrap();
    all.iter().for_each(|(column, due)| assert_eq!(reduced_cost(column), *due, "{column}"));
    let least = all.iter().filter_map(|column| column.1).min().unwrap_or(0);
    for limit in [i128::MIN, least - 1, least, least + margin, i128::MAX] {
        let within = all.iter().filter(|column| column.1.is_some_and(|reduced| reduced <= limit));
        let mut due: Vec<_> = within.map(|column| describe(&column.0)).collect();
        due.sort();
        assert_eq!(visited(model, pricing, limit, describe), due, "limit {limit}");
    }
}

/// The least reduced cost of the columns that a model's search visits.
pub fn least_reduced_cost<M: Model>(model: &M, pricing: &Pricing<M>, limit: i128) -> Option<i128> {
    visited(model, pricing, limit, model.reduced_costs(pricing).unwrap())
        .into_iter()
        .flatten()
        .min()
}

/// A warehouse whose depot is on the front cross aisle.
pub fn warehouse(aisles: &[i64], cross_aisles: &[i64], x: i64, spur: i64) -> Warehouse {
    let depot = Depot { x, cross_aisle: 0, spur };
    Warehouse::new(Scale::default(), aisles.into(), cross_aisles.into(), depot).unwrap()
}

pub fn pick(article: u64, aisle: usize, y: i64) -> Pick {
    Pick { article: article.into(), point: Point { aisle, y } }
}

/// The text of a certificate, and the instance that it is checked against.
pub struct Certificate {
    instance: Instance,
    pub text: String,
}

/// A certificate with the bounds `[lower, upper]`.
pub fn certificate(
    instance: &Instance,
    bounds: [&str; 2],
    solution: &str,
    proof: &str,
) -> Certificate {
    let (problem, digest, [lower, upper]) = (instance.problem(), instance.sha256(), bounds);
    let text = format!(
        r#"{{"format_version":1,"problem":"{problem}","instance_sha256":"{digest}","options":{{}},"lower_bound":{lower},"upper_bound":{upper}}}
{{"solution":{solution}}}
{proof}
"#
    );
    Certificate { instance: instance.clone(), text }
}

/// A certificate with a lower bound and no solution.
pub fn claim_of_bound(instance: &Instance, lower: &str, proof: &str) -> Certificate {
    certificate(instance, [lower, "null"], "null", proof)
}

pub fn claim_of_infeasibility(instance: &Instance, proof: &str) -> Certificate {
    claim_of_bound(instance, "null", proof)
}

pub fn leaf(node: u64, scale: i64, multipliers: &str, least: impl Display) -> String {
    format!(
        r#"{{"leaf":{{"node":{node},"bound":{{"scale":{scale},"multipliers":[{multipliers}],"least":[{least}]}}}}}}"#
    )
}

impl Certificate {
    pub fn in_model(self, formulation: &str) -> Self {
        self.with(r#""options""#, &format!(r#""formulation":"{formulation}","options""#))
    }

    /// The certificate with the first `old` replaced.
    pub fn with(&self, old: &str, new: &str) -> Self {
        Self { instance: self.instance.clone(), text: self.text.replacen(old, new, 1) }
    }

    /// Asserts that the certificate establishes the bounds of its header.
    #[track_caller]
    pub fn assert_accepted(&self) -> Verified {
        let verified = check(&self.instance, self.text.as_bytes()).unwrap();
        let header: Header = serde_json::from_str(self.text.lines().next().unwrap()).unwrap();
        let stated = (self.instance.problem(), header.lower_bound, header.upper_bound);
        assert_eq!((verified.problem, verified.lower_bound, verified.upper_bound), stated);
        verified
    }

    #[track_caller]
    pub fn assert_rejected(&self, message: &str) {
        match check(&self.instance, self.text.as_bytes()) {
            Err(CheckError::Rejected(rejection)) if rejection.to_string().contains(message) => {}
            other => panic!("expected {message:?}, but got {other:?} for\n{}", self.text),
        }
    }

    /// Asserts that the certificate is accepted, and of each `(old, new, message)` that replacing
    /// the first `old` gives that rejection.
    #[track_caller]
    pub fn reject_each(&self, alterations: &[(&str, &str, &str)]) {
        self.assert_extremes_are_harmless(&self.assert_accepted());
        for (old, new, message) in alterations {
            self.with(old, new).assert_rejected(message);
        }
    }

    /// Puts the ends of the integer types in the place of each number in turn. The checker must not
    /// panic, and what it still accepts must not contradict the truth.
    fn assert_extremes_are_harmless(&self, truth: &Verified) {
        let is_numeric = |own: char| own.is_ascii_digit() || own == '-';
        for (before, _) in self.text.match_indices([':', '[', ',']) {
            let (head, tail) = self.text.split_at(before + 1);
            let Some(end @ 1..) = tail.find(|own| !is_numeric(own)) else { continue };
            for extreme in [32, 59, 61, 63, 64].iter().flat_map(|n| [(1i128 << n) - 1, -1 << n]) {
                let altered = format!("{head}{extreme}{}", &tail[end..]);
                if let Ok(verified) = check(&self.instance, altered.as_bytes()) {
                    assert_eq!(verified.upper_bound, truth.upper_bound, "{altered}");
                    assert!(verified.lower_bound <= truth.lower_bound, "{altered}");
                }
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
