//! Certificates changed at random. None that is accepted may state a false bound.

use pickproof_check::format::Header;
use serde_json::{Value, json};

use super::case::{Case, PATIENCE, certified};
use super::subject::Tally;
use super::{Dice, Subject};
use crate::{CheckError, Decimal, check};

/// A certificate taken apart.
#[derive(Clone)]
pub struct Parts {
    pub header: Header,
    solution: Value,
    steps: Value,
}

impl Parts {
    pub fn of(certificate: &str) -> Self {
        let mut lines = certificate.lines();
        let header = serde_json::from_str(lines.next().unwrap()).unwrap();
        let mut values = lines.map(|line| line.parse::<Value>().unwrap());
        Self { header, solution: values.next().unwrap(), steps: values.collect() }
    }

    /// The steps with a lower bound and no solution.
    pub fn claiming(&self, lower_bound: Option<Decimal>) -> Self {
        let header = Header { lower_bound, upper_bound: None, ..self.header.clone() };
        Self { header, solution: json!({"solution": null}), steps: self.steps.clone() }
    }

    /// Why the checker rejects it, if it does. Otherwise asserts that the bounds are true.
    pub fn rejection(&self, case: &Case) -> Option<String> {
        let mut text =
            format!("{}\n{}\n", serde_json::to_string(&self.header).unwrap(), self.solution);
        self.steps.as_array().into_iter().flatten().for_each(|step| text += &format!("{step}\n"));
        match check(&case.instance, text.as_bytes()) {
            Ok(verified) => {
                let is_true = case.lies_within(verified.lower_bound, verified.upper_bound);
                let optimum = case.optimum;
                assert!(is_true, "the optimum is {optimum:?}, yet this is accepted:\n{text}");
                None
            }
            Err(CheckError::Rejected(rejection)) => Some(rejection.cause),
            Err(other) => panic!("{other}"),
        }
    }
}

/// The JSON pointers to all parts of a value.
pub fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(all) => (0..all.len()).map(|at| (at.to_string(), &all[at])).collect(),
        Value::Object(all) => all.iter().map(|(key, own)| (key.clone(), own)).collect(),
        _ => Vec::new(),
    };
    let below = |(key, own): (String, &Value)| {
        pointers(own).into_iter().map(move |rest| format!("/{key}{rest}"))
    };
    children.into_iter().flat_map(below).chain([String::new()]).collect()
}

fn changed_number(number: i64, dice: &mut Dice) -> i64 {
    let near =
        [1, -1, number / 20, number / -20, number, number / -2].map(|by| number.saturating_add(by));
    let far = [0, 1, -1, number.saturating_neg(), 1 << 31, 1 << 40, 1 << 62, i64::MAX, i64::MIN];
    if dice.chance(0.7) { dice.one_of(&near) } else { dice.one_of(&far) }
}

/// Multiplies the whole numbers in a value, which keeps much of a bound's structure.
fn scale(value: &mut Value, factor: f64) {
    match value {
        Value::Array(pair) if pair.len() == 2 && pair[0].is_u64() => scale(&mut pair[1], factor),
        Value::Array(all) => all.iter_mut().for_each(|own| scale(own, factor)),
        _ if value.is_i64() => *value = json!((value.as_f64().unwrap() * factor) as i64),
        _ => {}
    }
}

/// Changes one part of a value. Parts of the same name may move, within it or from a donor.
fn mutate(value: &mut Value, donor: &Value, dice: &mut Dice) {
    // Shallow parts are few, and matter most: whole steps, scales and lists of multipliers.
    let depth = dice.one_of(&[0, 3, 4, 5, 99, 99]);
    let mut candidates = pointers(value);
    candidates.retain(|pointer| pointer.matches('/').count() <= depth);
    let at = dice.one_of(&candidates);
    let shape = |pointer: &str| pointer.replace(|c: char| c.is_ascii_digit(), "");
    let mut alike = pointers(donor);
    alike.retain(|other| shape(other) == shape(&at));
    let part = value.pointer_mut(&at).unwrap();
    match part {
        _ if !alike.is_empty() && dice.chance(0.2) => {
            *part = donor.pointer(&dice.one_of(&alike)).unwrap().clone()
        }
        Value::Array(_) if dice.chance(0.3) => {
            scale(part, dice.one_of(&[-1.0, 0.0, 1.01, 1.2, 2.0]))
        }
        Value::Array(all) if !all.is_empty() => {
            let [a, b] = [(); 2].map(|()| dice.within(0..all.len()));
            match dice.within(0..4) {
                0 => drop(all.remove(a)),
                1 => all.insert(a, all[b].clone()),
                2 => all.swap(a, b),
                _ => all.truncate(a),
            }
        }
        Value::Object(all) if !all.is_empty() => {
            drop(all.remove(&dice.one_of(&Vec::from_iter(all.keys().cloned()))))
        }
        Value::Number(number) => {
            let other = json!(number.as_f64().map(|own| own * dice.one_of(&[0.0, 0.5, 2.0])));
            *part = number.as_i64().map_or(other, |own| json!(changed_number(own, dice)));
        }
        _ => *part = dice.one_of(&[json!(null), json!(0), json!([]), json!(true)]),
    }
}

/// Changes the steps, and tries them on the old claim and on two false ones.
fn forge_steps(case: &Case, [sound, donor]: [&Parts; 2], dice: &mut Dice, tally: &mut Tally) {
    let mut forged = sound.clone();
    (0..dice.within(1..=3)).for_each(|_| mutate(&mut forged.steps, &donor.steps, dice));
    let is_rejected = forged.rejection(case).is_some();
    tally.count("changed steps rejected", is_rejected);
    tally.count("changed steps harmless", !is_rejected && forged.steps != sound.steps);
    if let Some(optimum) = case.optimum {
        for claim in [Some(case.decimal(optimum.floor + 1)), None] {
            tally.count("false claims rejected", forged.claiming(claim).rejection(case).is_some());
        }
    }
}

/// Changes the solution, and states whatever cost the checker then finds for it.
fn forge_solution(case: &Case, [sound, donor]: [&Parts; 2], dice: &mut Dice, tally: &mut Tally) {
    let mut forged = sound.clone();
    (0..dice.within(1..=2))
        .for_each(|_| mutate(&mut forged.solution["solution"], &donor.solution["solution"], dice));
    let rejection = forged.rejection(case);
    tally.count("changed solutions rejected", rejection.is_some());
    let words = rejection.iter().flat_map(|cause| cause.split([' ', ',']));
    for cost in words.filter_map(|word| word.parse::<Decimal>().ok()) {
        forged.header.upper_bound = Some(cost);
        forged.header.lower_bound = sound.header.lower_bound.min(Some(cost));
        tally.count("other solutions accepted", forged.rejection(case).is_none());
    }
}

pub fn no_changed_certificate_proves_a_false_bound(subject: &Subject) {
    let events = ["changed steps rejected", "changed steps harmless", "changed solutions rejected"];
    subject.run(12, &events.map(|event| (event, true)), |case, dice, tally| {
        let settings = case.random_settings(dice).time_limit(PATIENCE);
        let runs = [settings.clone(), settings.node_limit(dice.within(0..3))];
        let proofs = runs.map(|run| Parts::of(&certified(case.solver(run)).1));
        assert_eq!(proofs[0].rejection(case), None);
        for _ in 0..20 {
            let pair = [dice.one_of(&[0, 0, 1]), dice.within(0..2)].map(|at| &proofs[at]);
            forge_steps(case, pair, dice, tally);
            forge_solution(case, pair, dice, tally);
        }
    });
}
