//! Reading JSON Lines as a stream, however the file was packed or saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use serde::de::DeserializeOwned;

use crate::Rejection;

/// The most bytes of a line, with the blank lines before it, once unpacked: 256 MiB.
pub const MAX_LINE_BYTES: usize = 1 << 28;

/// The most characters of a cause, which may quote the certificate.
const MAX_CAUSE: usize = 2000;

type Source<'a> = Box<dyn BufRead + 'a>;

/// A certificate cannot be opened.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", file.display())]
pub struct OpenError {
    /// Its path.
    pub file: PathBuf,
    /// What the system reported.
    pub cause: io::Error,
}

/// The records of a certificate, and the position among them. It checks nothing but their syntax.
pub struct Lines<'a> {
    /// An error is the cause of rejecting the first line.
    reader: Result<Source<'a>, String>,
    text: Vec<u8>,
    number: u64,
    /// Whether the last line ended in a carriage return, to which a line feed may belong.
    is_after_return: bool,
}

/// The first two bytes, and the whole stream.
fn peeked<'a>(mut source: Source<'a>) -> io::Result<(Vec<u8>, Source<'a>)> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// Undoes gzip and UTF-16, and drops a byte order mark.
fn decoded(source: Source) -> io::Result<Source> {
    let (mut start, mut source) = peeked(source)?;
    if start == [0x1f, 0x8b] {
        (start, source) = peeked(Box::new(BufReader::new(MultiGzDecoder::new(source))))?;
    }
    let encoding = match start[..] {
        [0xef | 0xfe | 0xff, _] => None,
        [1..=127, 0] => Some(UTF_16LE),
        [0, 1..=127] => Some(UTF_16BE),
        _ => return Ok(source),
    };
    Ok(Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source))))
}

impl<'a> Lines<'a> {
    /// Opens a certificate.
    pub fn open(path: &Path) -> Result<Self, OpenError> {
        let cannot_open = |cause| OpenError { file: path.to_owned(), cause };
        let mut reader = BufReader::new(File::open(path).map_err(cannot_open)?);
        // A directory opens like a file, and fails only when it is read.
        reader.fill_buf().map_err(cannot_open)?;
        Ok(Self::new(reader))
    }

    /// Starts to read a stream.
    pub fn new(source: impl BufRead + 'a) -> Self {
        let reader = decoded(Box::new(source)).map_err(unreadable);
        Self { reader, text: Vec::new(), number: 0, is_after_return: false }
    }

    /// The next line that is not blank, or `None` at the end of an intact stream.
    pub fn next_text(&mut self, step: &str) -> Result<Option<Cow<'_, str>>, Rejection> {
        self.read_line().map_err(|cause| self.reject(step, cause))?;
        let text = Some(self.text.trim_ascii_end()).filter(|text| !text.is_empty());
        let as_latin_1 = |text| WINDOWS_1252.decode_without_bom_handling(text).0;
        Ok(text.map(|text| str::from_utf8(text).map_or_else(|_| as_latin_1(text), Cow::Borrowed)))
    }

    /// The next record, or `None` at the end of an intact stream.
    pub fn next<T: DeserializeOwned>(&mut self, step: &str) -> Result<Option<T>, Rejection> {
        let record = self.next_text(step)?.map(|text| serde_json::from_str(&text)).transpose();
        // The parser sees one line at a time, so its own line number would mislead.
        record.map_err(|error| {
            let cause = format!("malformed record: {error}");
            self.reject(step, cause.replace(" at line 1 column ", " at column "))
        })
    }

    /// The next record, which must be there.
    pub fn required<T: DeserializeOwned>(&mut self, step: &str) -> Result<T, Rejection> {
        self.next(step)?.ok_or_else(|| self.reject(step, "the line is missing".to_owned()))
    }

    /// A rejection at the line read last. What it quotes cannot pass for a line of the verdict.
    pub fn reject(&self, step: &str, cause: String) -> Rejection {
        let printable = |own: char| if own.is_control() { '\u{fffd}' } else { own };
        let cause = cause.chars().take(MAX_CAUSE).map(printable).collect();
        Rejection { line: self.number, step: step.to_owned(), cause }
    }

    /// Reads up to the end of the next line that is not blank, or of the stream.
    fn read_line(&mut self) -> Result<(), String> {
        self.text.clear();
        checked!(self.number += 1);
        let reader = self.reader.as_mut().map_err(|cause| cause.clone())?;
        let mut length = 0;
        loop {
            let bytes = reader.fill_buf().map_err(unreadable)?;
            let Some(&first) = bytes.first() else { return Ok(()) };
            if std::mem::take(&mut self.is_after_return) && first == b'\n' {
                reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', bytes);
            let taken = end.map_or(bytes.len(), |end| checked!(end + 1));
            checked!(length += taken);
            require!(length <= MAX_LINE_BYTES, "the line is longer than {MAX_LINE_BYTES} bytes");
            self.text.extend_from_slice(&bytes[..taken]);
            self.is_after_return = bytes[checked!(taken - 1)] == b'\r';
            reader.consume(taken);
            if end.is_some() {
                if !self.text.trim_ascii_end().is_empty() {
                    return Ok(());
                }
                self.text.clear();
                checked!(self.number += 1);
            }
        }
    }
}

fn unreadable(error: io::Error) -> String {
    format!("the stream is truncated or corrupt: {error}")
}
