//! What every form of a solution is reduced to.

use std::fmt::Display;

/// One batch, bin, take, placement, shipment or flow.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    /// Its place in the text, from 1.
    pub number: Option<usize>,
    /// What stands before a colon.
    pub label: Option<String>,
    pub words: Vec<String>,
}

impl Line {
    /// A line without a number or a label.
    pub fn of(words: impl IntoIterator<Item = impl Display>) -> Self {
        Self { words: words.into_iter().map(|word| word.to_string()).collect(), ..Self::default() }
    }

    pub fn labelled(self, label: String) -> Self {
        Self { label: Some(label), ..self }
    }
}
