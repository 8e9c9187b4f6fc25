//! The certificate format of pickproof, and its checker.
//!
//! The checker follows `docs/certificates.md`. It shares only the instance data with the solver,
//! and computes in integers. [`check_files`] and [`check`] take whole certificates, and
//! [`check_proof`] takes the proof of any [`Model`].

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod batching;
mod certificate;
pub mod command;
mod error;
mod facility;
pub mod format;
mod lines;
mod master;
mod network;
mod one_column;
mod packing;
mod proof;
mod route;
mod routing;
mod scattered;
mod storage;
mod tour;

pub use certificate::{
    MAX_THREADS, Verified, check, check_files, check_files_with_threads, check_lines,
};
pub use error::{CheckError, Rejection};
pub use lines::{Lines, MAX_LINE_BYTES};
pub use packing::packing_cost;
pub use proof::{Interval, Model, Pricing, Row, Terms, Variable, check_proof};
pub use tour::{Tours, tour_length};
