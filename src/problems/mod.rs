//! The problems: each turns an instance into a model for the engine, and its solution back.

pub mod batching;
pub mod facility;

pub mod network;
pub mod packing;
pub mod routing;
pub mod scattered;
pub mod storage;

use pickproof_budget::Budget;
use pickproof_engine::lp::Compact;
use pickproof_instances::{Instance, dispatch};

use crate::run::{Run, Solved};
use crate::{BendersCut, Method, Settings};

/// What the solver needs of a problem's data.
trait Solvable {
    /// The settings that suit the instance.
    fn choices(&self) -> Choices;

    /// Solves by one of its methods, or says what the instance lacks for that.
    fn solve(&self, run: Run) -> Result<Solved, String>;

    /// Its compact model, if it has the method `mip`.
    fn compact(&self, budget: &Budget) -> Option<Compact>;
}

/// Which of the settings that not every problem has suit an instance.
#[derive(Default)]
struct Choices {
    /// Those besides `auto`.
    methods: &'static [Method],
    /// What limits them, as it follows the problem's name in a message.
    qualifier: &'static str,
    has_trade_off: bool,
    has_direct_cuts: bool,
}

/// Says why the settings do not suit the problem, if they do not.
pub fn validate_settings(instance: &Instance, settings: &Settings) -> Result<(), String> {
    let (problem, method) = (instance.problem(), settings.method);
    let Choices { methods, qualifier, has_trade_off, has_direct_cuts } =
        dispatch!(instance, data => data.choices());
    if method != Method::Auto && !methods.contains(&method) {
        let others: String = methods.iter().map(|method| format!(", {method}")).collect();
        Err(format!("{problem}{qualifier} has no method {method}; it has: auto{others}"))
    } else if settings.trade_off && !has_trade_off {
        Err(format!("{problem} has no trade-off; that needs bin packing with due dates"))
    } else if settings.benders_cut == BendersCut::Direct && !has_direct_cuts {
        Err(format!("{problem} has no direct Benders cuts"))
    } else {
        Ok(())
    }
}

pub fn solve(instance: &Instance, run: Run) -> Result<Solved, String> {
    dispatch!(instance, data => data.solve(run))
}

/// The compact model of an instance, or that it has none.
pub fn compact(instance: &Instance) -> Result<Compact, String> {
    dispatch!(instance, data => data.compact(&Budget::unlimited()).ok_or_else(|| {
        format!("{} has no compact model{}", instance.problem(), data.choices().qualifier)
    }))
}
