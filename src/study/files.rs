//! Reading, writing and naming the files of a study.

use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::output::OutputFile;

/// Where the submissions to Slurm lie, beside the manifests' folders.
pub const SLURM_FOLDER: &str = "slurm";

/// Puts the file's name before an error.
pub fn with_path(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    std::fs::read(path)
        .and_then(|bytes| Ok(serde_json::from_slice(&bytes)?))
        .map_err(with_path(path))
}

/// The file appears whole, so that processes can share a folder.
pub fn write_text(path: &Path, text: &str) -> io::Result<()> {
    let write = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        OutputFile::claim(path)?.fill(|file| file.write_all(text.as_bytes()))
    };
    write().map_err(|error| with_path(path)(io::Error::other(format!("cannot write: {error}"))))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> io::Result<()> {
    write_text(path, &(serde_json::to_string(value)? + "\n"))
}

/// The paths in a folder, sorted.
pub fn children(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let files = folder.read_dir().map_err(with_path(folder))?;
    let mut paths = files.map(|file| Ok(file?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// A file's own name, or nothing for a path that ends in none.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// CRC-32, in hexadecimal.
pub fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

/// A file's name without `.gz` and its extension.
pub fn stem(path: &Path) -> String {
    let name = name(path);
    let unpacked = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    unpacked.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
