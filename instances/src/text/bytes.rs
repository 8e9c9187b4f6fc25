//! From a file to its unpacked bytes.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::fault::Fault;
use super::limits::{MAX_FILE_BYTES, too_many};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// `bgzip` cuts the largest file into some 4,000.
const MAX_GZIP_MEMBERS: usize = 10_000;
/// How files start that are no text even after unpacking, and what to do about them.
const CONTAINERS: [(&[u8], &str); 6] = [
    (GZIP_MAGIC, "it is packed with gzip more than once; unpack it"),
    (b"PK\x03\x04", "it is a ZIP archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Office document; save the sheet as CSV"),
    (b"BZh91AY", "it is packed with bzip2; unpack it"),
    (b"\xfd7zXZ", "it is packed with xz; unpack it"),
    (b"\x28\xb5\x2f\xfd", "it is packed with zstd; unpack it"),
];

/// The bytes of a file, as far as [`append_capped`] reads them.
pub fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    // Most instances fit, and so take one read instead of a dozen growing ones.
    let mut bytes = Vec::with_capacity(64 << 10);
    File::open(path)
        .and_then(|file| append_capped(file, &mut bytes))
        .map_err(|error| Fault::in_file(format!("cannot read the file: {error}")))?;
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// Undoes gzip if the bytes are packed, and enforces [`MAX_FILE_BYTES`].
pub fn unpack(mut bytes: Cow<[u8]>) -> Result<Cow<[u8]>, Fault> {
    check_size(&bytes, "the file")?;
    if bytes.starts_with(GZIP_MAGIC) {
        bytes = gunzip(&bytes)?.into();
    }
    match CONTAINERS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, advice)) => Err(Fault::in_file(format!("the file is not text: {advice}"))),
        None => Ok(bytes),
    }
}

pub fn too_large(subject: &str) -> Fault {
    Fault::in_file(format!("{subject} is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
}

fn gunzip(mut packed: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    for _ in 0..MAX_GZIP_MEMBERS {
        append_capped(GzDecoder::new(&mut packed), &mut bytes).map_err(|error| {
            Fault::in_file(format!("the gzip data is damaged or cut off: {error}"))
        })?;
        check_size(&bytes, "the unpacked file")?;
        if packed.is_empty() {
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
    }
    Err(Fault::in_file(too_many("gzip members", MAX_GZIP_MEMBERS)))
}

/// Reads to one byte beyond the cap at most: enough to refuse a source that is too long, or endless.
fn append_capped(source: impl Read, bytes: &mut Vec<u8>) -> io::Result<usize> {
    source.take((MAX_FILE_BYTES + 1 - bytes.len()) as u64).read_to_end(bytes)
}

fn check_size(bytes: &[u8], subject: &str) -> Result<(), Fault> {
    if bytes.len() > MAX_FILE_BYTES { Err(too_large(subject)) } else { Ok(()) }
}
