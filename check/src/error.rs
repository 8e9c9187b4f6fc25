//! The ways in which a check fails.

use std::io;
use std::path::PathBuf;

use pickproof_instances::read::ReadError;
use pickproof_proof::{OpenError, Rejection};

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

impl From<OpenError> for CheckError {
    fn from(OpenError { file, cause }: OpenError) -> Self {
        Self::Open { file, cause }
    }
}
