//! Reading JSON Lines as a stream.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use serde::de::DeserializeOwned;

use crate::Rejection;
use crate::error::require;

/// The longest line of a certificate, after decompression and with its line end: 256 MiB.
pub const MAX_LINE_BYTES: usize = 1 << 28;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The records of a certificate, and the position among them.
pub(crate) struct Lines<'a> {
    reader: Box<dyn BufRead + 'a>,
    text: Vec<u8>,
    number: u64,
}

impl<'a> Lines<'a> {
    /// Starts to read plain or gzip-compressed text, whose first line is called `step`.
    pub fn new(mut source: impl BufRead + 'a, step: &str) -> Result<Self, Rejection> {
        let mut start = Vec::new();
        if let Err(error) = source.by_ref().take(2).read_to_end(&mut start) {
            return Err(Rejection { line: 1, step: step.to_owned(), cause: unreadable(error) });
        }
        let compressed = start == GZIP_MAGIC;
        let source = Cursor::new(start).chain(source);
        let reader: Box<dyn BufRead> = if compressed {
            Box::new(BufReader::new(MultiGzDecoder::new(source)))
        } else {
            Box::new(source)
        };
        Ok(Self { reader, text: Vec::new(), number: 0 })
    }

    /// The next record, or `None` at the end of an intact stream.
    pub fn next<T: DeserializeOwned>(&mut self, step: &str) -> Result<Option<T>, Rejection> {
        self.number += 1;
        self.parse_line().map_err(|cause| self.reject(step, cause))
    }

    /// The next record, which must be there.
    pub fn required<T: DeserializeOwned>(&mut self, step: &str) -> Result<T, Rejection> {
        self.next(step)?.ok_or_else(|| self.reject(step, "the line is missing".to_owned()))
    }

    /// A rejection at the line read last.
    pub fn reject(&self, step: &str, cause: String) -> Rejection {
        Rejection { line: self.number, step: step.to_owned(), cause }
    }

    fn parse_line<T: DeserializeOwned>(&mut self) -> Result<Option<T>, String> {
        self.text.clear();
        let mut capped = self.reader.by_ref().take(MAX_LINE_BYTES as u64 + 1);
        let length = capped.read_until(b'\n', &mut self.text).map_err(unreadable)?;
        require!(length <= MAX_LINE_BYTES, "the line is longer than {MAX_LINE_BYTES} bytes");
        if length == 0 {
            return Ok(None);
        }
        // The parser sees one line at a time, so its own line number would mislead.
        serde_json::from_slice(self.text.trim_ascii_end()).map(Some).map_err(|error| {
            format!("malformed record: {error}").replace(" at line 1 column ", " at column ")
        })
    }
}

fn unreadable(error: io::Error) -> String {
    format!("the stream is truncated or corrupt: {error}")
}
