//! Any settings and any limit give true bounds, and a certificate for exactly those.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pickproof_instances::dispatch;

use super::case::{Case, PATIENCE, checked};
use super::subject::Tally;
use super::{Dice, Expected, Subject, Trials};
use crate::output::{plot, table};
use crate::{
    Decimal, Method, MipSolver, Report, Settings, SolveError, Solver, Status, StopReason,
    SubmittedSolution, grade,
};

fn solve_checked(case: &Case, solver: Solver) -> (Report, String) {
    let (report, proof) = checked(&case.instance, solver);
    let is_true = case.lies_within(report.lower_bound, report.upper_bound);
    assert!(is_true, "{:?}: {report:?}", case.optimum);
    (report, proof)
}

/// A run without limits closes the gap, unless its problem names a reason why it need not, or an LP
/// cannot tell wild costs apart.
fn assert_closed(case: &Case, settings: &Settings, report: &Report) {
    let status = if case.optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    let is_excused = report.stop == StopReason::Stalled && case.is_wild
        || dispatch!(&case.instance.data, data => data.may_leave_gap(settings, report));
    let is_closed = report.status == status || report.solution.is_some() && is_excused;
    assert!(is_closed, "{:?}: {report:?}", case.optimum);
    assert_eq!(report.reason.is_some(), case.optimum.is_none());
}

/// The solution and its CSV plan are graded at its cost, and it can be drawn.
fn assert_presentable(case: &Case, report: &Report) {
    let (Some(solution), data) = (&report.solution, &case.instance.data) else { return };
    let plan = table::csv(data, solution);
    for submitted in [solution.clone().into(), SubmittedSolution::from_text(&plan).unwrap()] {
        let graded = grade(&case.instance, &submitted).unwrap();
        assert!(graded.feasible, "{:?} in\n{plan}", graded.violations);
        assert_eq!(Some(graded.objective), report.upper_bound, "{plan}");
    }
    let picture = plot::svg(data, Some(solution), "", &[]);
    assert!(roxmltree::Document::parse(&picture).is_ok() && !picture.contains("NaN"));
    assert!(!picture.contains("another problem") && picture != plot::svg(data, None, "", &[]));
    dispatch!(data, data => data.assert_extras(solution));
}

/// Solves under one of the limits, or cancels after a few reports of progress.
fn solve_limited(case: &Case, settings: Settings, dice: &mut Dice) -> (Report, String) {
    let (mut reports_left, cancelled) = (u32::MAX, AtomicBool::new(false));
    let limited = match dice.within(0..7) {
        0 => settings.time_limit(Duration::ZERO),
        1 => settings.node_limit(dice.within(0..4)),
        2 => settings.gap(dice.one_of(&[0.01, 0.2, 1.0])),
        3 => settings.memory_limit(1),
        4 => settings.root_only(true),
        _ => {
            reports_left = dice.within(1..30);
            settings
        }
    };
    let solver = case.solver(limited).cancel_on(&cancelled);
    let solver = solver.on_progress(|now| {
        assert!(case.lies_within(now.lower_bound, now.upper_bound), "{now:?}");
        reports_left = reports_left.saturating_sub(1);
        cancelled.store(reports_left == 0, Ordering::Relaxed);
    });
    solve_checked(case, solver)
}

pub fn bounds_are_true_and_certified_under_any_settings_and_limits(subject: &Subject) {
    let Expected { search, infeasibility, .. } = subject.expected;
    subject.run(
        48,
        &[("cut short", search), ("infeasible", infeasibility)],
        |case, dice, tally| {
            let settings = case.random_settings(dice).threads(dice.one_of(&[1, 1, 2, 3]));
            let settings = settings.time_limit(PATIENCE);
            let (full, _) = solve_checked(case, case.solver(settings.clone()));
            assert_closed(case, &settings, &full);
            assert_presentable(case, &full);
            tally.count("branched", full.statistics.nodes > 1);
            tally.count("stalled", full.stop == StopReason::Stalled);
            tally.count("infeasible", case.optimum.is_none());

            let (limited, proof) = solve_limited(case, settings.clone(), dice);
            tally.count("cut short", limited.stop != StopReason::Finished);
            let earlier = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&earlier, proof).unwrap();
            let (resumed, _) = solve_checked(case, case.solver(settings.clone()).resume(&earlier));
            assert_closed(case, &settings, &resumed);
        },
    );
}

/// A MIP solver's solution is rebuilt exactly. Its bound is not certified, and in rare cases wild
/// numbers defeat its tolerances.
fn compare_baseline(case: &Case, mip: MipSolver, tally: &mut Tally) {
    let settings =
        Settings::default().method(Method::Mip).mip(mip).time_limit(Duration::from_secs(2));
    let solved = case.solver(settings.clone()).solve();
    if !dispatch!(&case.instance.data, data => Trials::has_compact_model(data)) {
        return assert!(matches!(solved, Err(SolveError::Unsupported(_))), "{solved:?}");
    }
    let report = solved.unwrap();
    let Report { lower_bound, upper_bound, .. } = report;
    assert!(!report.certified, "{report:?}");
    assert!(upper_bound.is_none() || case.lies_within(Some(case.decimal(0)), upper_bound));
    let most = case.optimum.map(|optimum| case.decimal(optimum.ceiling).to_f64() * (1.0 + 1e-7));
    let is_low = |bound: Option<Decimal>| {
        most.is_none_or(|most| bound.is_some_and(|own| own.to_f64() <= most))
    };
    assert!(is_low(lower_bound) || case.is_wild, "{report:?}");
    tally.count("compact models", true);
    tally.count("false bounds", !is_low(lower_bound));
    if !case.is_wild && report.stop != StopReason::TimeLimit {
        assert_closed(case, &settings, &report);
        assert!(is_low(upper_bound), "{report:?}");
        tally.count("closed", true);
    }
}

fn assert_baseline_ran(tally: &Tally) {
    let models = tally.of("compact models");
    assert!(4 * tally.of("closed") >= models && 100 * tally.of("false bounds") <= models);
}

pub fn the_baseline_agrees_where_there_is_a_compact_model(subject: &Subject) {
    let trial = |case: &Case, _: &mut Dice, tally: &mut Tally| {
        compare_baseline(case, MipSolver::Highs, tally)
    };
    assert_baseline_ran(&subject.run(20, &[("closed", subject.expected.baseline)], trial));
}

#[cfg(feature = "cbc")]
pub fn clp_and_cbc_find_the_optimum(subject: &Subject) {
    let Expected { search, baseline, .. } = subject.expected;
    let events = [("solved with Clp", search), ("closed", baseline)];
    assert_baseline_ran(&subject.run(20, &events, |case, dice, tally| {
        let settings = case.random_settings(dice).lp(crate::LpSolver::Clp).time_limit(PATIENCE);
        let (report, _) = solve_checked(case, case.solver(settings.clone()));
        assert_closed(case, &settings, &report);
        tally.count("solved with Clp", report.statistics.lp_solves > 0);
        compare_baseline(case, MipSolver::Cbc, tally);
    }));
}
