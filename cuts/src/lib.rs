//! Cut families for set partitioning masters, and their separation.
//!
//! Separation works on floats, because it only chooses which cuts to add. Each cut is a family and
//! integer parameters, and is valid whatever the point was.

mod capacity;
mod rank_one;
mod support;

pub use capacity::CapacityCut;
pub use rank_one::RankOneCut;
pub use support::{Item, Support};
