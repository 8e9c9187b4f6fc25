//! A column: where the free articles of a group lie.

use std::fmt;

use pickproof_instances::Length;

pub(crate) struct Column {
    /// The place of each stop, rising.
    pub stops: Vec<usize>,
    pub cost: Length,
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the column with stops at the places {:?}", self.stops)
    }
}
