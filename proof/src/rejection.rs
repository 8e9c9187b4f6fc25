//! Why a certificate is rejected, and the tests that give the usual causes.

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
#[macro_export]
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        if !$condition {
            return Err(format!($($cause)+));
        }
    };
}

/// Requires numbers that rise strictly and stay below `count`. `what` names one of the things.
pub fn require_rising(
    what: &str,
    numbers: impl IntoIterator<Item = usize>,
    count: usize,
) -> Result<(), String> {
    let mut next = 0;
    for number in numbers {
        require!(number < count, "there is no {what} {number}");
        require!(number >= next, "the {what}s do not rise strictly");
        next = checked!(number + 1);
    }
    Ok(())
}

/// Turns the failure of a checked operation into the cause of a rejection.
pub fn no_overflow<T>(result: Option<T>) -> Result<T, String> {
    result.ok_or_else(|| "the numbers overflow".to_owned())
}

/// Requires a list that is not empty, rises strictly and stays below `count`.
pub fn require_list(what: &str, list: &[usize], count: usize) -> Result<(), String> {
    require!(!list.is_empty(), "the list of {what}s is empty");
    require_rising(what, list.iter().copied(), count)
}
