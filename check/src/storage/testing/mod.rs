//! What the tests of the three models share.

pub mod brute_force;
pub mod random;
