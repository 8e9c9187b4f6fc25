//! From the bytes of a file to its text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use super::fault::Fault;

/// The largest file, packed or unpacked: 256 MiB.
pub const MAX_FILE_BYTES: usize = 256 << 20;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// The bytes of a file, as far as [`read_capped`] reads them.
pub(super) fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    File::open(path)
        .and_then(read_capped)
        .map_err(|error| Fault::in_file(format!("cannot read the file: {error}")))
}

/// What `parse` makes of a file that the instance's own file relies on. Its faults name that file.
pub(super) fn parse_file<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let read = || parse(&decode(&unpack(&load(path)?)?)?);
    read().map_err(|fault| fault.of_companion(path))
}

/// Reads at most one byte beyond the cap: enough to refuse a source that is too long, or endless.
fn read_capped(source: impl Read) -> io::Result<Vec<u8>> {
    // Most instances fit, and so take one read instead of a dozen growing ones.
    let mut bytes = Vec::with_capacity(64 << 10);
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Undoes gzip if the bytes are packed, and enforces [`MAX_FILE_BYTES`].
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    check_size(bytes, "the file")?;
    if !bytes.starts_with(GZIP_MAGIC) {
        return Ok(bytes.into());
    }
    let unpacked = read_capped(MultiGzDecoder::new(bytes))
        .map_err(|error| Fault::in_file(format!("the gzip data is damaged or cut off: {error}")))?;
    check_size(&unpacked, "the unpacked file")?;
    Ok(unpacked.into())
}

fn check_size(bytes: &[u8], subject: &str) -> Result<(), Fault> {
    if bytes.len() > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Fault::in_file(format!("{subject} is larger than the limit of {limit} MiB")));
    }
    Ok(())
}

/// Decodes UTF-16, UTF-8 or else Latin-1, and refuses what is empty or binary.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    let text = if let Some((encoding, body)) = as_utf_16(bytes) {
        encoding.decode_without_bom_handling_and_without_replacement(body).ok_or_else(|| {
            Fault::in_file("the file starts like UTF-16 text, but is damaged, cut off or binary")
        })?
    } else {
        let body = bytes.strip_prefix(UTF_8_MARK).unwrap_or(bytes);
        // Windows-1252 agrees with Latin-1 on every printable character.
        let latin_1 = |_| WINDOWS_1252.decode_without_bom_handling(body).0;
        str::from_utf8(body).map_or_else(latin_1, Cow::Borrowed)
    };
    if text.contains('\0') {
        return Err(Fault::in_file("the file is not text: it holds a zero byte"));
    }
    if text.trim_ascii().is_empty() {
        return Err(Fault::in_file("the file is empty"));
    }
    Ok(text)
}

/// Without a byte order mark, UTF-16 shows in the zero byte of an ASCII first character.
fn as_utf_16(bytes: &[u8]) -> Option<(&'static Encoding, &[u8])> {
    match bytes {
        [0xff, 0xfe, body @ ..] => Some((UTF_16LE, body)),
        [0xfe, 0xff, body @ ..] => Some((UTF_16BE, body)),
        [1..0x80, 0, ..] => Some((UTF_16LE, bytes)),
        [0, 1..0x80, ..] => Some((UTF_16BE, bytes)),
        _ => None,
    }
}
