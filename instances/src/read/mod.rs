//! Reading instances from files.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::instance::named_choices;
use crate::{Decimal, Instance, Policy, Problem};

named_choices! {
    /// The file formats.
    Format {
        /// The text format of the Mainz benchmark sets, by Heßler and Irnich.
        Mainz = "mainz",
    }
}

/// How to read a file. What is left out is detected, or taken from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// The problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<Problem>,
    /// The routing policy; optimal by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub policy: Option<Policy>,
    /// Cuts the aisles into this many blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocks: Option<usize>,
    /// Replaces the picker's capacity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Decimal>,
    /// Replaces both distances from a cross aisle to the nearest cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_distance: Option<Decimal>,
    /// Replaces the length of the spur to the depot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot_distance: Option<Decimal>,
}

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

/// Reads an instance from a file.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    let _ = (options, Format::ALL);
    Err(ReadError { file: path.to_owned(), line: None, cause: "no reader yet".into() })
}
