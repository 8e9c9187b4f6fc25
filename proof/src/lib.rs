//! The proof format of pickproof, and its generic checker.
//!
//! The checker follows `docs/certificates.md`. It takes the steps of a proof about any [`Model`],
//! knows no problem, and computes in integers. The interface is internal to pickproof.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

pub mod arithmetic;
mod checker;
pub mod format;
pub mod kits;
mod lines;
mod model;
mod rejection;

pub use checker::{check_proof, check_steps, check_steps_until_closed};
pub use lines::{Lines, MAX_LINE_BYTES, OpenError};
pub use model::{Interval, Model, Pricing, Row, Terms, Variable};
pub use rejection::{Rejection, no_overflow, require_list, require_rising};
