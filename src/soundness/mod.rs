//! Trials of the solver and the checker on small random instances, against brute force.
//!
//! Each runs on the first seeds. `PICKPROOF_SEEDS=FIRST..END` names others, as `make soak` does.

mod brute_force;
mod forgery;
mod planted;
mod random;
mod solving;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Duration;

use pickproof_instances::read::read_bytes;
use serde_json::Value;

use crate::{Decimal, Instance, Problem, ReadOptions, Report, Settings, Solver};
use brute_force::Optimum;
use random::Dice;

/// Turns a run without end into a failure.
const PATIENCE: Duration = Duration::from_secs(30);

/// An instance with its true optimum.
struct Case {
    native: Value,
    instance: Instance,
    optimum: Option<Optimum>,
    /// Whether its sizes and numbers may be degenerate, huge or tiny.
    is_wild: bool,
}

impl Case {
    fn new(native: Value, is_wild: bool) -> Option<Self> {
        let instance = read(&native)?;
        Some(Self { native, optimum: brute_force::optimum(&instance.data), instance, is_wild })
    }

    /// Most small packings need no LP, so half of the seeds look for an instance that does.
    fn random(problem: Problem, seed: u64, dice: &mut Dice) -> Self {
        let needs_lp = |instance: Instance| {
            let solver = Solver::new(&instance)
                .settings(Settings::default().root_only(true).time_limit(PATIENCE));
            catch_unwind(AssertUnwindSafe(|| solver.solve().unwrap().statistics.lp_solves > 0))
                .unwrap_or(true)
        };
        let mut refusals =
            if seed % 4 < 2 || problem == Problem::PickerRouting { 0..0 } else { 0..40 };
        let mut draws = (0..200).map(|_| random::instance(problem, dice));
        let native = draws.find(|native| {
            read(native).is_some_and(|own| refusals.next().is_none() || needs_lp(own))
        });
        Self::new(native.expect("most instances lie within the limits"), dice.is_wild).unwrap()
    }

    fn decimal(&self, units: i64) -> Decimal {
        self.instance.data.cost_scale().to_decimal(units)
    }

    /// Whether bounds are true. A lower one of `None` says that there is no solution.
    fn lies_within(&self, lower: Option<Decimal>, upper: Option<Decimal>) -> bool {
        self.optimum.map_or(upper.is_none(), |Optimum { floor, ceiling }| {
            lower.is_some_and(|lower| lower <= self.decimal(floor))
                && upper.is_none_or(|upper| upper >= self.decimal(ceiling))
        })
    }
}

fn read(native: &Value) -> Option<Instance> {
    let data =
        read_bytes(Path::new("case"), native.to_string().as_bytes(), &ReadOptions::default());
    data.ok().map(Instance::built)
}

/// The result and the certificate of a run.
fn certified(solver: Solver) -> (Report, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    (solver.certificate(&file).solve().unwrap(), std::fs::read_to_string(&file).unwrap())
}

/// Random choices of method that suit an instance, on one thread and without limits.
fn random_settings(instance: &Instance, dice: &mut Dice) -> Settings {
    use crate::{BendersCut, CutFamily, LpSolver, Method};
    loop {
        let share = dice.one_of(&[0.0, 0.5, 1.0]);
        let settings = Settings::default()
            .cuts(CutFamily::ALL.iter().copied().filter(|_| dice.chance(share)))
            .method(dice.one_of(Method::ALL))
            .benders_cut(dice.one_of(BendersCut::ALL))
            .lp(dice.one_of(&[LpSolver::Auto, LpSolver::Auto, LpSolver::Highs, LpSolver::Clp]))
            .trade_off(dice.chance(0.5))
            .seed(dice.within(0..100));
        let trial = Solver::new(instance).settings(settings.clone().node_limit(0));
        if settings.method != Method::Mip && trial.solve().is_ok() {
            return settings;
        }
    }
}

/// How often things happened to each problem, so that a trial can show that it was no empty one.
#[derive(Default)]
struct Tally(BTreeMap<(String, String), usize>);

impl Tally {
    fn count(&mut self, case: &Case, event: &str, has_happened: bool) {
        let key = (case.instance.problem().to_string(), event.to_owned());
        *self.0.entry(key).or_default() += usize::from(has_happened);
    }

    #[track_caller]
    fn assert_seen(&self, event: &str, problems: impl IntoIterator<Item = Problem>) {
        for problem in problems {
            let count = self.0.get(&(problem.to_string(), event.to_owned()));
            assert!(count > Some(&0), "{problem} never saw: {event}");
        }
    }
}

fn all_but(exceptions: &[Problem]) -> impl Iterator<Item = Problem> {
    Problem::ALL.iter().copied().filter(|problem| !exceptions.contains(problem))
}

/// Runs a trial on a case of every problem for each seed. A failure prints its instance.
fn on_all_cases(quick_seeds: u64, trial: impl Fn(&Case, &mut Dice, &mut Tally)) -> Tally {
    let seeds = std::env::var("PICKPROOF_SEEDS").map_or(0..quick_seeds, |range| {
        let (first, end) = range.split_once("..").expect("PICKPROOF_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for (&problem, stream) in Problem::ALL.iter().zip(0..) {
        for seed in seeds.clone() {
            let dice = &mut Dice::new(seed, stream);
            let case = Case::random(problem, seed, dice);
            tally.count(&case, "cases", true);
            if catch_unwind(AssertUnwindSafe(|| trial(&case, dice, &mut tally))).is_err() {
                println!("seed {seed} failed on {}", case.native);
                failures.push(format!("{problem} {seed}"));
            }
        }
        let own = tally.0.iter().filter(|(key, count)| key.0 == problem.to_string() && **count > 0);
        let counts = Vec::from_iter(own.map(|(key, count)| format!("{count} {}", key.1)));
        println!("{problem}: {}", counts.join(", "));
    }
    assert!(failures.is_empty(), "failed: {}", failures.join(", "));
    tally
}
