//! An instance with its true optimum, and runs on it.

use std::path::Path;
use std::time::Duration;

use pickproof_instances::dispatch;
use pickproof_instances::read::read_bytes;
use serde_json::Value;

use super::{Dice, Optimum, Trials};
use crate::{
    BendersCut, CutFamily, Decimal, Instance, LpSolver, Method, ReadOptions, Report, Settings,
    Solver, check,
};

/// Turns a run without end into a failure.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Case {
    pub native: Value,
    pub instance: Instance,
    pub optimum: Option<Optimum>,
    /// Whether its sizes and numbers may be degenerate, huge or tiny.
    pub is_wild: bool,
}

impl Case {
    pub fn new(native: Value, is_wild: bool) -> Option<Self> {
        let instance = read(&native)?;
        let optimum = dispatch!(&instance.data, data => Trials::optimum(data));
        Some(Self { native, instance, optimum, is_wild })
    }

    pub fn decimal(&self, units: i64) -> Decimal {
        self.instance.data.cost_scale().to_decimal(units)
    }

    /// Whether bounds are true. A lower one of `None` says that there is no solution.
    pub fn lies_within(&self, lower: Option<Decimal>, upper: Option<Decimal>) -> bool {
        self.optimum.map_or(upper.is_none(), |Optimum { floor, ceiling }| {
            lower.is_some_and(|lower| lower <= self.decimal(floor))
                && upper.is_none_or(|upper| upper >= self.decimal(ceiling))
        })
    }

    /// Random choices of method that suit the instance, on one thread and without limits.
    pub fn random_settings(&self, dice: &mut Dice) -> Settings {
        loop {
            let share = dice.one_of(&[0.0, 0.5, 1.0]);
            let settings = Settings::default()
                .cuts(CutFamily::ALL.iter().copied().filter(|_| dice.chance(share)))
                .method(dice.one_of(Method::ALL))
                .benders_cut(dice.one_of(BendersCut::ALL))
                .lp(dice.one_of(&[LpSolver::Auto, LpSolver::Auto, LpSolver::Highs, LpSolver::Clp]))
                .trade_off(dice.chance(0.5))
                .seed(dice.within(0..100));
            let trial = self.solver(settings.clone().node_limit(0));
            if settings.method != Method::Mip && trial.solve().is_ok() {
                return settings;
            }
        }
    }

    pub fn solver(&self, settings: Settings) -> Solver<'_> {
        Solver::new(&self.instance).settings(settings)
    }
}

pub fn read(native: &Value) -> Option<Instance> {
    let data =
        read_bytes(Path::new("case"), native.to_string().as_bytes(), &ReadOptions::default());
    data.ok().map(Instance::built)
}

/// The result and the certificate of a run.
pub fn certified(solver: Solver) -> (Report, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    (solver.certificate(&file).solve().unwrap(), std::fs::read_to_string(&file).unwrap())
}

/// The same, once the checker has confirmed that the certificate proves exactly the result's bounds.
pub fn checked(instance: &Instance, solver: Solver) -> (Report, String) {
    let (report, proof) = certified(solver);
    let verified = check(instance, proof.as_bytes());
    let verified = verified.unwrap_or_else(|error| panic!("{error}: {report:?}"));
    assert_eq!(verified.lower_bound, report.lower_bound);
    assert_eq!(verified.upper_bound, report.upper_bound);
    (report, proof)
}
