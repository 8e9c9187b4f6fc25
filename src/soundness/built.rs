//! Assertions on instances that come from the library's builders.

use super::case::checked;
use crate::{
    BendersCut, Decimal, Instance, LpSolver, Method, Report, Settings, Solver, Status, StopReason,
};

/// The rules that need no knowledge of the problem.
pub const LP_RULES: [BendersCut; 4] = [
    BendersCut::Standard,
    BendersCut::MagnantiWong,
    BendersCut::NonDominated,
    BendersCut::CoreMaximal,
];

/// Solves, and asserts that the certificate proves the bounds. A complete search that has branched
/// must give the same result on three threads.
pub fn solve_checked(instance: &Instance, settings: Settings) -> Report {
    let solve = |settings| checked(instance, Solver::new(instance).settings(settings)).0;
    let report = solve(settings.clone());
    if report.statistics.nodes > 1 && report.stop == StopReason::Finished {
        let shared = solve(settings.threads(3));
        assert!(is_at_most(shared.lower_bound, report.upper_bound));
        assert!(is_at_most(report.lower_bound, shared.upper_bound));
        assert!(shared.status == report.status || shared.stop != StopReason::Finished);
        assert_ne!(shared.stop, StopReason::Stalled);
    }
    report
}

/// Compares costs, of which `None` is infinite.
fn is_at_most(cost: Option<Decimal>, other: Option<Decimal>) -> bool {
    other.is_none() || cost.is_some() && cost <= other
}

/// Asserts that a run finds and proves the optimum, or says why there is no solution.
pub fn assert_optimum(instance: &Instance, settings: Settings, optimum: Option<Decimal>) -> Report {
    let report = solve_checked(instance, settings);
    assert_eq!((report.lower_bound, report.upper_bound), (optimum, optimum), "{instance:?}");
    assert_eq!(report.reason.is_some(), optimum.is_none());
    assert_eq!(report.status == Status::Infeasible, optimum.is_none());
    report
}

/// Asserts that a run ends with true bounds.
pub fn assert_bounds(instance: &Instance, settings: Settings, optimum: Option<Decimal>) -> Report {
    let report = solve_checked(instance, settings);
    assert!(is_at_most(report.lower_bound, optimum), "{instance:?}");
    assert!(is_at_most(optimum, report.upper_bound), "{instance:?}");
    report
}

/// Solves by a method and one of the rules, then under a limit, then as a MIP. Returns
/// whether the first run branched.
pub fn assert_solved(
    instance: &Instance,
    optimum: Option<f64>,
    seed: u64,
    method: Method,
    rules: &[BendersCut],
) -> bool {
    let turn = seed as usize;
    let lp = [LpSolver::Auto, LpSolver::Auto, LpSolver::Highs][turn % 3];
    let settings =
        Settings::default().method(method).benders_cut(rules[turn % rules.len()]).lp(lp).seed(seed);
    let baseline = Settings::default().method(Method::Mip);

    let full = solve_checked(instance, settings.clone());
    let limited = solve_checked(instance, settings.node_limit(seed % 3));
    let mip = (seed % 4 == 1).then(|| Solver::new(instance).settings(baseline).solve().unwrap());
    assert!(mip.iter().all(|mip| !mip.certified));
    let value = |bound: Option<Decimal>| bound.map_or(f64::INFINITY, Decimal::to_f64);
    let target = optimum.unwrap_or(f64::INFINITY);
    for report in [&full, &limited] {
        let (lower, upper) = (value(report.lower_bound), value(report.upper_bound));
        assert!(lower <= target * (1.0 + 1e-12) && target <= upper * (1.0 + 1e-12), "seed {seed}");
    }
    for report in mip.iter().chain([&full]) {
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(report.status, status, "seed {seed}: {report:?}");
        assert_eq!(report.reason.is_none(), optimum.is_some(), "seed {seed}: {report:?}");
        assert!(value(report.upper_bound) <= target * (1.0 + 1e-7) + 1e-9, "seed {seed}");
    }
    full.statistics.nodes > 1
}
