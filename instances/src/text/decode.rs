//! From the bytes of a file to its text.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::bytes::{load, too_large, unpack};
use super::fault::Fault;
use super::limits::MAX_FILE_BYTES;
use super::lines::line_at;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// What `parse` makes of a file that the instance's own file relies on. Its faults name that file.
pub fn parse_file<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let read = || parse(&decode(load(path)?.into())?);
    read().map_err(|fault| fault.of_companion(path))
}

/// Unpacks and decodes UTF-16, UTF-8 or else Latin-1, and refuses what is empty or binary.
pub fn decode(bytes: Cow<[u8]>) -> Result<Cow<str>, Fault> {
    let bytes = unpack(bytes)?;
    let mut text: Cow<str> = match (utf_16(&bytes), bytes) {
        (Some(encoding), bytes) => transcode(encoding, &bytes)?.into(),
        (None, bytes) if bytes.contains(&0) => return Err(binary()),
        (None, Cow::Borrowed(bytes)) => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => latin_1(bytes)?.into(),
        },
        (None, Cow::Owned(bytes)) => {
            String::from_utf8(bytes).or_else(|error| latin_1(error.as_bytes()))?.into()
        }
    };
    // A program that takes the mark for text writes another before it.
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    match &mut text {
        Cow::Borrowed(text) => *text = &text[marks..],
        Cow::Owned(text) => text.replace_range(..marks, ""),
    }
    if text.trim_ascii_start().is_empty() {
        return Err(Fault::in_file("the file is empty"));
    }
    Ok(text)
}

/// Without a byte order mark, UTF-16 shows in the zero byte of a Latin-1 first character.
fn utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Refuses what is mostly UTF-8: as Latin-1, all its accents would be garbled.
fn latin_1(bytes: &[u8]) -> Result<String, Fault> {
    // Windows-1252 agrees with Latin-1 on every printable character.
    let text = transcode(WINDOWS_1252, bytes)?;
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid < invalid && !bytes.starts_with(UTF_8_MARK) {
        return Ok(text);
    }
    let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    Err(Fault::at(
        line_at(before, before.len()),
        "this line is not UTF-8, as the rest is: the file is cut off, or mixes two encodings",
    ))
}

fn transcode(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Fault> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(usize::MAX).min(MAX_FILE_BYTES));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty if text.contains('\0') => Err(binary()),
        DecoderResult::InputEmpty => Ok(text),
        DecoderResult::OutputFull => Err(too_large("the text as UTF-8")),
        DecoderResult::Malformed(..) => Err(Fault::in_file(
            "the file starts like UTF-16 text, but is damaged, cut off or binary",
        )),
    }
}

fn binary() -> Fault {
    Fault::in_file("the file is not text: it holds a zero byte")
}
