//! What a reader finds wrong, with and without the file's name.

use std::path::{Path, PathBuf};

use crate::InvalidInstance;

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ReadError {
    /// The file.
    pub file: PathBuf,
    /// The line, from 1, unless the fault is that of the whole file.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// A [`ReadError`] without the name of the instance's file.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The file at fault, if it is one that the instance's own file relies on.
    companion: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
}

impl Fault {
    pub fn new(line: Option<usize>, cause: impl Into<String>) -> Self {
        Self { companion: None, line, cause: cause.into() }
    }

    /// A fault of one line, counted from 1.
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::new(Some(line), cause)
    }

    /// A fault of the whole file, or of the options it is read with.
    pub fn in_file(cause: impl Into<String>) -> Self {
        Self::new(None, cause)
    }

    /// The same cause, blamed on another line.
    pub fn moved_to(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The same fault, as one of a file that the instance's own file relies on.
    pub fn of_companion(self, file: &Path) -> Self {
        Self { companion: Some(file.to_owned()), ..self }
    }

    /// The error to report for this file.
    pub fn of(self, file: &Path) -> ReadError {
        // Causes quote the input, whose control characters would garble a terminal.
        let cause = self.cause.replace('\t', " ").replace(char::is_control, "\u{fffd}");
        // This one looks like a space, but separates nothing.
        let cause = cause.replace('\u{a0}', "<no-break space>");
        let file = self.companion.unwrap_or_else(|| file.to_owned());
        ReadError { file, line: self.line, cause }
    }
}

impl From<InvalidInstance> for Fault {
    fn from(invalid: InvalidInstance) -> Self {
        Self::in_file(invalid.0)
    }
}

/// Input text in backticks, cut short so that a message stays readable.
pub fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
