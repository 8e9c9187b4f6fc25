//! Branch-cut-and-price for any [`Model`], with a proof of its bound.
//!
//! The LP suggests multipliers and points. Only [`bound`] turns multipliers into bounds, in
//! integers, and only such bounds close a node. Every choice depends on counted work, never on the
//! clock, so a run repeats exactly, also on several threads.

pub mod benders;
mod bound;
mod branching;
mod column_pool;
mod crew;
mod cutting;
mod diving;
mod domain;
mod enumeration;
mod exhaustion;
#[cfg(test)]
pub mod faults;
mod generation;
mod heuristics;
mod links;
mod master;
mod model;
mod node;
mod recorder;
mod reduction;
mod replay;
mod scaling;
mod search;
mod shared;
mod smoothing;
mod team;
#[cfg(test)]
mod tests;
mod tree;
mod turns;

pub use links::{Checkpoints, Counts, End, Limits, Links, Outcome, Standing};
pub use model::{
    Candidate, Effort, Enumerated, Model, Opening, Point, Prelude, Priced, Request, Row, Shape,
    Smooths, Split, Tactics, Variable,
};
pub use replay::{Earlier, Work};
pub use team::solve;
