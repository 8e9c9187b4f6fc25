//! The error for data that makes no instance.

/// Data that does not make a valid instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidInstance(pub(crate) String);

impl InvalidInstance {
    /// An error with the given cause.
    pub fn new(cause: String) -> Self {
        Self(cause)
    }
}

/// Returns early with an [`InvalidInstance`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::InvalidInstance(format!($($message)+)));
        }
    };
}
pub(crate) use require;

pub(crate) fn require_count(count: usize, what: &str, most: usize) -> Result<(), InvalidInstance> {
    require!((1..=most).contains(&count), "{count} {what}: 1 to {most} are supported");
    Ok(())
}
