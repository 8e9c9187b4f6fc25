//! The proof format of pickproof, and its generic checker.
//!
//! The checker follows `docs/certificates.md`. It takes the steps of a proof about any [`Model`],
//! knows no problem, and computes in integers. The interface is internal to pickproof.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]
#![cfg_attr(not(test), deny(clippy::arithmetic_side_effects, clippy::cast_possible_truncation))]
#![cfg_attr(not(test), deny(clippy::cast_possible_wrap, clippy::cast_sign_loss))]
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "tests may sum plainly"))]

#[macro_use]
pub mod arithmetic;
#[macro_use]
mod rejection;

mod checker;
pub mod format;
pub mod kits;
mod lines;
mod model;

pub use arithmetic::{Total, abs, cast, product};
pub use checker::{check_proof, check_steps, check_steps_until_closed};
pub use lines::{Lines, MAX_LINE_BYTES, OpenError};
pub use model::{BestColumn, Interval, Model, Pricing, Row, Terms, Variable};
pub use rejection::{Rejection, no_overflow, require_list, require_rising};
