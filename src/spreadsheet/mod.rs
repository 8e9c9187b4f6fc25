//! CSV for and from spreadsheets: plans, manifests and the tables of studies.

mod column;
mod sheet;
#[cfg(test)]
mod tests;
mod write;

pub use column::Column;
pub use sheet::{Row, Sheet};
pub use write::{cell, line, unguarded};

/// What is wrong with a line of a text.
#[derive(Debug, PartialEq, Eq)]
pub struct LineFault {
    /// From 1.
    pub line: usize,
    pub cause: String,
}
