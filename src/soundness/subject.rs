//! Running a trial on the random instances of one problem.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::{Value, json};

use super::case::{Case, PATIENCE, read};
use super::{Dice, Expected, Trials};
use crate::{Instance, Problem, Settings, Solver};

/// The seeds within which every expected event must happen.
const MOST_SEEDS: u64 = 200;

/// A problem on trial.
pub struct Subject {
    problem: Problem,
    random: fn(Problem, &mut Dice) -> Value,
    pub expected: Expected,
}

/// How often things happened, so that a trial can show that it was no empty one.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn count(&mut self, event: &str, has_happened: bool) {
        *self.0.entry(event.to_owned()).or_default() += usize::from(has_happened);
    }

    pub fn of(&self, event: &str) -> usize {
        self.0.get(event).copied().unwrap_or(0)
    }
}

impl Subject {
    pub fn new<Data: Trials>(name: &str) -> Self {
        let problem = name.replace('_', "-").parse().unwrap();
        Self { problem, random: Data::random, expected: Data::expected(problem) }
    }

    /// Most small instances need no LP, so half of the seeds look for one that does.
    fn case(&self, seed: u64, dice: &mut Dice) -> Case {
        let needs_lp = |instance: Instance| {
            let settings = Settings::default().root_only(true).time_limit(PATIENCE);
            let solve = || Solver::new(&instance).settings(settings).solve().unwrap();
            catch_unwind(AssertUnwindSafe(solve)).map_or(true, |own| own.statistics.lp_solves > 0)
        };
        let mut refusals = if seed % 4 < 2 || !self.expected.search { 0..0 } else { 0..40 };
        let mut draws = (0..200).map(|_| {
            let mut native = (self.random)(self.problem, dice);
            (native["format_version"], native["problem"]) = (json!(1), json!(self.problem));
            native
        });
        let native = draws.find(|native| {
            read(native).is_some_and(|own| refusals.next().is_none() || needs_lp(own))
        });
        Case::new(native.expect("most instances lie within the limits"), dice.is_wild).unwrap()
    }

    /// Runs a trial on so many seeds, and on more until each event that is marked `true` has
    /// happened. A failure prints its instance.
    pub fn run(
        &self,
        seeds: u64,
        events: &[(&str, bool)],
        trial: impl Fn(&Case, &mut Dice, &mut Tally),
    ) -> Tally {
        let seeds = std::env::var("PICKPROOF_SEEDS").map_or(0..seeds, |range| {
            let (first, end) = range.split_once("..").expect("PICKPROOF_SEEDS is FIRST..END");
            first.parse().unwrap()..end.parse().unwrap()
        });
        let unseen = |tally: &Tally| events.iter().find(|event| event.1 && tally.of(event.0) == 0);
        let (mut tally, mut failures) = (Tally::default(), Vec::new());
        for seed in seeds.start..seeds.end.max(seeds.start + MOST_SEEDS) {
            if seed >= seeds.end && unseen(&tally).is_none() {
                break;
            }
            let dice = &mut Dice::new(seed, self.problem as u64);
            let case = self.case(seed, dice);
            tally.count("cases", true);
            if catch_unwind(AssertUnwindSafe(|| trial(&case, dice, &mut tally))).is_err() {
                println!("seed {seed} failed on {}", case.native);
                failures.push(seed);
            }
        }
        println!("{}: {tally:?}", self.problem);
        assert!(failures.is_empty(), "these seeds failed: {failures:?}");
        assert_eq!(unseen(&tally), None, "an expected event never happened");
        tally
    }
}
