//! Reading instances from files.

mod csv;
mod detect;
mod format;
mod mainz;
mod native;

use std::borrow::Cow;
use std::path::Path;

use crate::Instance;
pub use crate::instance::to_native_json;
pub use crate::names::Format;
pub use crate::options::ReadOptions;
use crate::options::Source;
use crate::text::{Fault, decode, load, parse_file};
pub use crate::text::{MAX_FILE_BYTES, ReadError};

/// The text of any file, taken as that of an instance is: unpacked, and in any of the encodings.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    parse_file(path, |text| Ok(text.to_owned())).map_err(|fault| fault.of(path))
}

/// Reads an instance from a file, which may be packed with gzip.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    load(path).and_then(|bytes| read(path, bytes.into(), options)).map_err(|fault| fault.of(path))
}

/// Reads an instance from the content of a file. The name appears in errors.
///
/// The files that the options name are read from disk. So are the settings of a `henn` file: without
/// [`ReadOptions::layout`], they are looked for in the folder of `name`, by the number it starts with.
pub fn read_bytes(name: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Instance, ReadError> {
    read(name, bytes.into(), options).map_err(|fault| fault.of(name))
}

fn read(name: &Path, bytes: Cow<[u8]>, options: &ReadOptions) -> Result<Instance, Fault> {
    let text = decode(bytes)?;
    let source = Source { name, text: &text, options };
    format::read_as(options.format.map_or_else(|| detect::detect(source), Ok)?, source)
}
