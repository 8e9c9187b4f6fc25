//! The certificates of pickproof, and their checker.
//!
//! The checker follows `docs/certificates.md`. It shares only the instance data with the solver,
//! and computes in integers. This crate checks the claim and the solution, and gives each problem's
//! model to [`pickproof_proof`], which checks the steps. The interface is internal to pickproof.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]
#![cfg_attr(not(test), deny(clippy::arithmetic_side_effects, clippy::cast_possible_truncation))]
#![cfg_attr(not(test), deny(clippy::cast_possible_wrap, clippy::cast_sign_loss))]
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "tests may sum plainly"))]

// `checked!` and `require!` are in nearly every module.
#[macro_use]
extern crate pickproof_proof;

mod bounds;
mod certificate;
mod claim;
pub mod command;
mod error;
pub mod format;
pub mod problems;
#[cfg(test)]
mod testing;
mod tour;
pub mod violations;

pub use certificate::{
    MAX_THREADS, Verified, check, check_files, check_files_with_threads, check_lines,
};
pub use error::CheckError;
pub use pickproof_proof::{Lines, Rejection};
#[doc(hidden)]
pub use tour::{Tours, tour_length};
