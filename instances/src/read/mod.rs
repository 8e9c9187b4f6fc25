//! Reading instances from files.

mod briant;
mod bytes;
mod csv;
mod detect;
mod draft;
mod fault;
mod fcnf;
mod floor;
mod foodmart;
mod format;
mod graph;
mod guo;
mod henn;
mod limits;
mod lines;
mod mainz;
mod native;
mod options;
mod or_library;
mod orders;
mod outline;
mod packing;
mod row;
mod silva;
mod storage_text;
mod text;
mod tokens;
mod weights;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::Instance;
use detect::{Evidence, detect};
use fault::Fault;
use outline::Outline;

pub use csv::records::{LineFault, csv_rows};
pub use format::Format;
pub use limits::MAX_FILE_BYTES;
pub use native::to_native_json;
pub use options::ReadOptions;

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

/// The text of any file, taken as that of an instance is: unpacked, and in any of the encodings.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    text::parse_file(path, |text| Ok(text.to_owned())).map_err(|fault| fault.of(path))
}

/// Reads an instance from a file, which may be packed with gzip.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    bytes::load(path)
        .and_then(|bytes| read(path, bytes.into(), options))
        .map_err(|fault| fault.of(path))
}

/// Reads an instance from the content of a file. The name appears in errors.
///
/// The files that the options name are read from disk. So are the settings of a `henn` file: without
/// [`ReadOptions::layout`], they are looked for in the folder of `name`, by the number it starts with.
pub fn read_bytes(name: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Instance, ReadError> {
    read(name, bytes.into(), options).map_err(|fault| fault.of(name))
}

fn read(name: &Path, bytes: Cow<[u8]>, options: &ReadOptions) -> Result<Instance, Fault> {
    let text = text::decode(bytes)?;
    options.format.map_or_else(|| detect(name, &text, options), Ok)?.read(name, &text, options)
}
