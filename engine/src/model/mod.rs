//! What a problem gives the engine.

mod master_problem;
mod plugins;
mod program;
mod tuning;

pub use master_problem::{BranchingRule, Column, Constraint, Duals, MasterProblem, Point};
pub use plugins::*;
pub use program::{INTEGRALITY, InitialDuals, Program, Range, Row, Variable, is_fractional};
pub use tuning::{Smoothing, Tuning};
