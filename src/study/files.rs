//! Reading, writing and naming the files of a study.

use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::output::OutputFile;

/// Puts the file's name before an error.
pub fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    std::fs::read(path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?)).map_err(naming(path))
}

/// The file appears whole, so that processes can share a folder.
pub fn write_text(path: &Path, text: &str) -> io::Result<()> {
    let write = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        OutputFile::claim(path)?.fill(|file| file.write_all(text.as_bytes()))
    };
    write().map_err(|error| naming(path)(io::Error::other(format!("cannot write: {error}"))))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> io::Result<()> {
    write_text(path, &(serde_json::to_string(value)? + "\n"))
}

/// CRC-32, in hexadecimal.
pub fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

/// A file's name without `.gz` and its extension.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let unpacked = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    unpacked.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
