//! Problem data, warehouse geometry, file readers and generators.
//!
//! Every number is read as an exact decimal and held as a scaled integer. This crate is all that
//! the solver and the checker share, so it holds data and no optimisation.
//!
//! A family of problems is one folder of `problems/` that implements [`Family`], and one entry in
//! `registry.rs`. The other folders hold what families share.

mod common;
pub mod csv;
mod digest;
mod family;
pub mod generate;
mod geometry;
mod instance;
mod json;
mod names;
mod options;
mod picking;
mod problems;
pub mod read;
mod registry;
pub mod solution;
mod text;

pub use common::*;
pub use family::{Family, Summary, TimingSummary};
pub use geometry::*;
pub use instance::*;
pub use names::Problem;
use options::{ReadOption, ReadOptions, Source};
use text::Fault;
