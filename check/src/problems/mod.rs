//! A folder for each family of problems: its model, its records and the check of its solutions.

pub mod batching;
pub mod facility;
pub mod network;
pub mod packing;
mod routing;
pub mod scattered;
pub mod storage;
