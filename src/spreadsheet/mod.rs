//! CSV for and from spreadsheets: plans, manifests and the tables of studies.

mod column;
mod sheet;
#[cfg(test)]
mod tests;
mod write;

pub use column::Column;
pub use pickproof_instances::read::LineFault;
pub use sheet::{Row, Sheet};
pub use write::{cell, line, unguarded};
