//! Whole certificates, and what the tests of the three models share.

pub mod brute_force;
mod certificates;
mod formulations;
pub mod random;
