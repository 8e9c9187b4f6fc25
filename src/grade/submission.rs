//! A solution from elsewhere, in any of the forms that are read.

use std::path::{Path, PathBuf};

use pickproof_instances::csv::{LineFault, Sheet};
use pickproof_instances::read::{ReadError, read_text};
use pickproof_instances::solution::Solution;

use super::entry::Entry;
use super::{json, plan, text};

/// Why a solution could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct SubmissionError {
    /// The file, or `solution` if there is none.
    pub file: PathBuf,
    /// The line, from 1, unless the fault is that of the whole.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Entries(Vec<Entry>),
    Plan(Sheet),
    Solution(Solution),
}

impl Form {
    /// `None` for a result without a solution.
    fn parse(text: &str) -> Result<Option<Self>, LineFault> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        // A plan keeps its line ends, since a quoted identifier may hold one.
        let with_line_feeds = || text.replace("\r\n", "\n").replace('\r', "\n");
        let mut start = text.chars().filter(|letter| !letter.is_whitespace());
        Ok(match (start.next(), start.next()) {
            (Some('{'), _) => json::solution(&with_line_feeds())?.map(Self::Solution),
            (Some('['), Some('[')) => Some(Self::Entries(json::lists(&with_line_feeds())?)),
            _ if text.contains("\"solution\":") => {
                let cause = "this seems to be a JSON result, but something stands before its brace";
                return Err(LineFault { line: 1, cause: cause.to_owned() });
            }
            _ => Some(match plan::find(text)? {
                Some(sheet) => Self::Plan(sheet),
                None => Self::Entries(text::entries(&with_line_feeds())?),
            }),
        })
    }
}

/// A solution to [`grade`](crate::grade), or to [start](crate::Solver::start) from.
#[derive(Clone, Debug)]
pub struct SubmittedSolution {
    file: PathBuf,
    pub(super) form: Form,
}

impl From<Solution> for SubmittedSolution {
    fn from(solution: Solution) -> Self {
        Self { file: "solution".into(), form: Form::Solution(solution) }
    }
}

impl SubmittedSolution {
    /// Reads a result of ours, as JSON or CSV, or plain text with one batch or bin on each line.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, SubmissionError> {
        let unread = |ReadError { file, line, cause, .. }| SubmissionError { file, line, cause };
        let text = read_text(path.as_ref()).map_err(unread)?;
        Self::parse(path.as_ref(), &text)
    }

    /// As [`Self::read`], from the content of such a file.
    pub fn from_text(text: &str) -> Result<Self, SubmissionError> {
        Self::parse("solution".as_ref(), text)
    }

    fn parse(file: &Path, text: &str) -> Result<Self, SubmissionError> {
        let error = |line, cause| SubmissionError { file: file.to_owned(), line, cause };
        let form = Form::parse(text).map_err(|fault| error(Some(fault.line), fault.cause))?;
        let form = form.ok_or_else(|| error(None, "the result has no solution".to_owned()))?;
        Ok(Self { file: file.to_owned(), form })
    }

    pub(crate) fn error(&self, line: Option<usize>, cause: String) -> SubmissionError {
        SubmissionError { file: self.file.clone(), line, cause }
    }
}
