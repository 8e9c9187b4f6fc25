//! A solution from elsewhere, in any of the forms that are read.

use std::path::{Path, PathBuf};

use pickproof_instances::read::read_text;
use serde::Deserialize;

use super::{stored, text};
use crate::{Id, Problem, Solution};

/// Why a solution could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct CandidateError {
    /// The file, or `solution` if there is none.
    pub file: PathBuf,
    /// The line, from 1, unless the fault is that of the whole.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// One batch, bin, take, placement, shipment or flow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Line {
    /// Its place in the text, from 1.
    pub number: Option<usize>,
    /// What stands before a colon.
    pub label: Option<String>,
    pub words: Vec<String>,
}

#[derive(Clone, Debug)]
enum Form {
    Lines(Vec<Line>),
    /// A plan as CSV.
    Table(String),
    Solution(Solution),
}

/// A solution to [`grade`](crate::grade), or to [start](crate::Solver::start) from.
#[derive(Clone, Debug)]
pub struct Candidate {
    file: PathBuf,
    form: Form,
}

impl From<Solution> for Candidate {
    fn from(solution: Solution) -> Self {
        Self { file: "solution".into(), form: Form::Solution(solution) }
    }
}

impl Candidate {
    /// Reads a result of ours, as JSON or CSV, or plain text with one batch or bin on each line.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, CandidateError> {
        let text = read_text(path.as_ref()).map_err(|error| CandidateError {
            file: error.file,
            line: error.line,
            cause: error.cause,
        })?;
        Self::parse(path.as_ref(), &text)
    }

    /// As [`Self::read`], from the content of such a file.
    pub fn from_text(text: &str) -> Result<Self, CandidateError> {
        Self::parse("solution".as_ref(), text)
    }

    fn parse(file: &Path, text: &str) -> Result<Self, CandidateError> {
        #[derive(Deserialize)]
        struct Stored {
            #[serde(deserialize_with = "Option::deserialize")]
            solution: Option<Solution>,
        }
        let fault = |line, cause| CandidateError { file: file.to_owned(), line, cause };
        let malformed = |error: serde_json::Error| fault(Some(error.line()), error.to_string());
        let mut start = text.chars().filter(|letter| !letter.is_whitespace());
        let form = match (start.next(), start.next()) {
            (Some('{'), _) => {
                let stored = serde_json::from_str::<Stored>(text).map(|stored| stored.solution);
                let solution = stored
                    .or_else(|error| serde_json::from_str(text).map_err(|_| malformed(error)))?;
                Form::Solution(
                    solution.ok_or_else(|| fault(None, "the result has no solution".to_owned()))?,
                )
            }
            (Some('['), Some('[')) => {
                let lists: Vec<Vec<Id>> = serde_json::from_str(text).map_err(malformed)?;
                Form::Lines(lists.iter().map(|list| stored::line(None, list)).collect())
            }
            _ if stored::is_table(text) => Form::Table(text.to_owned()),
            _ => Form::Lines(text::lines(text).map_err(|(line, cause)| fault(Some(line), cause))?),
        };
        Ok(Self { file: file.to_owned(), form })
    }

    pub(super) fn lines(&self, problem: Problem) -> Result<Vec<Line>, CandidateError> {
        match &self.form {
            Form::Lines(lines) => Ok(lines.clone()),
            Form::Table(text) => {
                stored::table_lines(text, problem).map_err(|(line, cause)| self.error(line, cause))
            }
            Form::Solution(solution) => stored::solution_lines(solution, problem)
                .ok_or_else(|| self.error(None, format!("it is not a solution of {problem}"))),
        }
    }

    pub(crate) fn error(&self, line: Option<usize>, cause: String) -> CandidateError {
        CandidateError { file: self.file.clone(), line, cause }
    }
}
