//! Solvers with a fault. The checker must let no false bound through, and a bad LP must cause none.

use std::time::Duration;

use pickproof_engine::faults::{self, Fault};
use serde_json::json;

use super::case::{Case, PATIENCE, certified};
use super::forgery::{Parts, pointers};
use super::{Dice, Expected, Subject};
use crate::{Report, StopReason};

fn solve_with(fault: Fault, case: &Case, dice: &mut Dice) -> (Report, Parts) {
    // A fault can keep a search from ever ending.
    let settings = case.random_settings(dice).node_limit(50).time_limit(Duration::from_secs(1));
    let solver = case.solver(settings);
    let (report, proof) = faults::with(fault, dice.within(0..u64::MAX), || certified(solver));
    (report, Parts::of(&proof))
}

pub fn the_checker_catches_missed_columns_invalid_cuts_and_wrong_prunes(subject: &Subject) {
    let Expected { search, pricing, cuts, .. } = subject.expected;
    let events = [
        ("WrongPrune caught", search),
        ("MissedColumn caught", pricing),
        ("InvalidCut caught", cuts),
    ];
    subject.run(16, &events, |case, dice, tally| {
        for fault in [Fault::MissedColumn, Fault::InvalidCut, Fault::WrongPrune] {
            let (report, proof) = solve_with(fault, case, dice);
            tally.count(&format!("{fault:?} caught"), proof.rejection(case).is_some());
            let is_false = !case.lies_within(report.lower_bound, report.upper_bound);
            tally.count(&format!("{fault:?} gave a false bound"), is_false);
        }
    });
}

/// The proof is sound for an instance that differs in one number, but is offered for the true one.
pub fn the_checker_catches_a_solver_that_misreads_a_number(subject: &Subject) {
    subject.run(12, &[("false bounds caught", true)], |case, dice, tally| {
        let mut numbers = pointers(&case.native);
        numbers
            .retain(|at| case.native.pointer(at).unwrap().is_number() && !at.ends_with("/count"));
        for _ in 0..4 {
            let mut native = case.native.clone();
            let number = native.pointer_mut(&dice.one_of(&numbers)).unwrap();
            let own = number.as_f64().unwrap();
            *number = json!(dice.one_of(&[own + 1.0, own - 1.0, own * 2.0, 0.0]));
            let Some(misread) = Case::new(native, case.is_wild) else { continue };
            let settings = misread.random_settings(dice).node_limit(50).time_limit(PATIENCE);
            let (report, proof) = certified(misread.solver(settings));
            assert_ne!(report.stop, StopReason::TimeLimit, "{}", misread.native);
            let mut whole = Parts::of(&proof);
            whole.header.instance_sha256 = case.instance.sha256();
            tally.count("solutions caught", whole.rejection(case).is_some());
            let is_caught = whole.claiming(report.lower_bound).rejection(case).is_some();
            let is_false = !case.lies_within(report.lower_bound, None);
            tally.count("false bounds caught", is_caught && is_false);
        }
    });
}

pub fn an_unreliable_lp_weakens_bounds_but_never_falsifies_them(subject: &Subject) {
    subject.run(20, &[("solved with an LP", subject.expected.search)], |case, dice, tally| {
        let (report, proof) = solve_with(Fault::UnreliableLp, case, dice);
        assert_eq!(proof.rejection(case), None, "{report:?}");
        assert_eq!(proof.header.lower_bound, report.lower_bound);
        assert_eq!(proof.header.upper_bound, report.upper_bound);
        tally.count("solved with an LP", report.statistics.lp_solves > 0);
        tally.count("stalled", report.stop == StopReason::Stalled);
        tally.count("out of time", report.stop == StopReason::TimeLimit);
    });
}
