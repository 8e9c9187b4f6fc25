//! Reading instances from files.

mod fault;
mod lines;
mod mainz;
mod text;

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::named_choices;
use crate::{Decimal, Instance, Policy, Problem};
use fault::Fault;

pub use text::MAX_FILE_BYTES;

named_choices! {
    /// The file formats.
    Format {
        /// The text format of the Mainz benchmark sets, by Heßler and Irnich.
        Mainz = "mainz",
    }
}

impl Format {
    fn detect(text: &str) -> Result<Self, Fault> {
        Self::ALL.iter().copied().find(|format| format.recognises(text)).ok_or_else(|| {
            Fault::in_file(format!(
                "the content is in none of the known formats ({}); name one with --format to see \
                 where the file departs from it",
                Self::NAMES.join(", ")
            ))
        })
    }

    fn recognises(self, text: &str) -> bool {
        match self {
            Self::Mainz => mainz::recognises(text),
        }
    }

    fn read(self, text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
        match self {
            Self::Mainz => mainz::read(text, options),
        }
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

/// Reads an instance from a file, which may be packed with gzip.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    let bytes = File::open(path)
        .and_then(text::read_capped)
        .map_err(|error| Fault::in_file(format!("cannot read the file: {error}")).of(path))?;
    read_bytes(path, &bytes, options)
}

/// Reads an instance from the content of a file. The name appears in errors and has no other effect.
pub fn read_bytes(name: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Instance, ReadError> {
    let read = || {
        let bytes = text::unpack(bytes)?;
        let text = text::decode(&bytes)?;
        options.format.map_or_else(|| Format::detect(&text), Ok)?.read(&text, options)
    };
    read().map_err(|fault| fault.of(name))
}
