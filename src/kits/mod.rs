//! Methods that several problems share.

pub mod baseline;
pub mod benders;
pub mod direct;
