//! Any settings and any limit give true bounds, and a certificate for exactly those.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{Case, Dice, PATIENCE, all_but, brute_force, certified, on_all_cases, random_settings};
use crate::output::{plot, table as plan_table};
use crate::{
    Method, MipSolver, Problem, Report, Settings, Solution, Solver, Status, Stop, check, grade,
};

fn solve_checked(case: &Case, solver: Solver) -> (Report, String) {
    let (report, proof) = certified(solver);
    let bounds = (report.lower_bound, report.upper_bound);
    assert!(case.lies_within(bounds.0, bounds.1), "{:?}: {report:?}", case.optimum);
    let verified = check(&case.instance, proof.as_bytes());
    let verified = verified.unwrap_or_else(|error| panic!("{error}: {report:?}"));
    assert_eq!((verified.lower_bound, verified.upper_bound), bounds);
    (report, proof)
}

/// A run without limits closes the gap, with three exceptions. The model of aisles is a relaxation.
/// Facility location loses a cost unit for each shipment. And an LP cannot tell all costs apart.
fn assert_closed(case: &Case, settings: &Settings, report: &Report) {
    let status = if case.optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    let is_relaxed = settings.method == Method::Aisles && report.stop != Stop::TimeLimit;
    let units = |bound| case.instance.data.cost_scale().to_units(bound?);
    let gap = units(report.upper_bound)
        .zip(units(report.lower_bound))
        .map(|(upper, lower)| upper - lower);
    let is_rounded =
        report.problem == Problem::FacilityLocation && gap.is_some_and(|gap| gap <= 40);
    let is_inexact = report.stop == Stop::Stalled && case.is_wild && report.solution.is_some();
    assert!(
        report.status == status || is_relaxed || is_rounded || is_inexact,
        "{:?}: {report:?}",
        case.optimum
    );
    assert_eq!(report.reason.is_some(), case.optimum.is_none());
}

/// The solution can be graded, drawn and listed, and any curve is the true one.
fn assert_presentable(case: &Case, report: &Report) {
    let (Some(solution), data) = (&report.solution, &case.instance.data) else { return };
    let graded = grade(&case.instance, &solution.clone().into()).unwrap();
    assert_eq!((graded.first_violation(), Some(graded.objective)), (None, report.upper_bound));
    let picture = plot::svg(data, Some(solution), "", &[]);
    assert!(roxmltree::Document::parse(&picture).is_ok() && !picture.contains("NaN"));
    assert!(plan_table::csv(data, solution).ends_with('\n'));
    if let (Solution::Sequence(sequence), pickproof_instances::Instance::BinPacking(data)) =
        (solution, data)
        && let Some(curve) = &sequence.trade_off
    {
        let bins = |point: &crate::Sequence| point.bins.iter().map(|bin| bin.count).sum();
        let points = Vec::from_iter(curve.points.iter().map(|point| (point.lateness, bins(point))));
        assert_eq!((curve.complete, points), (true, brute_force::trade_off(data)));
    }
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
    let solver = Solver::new(&case.instance).settings(limited).cancel_on(&cancelled);
    let solver = solver.on_progress(|now| {
        assert!(case.lies_within(now.lower_bound, now.upper_bound), "{now:?}");
        reports_left = reports_left.saturating_sub(1);
        cancelled.store(reports_left == 0, Ordering::Relaxed);
    });
    solve_checked(case, solver)
}

/// A MIP solver's bound is not certified, and is only held to the optimum on ordinary numbers.
fn compare_baseline(case: &Case, dice: &mut Dice) {
    let mip =
        if cfg!(feature = "cbc") && dice.chance(0.5) { MipSolver::Cbc } else { MipSolver::Highs };
    let settings =
        Settings::default().method(Method::Mip).mip(mip).time_limit(Duration::from_secs(2));
    let Ok(report) = Solver::new(&case.instance).settings(settings.clone()).solve() else { return };
    assert!(!report.certified && case.lies_within(Some(case.decimal(0)), report.upper_bound));
    if !case.is_wild && report.stop != Stop::TimeLimit {
        assert_closed(case, &settings, &report);
        let most =
            case.optimum.map(|optimum| case.decimal(optimum.ceiling).to_f64() * (1.0 + 1e-7));
        assert!(report.upper_bound.map(crate::Decimal::to_f64) <= most, "{report:?}");
    }
}

#[test]
fn bounds_are_true_and_certified_under_any_settings_and_limits() {
    let tally = on_all_cases(200, |case, dice, tally| {
        let settings = random_settings(&case.instance, dice).threads(dice.one_of(&[1, 1, 2, 3]));
        let settings = settings.time_limit(PATIENCE);
        let solver = || Solver::new(&case.instance).settings(settings.clone());
        let (full, _) = solve_checked(case, solver());
        assert_closed(case, &settings, &full);
        assert_presentable(case, &full);
        tally.count(case, "branched", full.statistics.nodes > 1);
        tally.count(
            case,
            "stalled",
            full.stop == Stop::Stalled && settings.method != Method::Aisles,
        );
        tally.count(case, "infeasible", case.optimum.is_none());

        let (limited, proof) = solve_limited(case, settings.clone(), dice);
        tally.count(case, "cut short", limited.stop != Stop::Finished);
        let earlier = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&earlier, proof).unwrap();
        assert_closed(case, &settings, &solve_checked(case, solver().resume(&earlier)).0);
        if dice.chance(0.2) {
            compare_baseline(case, dice);
        }
    });
    tally.assert_seen("cut short", all_but(&[Problem::PickerRouting]));
    tally.assert_seen("infeasible", all_but(&[Problem::PickerRouting, Problem::MinMaxBatching]));
}
