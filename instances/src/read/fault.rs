//! What a reader finds wrong, before the file's name is attached.

use std::path::Path;

use super::ReadError;
use crate::InvalidInstance;

/// A [`ReadError`] without its file.
#[derive(Debug)]
pub(super) struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    /// A fault of one line, counted from 1.
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    /// A fault of the whole file, or of the options it is read with.
    pub fn in_file(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    /// The error to report for this file.
    pub fn of(self, file: &Path) -> ReadError {
        // Causes quote the input, whose control characters would garble a terminal.
        let cause = self.cause.replace('\t', " ").replace(char::is_control, "\u{fffd}");
        ReadError { file: file.to_owned(), line: self.line, cause }
    }
}

impl From<InvalidInstance> for Fault {
    fn from(invalid: InvalidInstance) -> Self {
        Self::in_file(invalid.0)
    }
}

/// Input text in backticks, cut short so that a message stays readable.
pub(super) fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
