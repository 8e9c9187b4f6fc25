//! Benchmark studies: many instances, each solved and checked in processes of its own.

mod bench;
mod child;
mod folder;
pub mod grading;
mod manifest;
mod plan;
mod provenance;
mod record;
pub mod report;
pub mod slurm;
mod summary;

use std::io;
use std::path::Path;

pub use bench::{Bench, Outcome, Rules};
pub use folder::Selection;
pub use manifest::Manifest;
pub use plan::{Configuration, Setup, Shard, Study, Task, plan};
pub use record::Record;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use summary::summarise;

use crate::output::OutputFile;

/// Puts the file's name before an error.
fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

fn read_json<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    std::fs::read(path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?)).map_err(naming(path))
}

/// The file appears whole, so that processes can share a folder.
fn write_text(path: &Path, text: &str) -> io::Result<()> {
    let write = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        OutputFile::claim(path)?.fill(|file| file.write_all(text.as_bytes()))
    };
    write().map_err(|error| naming(path)(io::Error::other(format!("cannot write: {error}"))))
}

fn write_json(path: &Path, value: &impl Serialize) -> io::Result<()> {
    write_text(path, &(serde_json::to_string(value)? + "\n"))
}

/// CRC-32, in hexadecimal.
fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}
