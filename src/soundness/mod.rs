//! Trials of the solver and the checker on small random instances, against brute force.
//!
//! A problem implements [`Trials`] and calls [`trials!`] in its own folder. Each trial runs on the
//! first seeds. `PICKPROOF_SEEDS=FIRST..END` names others, as `make soak` does.

pub mod built;
mod case;
mod dice;
pub mod flows;
pub mod forgery;
pub mod planted;
pub mod solving;
mod subject;
pub mod subsets;
pub mod warehouse;

use pickproof_instances::solution::OwnSolution;
use serde_json::Value;

use crate::{Problem, Report, Settings, Solution};
pub use case::checked;
pub use dice::{Dice, Numbers, with};
pub use subject::Subject;

/// What the trials need of the problems that share a type of instance.
pub trait Trials: OwnSolution {
    /// A small instance in the native format. It may lie beyond a limit of the reader.
    fn random(problem: Problem, dice: &mut Dice) -> Value;

    fn expected(problem: Problem) -> Expected;

    /// The optimum by brute force, or `None` if there is no solution. Of the solver and the checker,
    /// it may use only the latter's tour lengths.
    fn optimum(&self) -> Option<Optimum>;

    /// Whether the method `mip` must take the instance. Otherwise it must refuse it.
    fn has_compact_model(&self) -> bool {
        Self::expected(self.problem()).baseline
    }

    /// Whether a run without limits may end with the gap of this result.
    fn may_leave_gap(&self, _: &Settings, _: &Report) -> bool {
        false
    }

    /// Tests what a solution states beyond what grading and the checker verify.
    fn assert_extras(&self, _: &Solution) {}
}

/// What a problem's random instances must show. A trial in which they never do so fails.
#[derive(Clone, Copy, Default)]
pub struct Expected {
    /// It solves LPs in a tree, which a limit can cut short.
    pub search: bool,
    pub pricing: bool,
    pub cuts: bool,
    pub infeasibility: bool,
    /// The method `mip` solves some.
    pub baseline: bool,
}

/// An optimum in cost units, rounded both ways. They differ only where costs lie on no grid.
#[derive(Clone, Copy, Debug)]
pub struct Optimum {
    pub floor: i64,
    pub ceiling: i64,
}

impl From<i64> for Optimum {
    fn from(cost: i64) -> Self {
        Self { floor: cost, ceiling: cost }
    }
}

/// Makes a test of each trial for some problems, which go by their names in snake case.
macro_rules! trials {
    ($data:ty: $($problem:ident),+) => {
        /// The type, under a name that the modules below can reach.
        type Tried = $data;

        mod soundness {
            $(mod $problem {
                use $crate::soundness::{Subject, forgery, planted, solving, trials};

                fn subject() -> Subject {
                    Subject::new::<super::super::Tried>(stringify!($problem))
                }

                trials!(solving::bounds_are_true_and_certified_under_any_settings_and_limits);
                trials!(solving::the_baseline_agrees_where_there_is_a_compact_model);
                #[cfg(feature = "cbc")]
                trials!(solving::clp_and_cbc_find_the_optimum);
                trials!(forgery::no_changed_certificate_proves_a_false_bound);
                trials!(planted::the_checker_catches_missed_columns_invalid_cuts_and_wrong_prunes);
                trials!(planted::the_checker_catches_a_solver_that_misreads_a_number);
                trials!(planted::an_unreliable_lp_weakens_bounds_but_never_falsifies_them);
            })+
        }
    };
    ($module:ident::$trial:ident) => {
        #[test]
        fn $trial() {
            $module::$trial(&subject());
        }
    };
}
pub(crate) use trials;

/// The compiler demands the trait of each type of instance, but cannot demand the tests.
#[test]
fn every_problem_has_its_trials() {
    let listing =
        std::process::Command::new(std::env::current_exe().unwrap()).arg("--list").output();
    let tests = String::from_utf8(listing.unwrap().stdout).unwrap().replace('_', "-");
    for problem in Problem::ALL {
        assert!(tests.contains(&format!("::soundness::{problem}::")), "{problem} has no trials");
    }
}
