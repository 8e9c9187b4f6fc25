//! A text as a stream of words, for formats in which line breaks mean nothing.

use super::fault::{Fault, surplus};
use super::field::Field;
use super::lines::TextLines;

pub struct Tokens<'a> {
    lines: TextLines<'a>,
    line: usize,
    words: std::str::SplitAsciiWhitespace<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: TextLines::new(text), line: 1, words: "".split_ascii_whitespace() }
    }

    fn word(&mut self) -> Option<&'a str> {
        self.words.next().or_else(|| {
            let line = self.lines.next()?;
            (self.line, self.words) = (line.number, line.words());
            self.words.next()
        })
    }

    /// The next word, which is what `key` names.
    pub fn field(&mut self, key: &'a str) -> Result<Field<'a>, Fault> {
        match self.word() {
            Some(text) => Ok(Field { line: self.line, key, text }),
            None => Err(Fault::at(self.line, format!("expected {key}, but the file ends here"))),
        }
    }

    /// Refuses anything further.
    pub fn finish(mut self) -> Result<(), Fault> {
        self.word().map_or(Ok(()), |word| Err(surplus(self.line, word)))
    }
}
