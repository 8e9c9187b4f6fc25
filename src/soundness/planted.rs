//! Solvers with a fault. The checker must let no false bound through, and a bad LP must cause none.

use std::time::Duration;

use serde_json::json;

use super::forgery::{Parts, pointers};
use super::{Case, Dice, PATIENCE, all_but, certified, on_all_cases, random_settings};
use crate::engine::faults::{self, Fault};
use crate::{Problem, Report, Solver, Stop};

fn solve_with(fault: Fault, case: &Case, dice: &mut Dice) -> (Report, Parts) {
    // A fault can keep a search from ever ending.
    let settings =
        random_settings(&case.instance, dice).node_limit(50).time_limit(Duration::from_secs(1));
    let solver = Solver::new(&case.instance).settings(settings);
    let (report, proof) = faults::with(fault, dice.within(0..u64::MAX), || certified(solver));
    (report, Parts::of(&proof))
}

#[test]
fn the_checker_catches_missed_columns_invalid_cuts_and_wrong_prunes() {
    let faults = [Fault::MissedColumn, Fault::InvalidCut, Fault::WrongPrune];
    let tally = on_all_cases(60, |case, dice, tally| {
        for fault in faults {
            let (report, proof) = solve_with(fault, case, dice);
            tally.count(case, &format!("{fault:?} caught"), proof.objection(case).is_some());
            let is_false = !case.lies_within(report.lower_bound, report.upper_bound);
            tally.count(case, &format!("{fault:?} gave a false bound"), is_false);
        }
    });
    tally.assert_seen("WrongPrune caught", all_but(&[Problem::PickerRouting]));
    let without_pricer = [Problem::PickerRouting, Problem::FacilityLocation, Problem::NetworkFlow];
    tally.assert_seen("MissedColumn caught", all_but(&without_pricer));
    // On so few items, these close before any cut.
    let uncut = [
        Problem::PickerRouting,
        Problem::MinMaxBatching,
        Problem::BinPacking,
        Problem::ConflictPacking,
        Problem::LatenessPacking,
    ];
    tally.assert_seen("InvalidCut caught", all_but(&uncut));
}

/// The proof is sound for an instance that differs in one number, but is offered for the true one.
#[test]
fn the_checker_catches_a_solver_that_misreads_a_number() {
    let tally = on_all_cases(40, |case, dice, tally| {
        let mut numbers = pointers(&case.native);
        numbers
            .retain(|at| case.native.pointer(at).unwrap().is_number() && !at.ends_with("/count"));
        for _ in 0..4 {
            let mut native = case.native.clone();
            let number = native.pointer_mut(&dice.one_of(&numbers)).unwrap();
            let own = number.as_f64().unwrap();
            *number = json!(dice.one_of(&[own + 1.0, own - 1.0, own * 2.0, 0.0]));
            let Some(misread) = Case::new(native, case.is_wild) else { continue };
            let settings =
                random_settings(&misread.instance, dice).node_limit(50).time_limit(PATIENCE);
            let (report, proof) = certified(Solver::new(&misread.instance).settings(settings));
            assert_ne!(report.stop, Stop::TimeLimit, "{}", misread.native);
            let mut whole = Parts::of(&proof);
            whole.header.instance_sha256 = case.instance.sha256();
            tally.count(case, "solutions caught", whole.objection(case).is_some());
            let is_caught = whole.claiming(report.lower_bound).objection(case).is_some();
            tally.count(
                case,
                "false bounds caught",
                is_caught && !case.lies_within(report.lower_bound, None),
            );
        }
    });
    tally.assert_seen("false bounds caught", all_but(&[]));
}

#[test]
fn an_unreliable_lp_weakens_bounds_but_never_falsifies_them() {
    let tally = on_all_cases(80, |case, dice, tally| {
        let (report, proof) = solve_with(Fault::UnreliableLp, case, dice);
        assert_eq!(proof.objection(case), None, "{report:?}");
        assert_eq!(
            (proof.header.lower_bound, proof.header.upper_bound),
            (report.lower_bound, report.upper_bound)
        );
        tally.count(case, "solved with an LP", report.statistics.lp_solves > 0);
        tally.count(case, "stalled", report.stop == Stop::Stalled);
        tally.count(case, "out of time", report.stop == Stop::TimeLimit);
    });
    tally.assert_seen("solved with an LP", all_but(&[Problem::PickerRouting]));
}
