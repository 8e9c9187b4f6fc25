//! The problems: each turns an instance into a model for the engine, and its solution back.

mod batching;
mod routing;

use pickproof_instances::Instance;
use pickproof_instances::solution::Solution;

use crate::engine::{Model, Outcome};
use crate::run::Run;

/// A model that can report in the terms of its input.
pub trait Problem: Model {
    fn present(&self, solution: &Self::Solution) -> Solution;

    /// Why there is no solution, where a simple cause can be named.
    fn infeasibility(&self) -> Option<String> {
        None
    }
}

/// The engine's outcome, and the cause of any infeasibility.
pub type Solved = (Outcome<Solution>, Option<String>);

pub fn solve(instance: &Instance, run: Run) -> Solved {
    match instance {
        Instance::PickerRouting(routing) => run.solve(routing::Routing::new(routing)),
        Instance::OrderBatching(batching) => {
            let model = batching::Batching::new(batching, run.settings);
            run.solve(model)
        }
    }
}
