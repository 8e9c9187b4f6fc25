//! The ways in which a check fails.

use std::io;
use std::path::PathBuf;

use pickproof_instances::read::ReadError;

/// Why a certificate was not verified.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The certificate cannot be opened.
    #[error("{}: {cause}", file.display())]
    Open {
        /// The certificate's path.
        file: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
    /// The instance cannot be read with the certificate's options.
    #[error(transparent)]
    Instance(#[from] ReadError),
    /// The certificate is not valid.
    #[error(transparent)]
    Rejected(#[from] Rejection),
}

impl CheckError {
    /// 1 for a rejected certificate, and 2 if there is no verdict.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Rejected(_) => 1,
            Self::Open { .. } | Self::Instance(_) => 2,
        }
    }
}

/// The first fault in a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, {step}: {cause}")]
#[non_exhaustive]
pub struct Rejection {
    /// The line, from 1.
    pub line: u64,
    /// What the line does, such as `header` or `leaf at node 7`.
    pub step: String,
    /// What is wrong with it.
    pub cause: String,
}

/// Returns early with the cause of a rejection unless the condition holds.
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        if !$condition {
            return Err(format!($($cause)+));
        }
    };
}
pub(crate) use require;

/// Requires numbers that rise strictly and stay below `count`. `what` names one of the things.
pub(crate) fn require_rising(
    what: &str,
    numbers: impl IntoIterator<Item = usize>,
    count: usize,
) -> Result<(), String> {
    let mut next = 0;
    for number in numbers {
        require!(number < count, "there is no {what} {number}");
        require!(number >= next, "the {what}s do not rise strictly");
        next = number + 1;
    }
    Ok(())
}

/// Turns the failure of a checked operation into the cause of a rejection.
pub(crate) fn no_overflow<T>(result: Option<T>) -> Result<T, String> {
    result.ok_or_else(|| "the numbers overflow".to_owned())
}

/// Requires a list that is not empty, rises strictly and stays below `count`.
pub(crate) fn require_list(what: &str, list: &[usize], count: usize) -> Result<(), String> {
    require!(!list.is_empty(), "the list of {what}s is empty");
    require_rising(what, list.iter().copied(), count)
}
