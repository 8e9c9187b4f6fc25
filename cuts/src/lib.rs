//! Cut families with their separation, and the rules for choosing Benders cuts.
//!
//! Separation works on floats, because it only chooses which cuts to add. Each cut is a family and
//! integer parameters, and is valid whatever the point was.

pub mod benders;
mod capacity;
mod cover;
mod crowding;
mod deadline;
pub mod linking;
mod rank_one;
mod support;

pub use capacity::CapacityCut;
pub use cover::{Cover, Visits};
pub use crowding::CrowdingCut;
pub use deadline::{DeadlineCut, unschedulable_core};
pub use rank_one::RankOneCut;
pub use support::{Item, Support};

/// The quotient of two numbers that are not negative, rounded up.
fn ceil_div(units: i64, divisor: i64) -> i64 {
    (units + divisor - 1) / divisor
}
