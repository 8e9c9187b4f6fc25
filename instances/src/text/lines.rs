//! Lines and words of a text. Everything borrows from it; only faults allocate.

use std::fmt::Display;
use std::str::SplitAsciiWhitespace;

use super::fault::{Fault, quoted};
use super::field::Field;

/// The number of line ends in a text. LF, CRLF and a bare CR each end a line.
pub fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let Some(first) = bytes.first() else { return 0 };
    let ends_line = |(&previous, &byte)| (byte == b'\r') | ((byte == b'\n') & (previous != b'\r'));
    let later = bytes.iter().zip(&bytes[1..]).filter(|&pair| ends_line(pair)).count();
    usize::from(ends_line((&b' ', first))) + later
}

/// The line, from 1, of the byte at this offset.
pub fn line_at(text: &str, offset: usize) -> usize {
    let end = (0..=offset.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    1 + line_ends(&text[..end.unwrap_or(0)])
}

/// Without a line end after its last word, a text may have been cut off within that line.
pub fn has_final_line_end(text: &str) -> bool {
    text.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
}

/// The lines of a text that are not blank.
#[derive(Clone)]
pub struct TextLines<'a> {
    upcoming: Option<Line<'a>>,
    rest: &'a str,
    /// The number of the line on which `rest` starts.
    number: usize,
}

impl<'a> TextLines<'a> {
    /// Starts before the first line.
    pub fn new(text: &'a str) -> Self {
        let mut lines = Self { upcoming: None, rest: text, number: 1 };
        lines.next();
        lines
    }

    /// The next line, without moving past it.
    pub fn peek(&self) -> Option<Line<'a>> {
        self.upcoming
    }

    /// The next line, if `read` makes something of it. Otherwise the fault names what is `wanted`.
    pub fn require<T>(
        &mut self,
        wanted: impl Display,
        read: impl FnOnce(Line<'a>) -> Option<T>,
    ) -> Result<T, Fault> {
        let Some(line) = self.next() else {
            let cause = format!("expected {wanted}, but the file ends here");
            return Err(Fault::at(self.number, cause));
        };
        read(line)
            .ok_or_else(|| line.fault(format!("expected {wanted}, found {}", quoted(line.text))))
    }

    /// Moves past a line that holds only this keyword.
    pub fn require_keyword(&mut self, keyword: &str) -> Result<(), Fault> {
        self.require(keyword, |line| line.text.eq_ignore_ascii_case(keyword).then_some(()))
    }

    fn split_off_line(&mut self) -> Option<Line<'a>> {
        let start = self.rest.trim_ascii_start();
        let blank = &self.rest[..self.rest.len() - start.len()];
        let end = start.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
        let (text, rest) = start.split_at(end.unwrap_or(start.len()));
        self.rest = rest;
        if text.is_empty() {
            return None;
        }
        self.number += line_ends(blank);
        Some(Line { number: self.number, text: text.trim_ascii_end() })
    }
}

impl<'a> Iterator for TextLines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let following = self.split_off_line();
        std::mem::replace(&mut self.upcoming, following)
    }
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Its number in the file, from 1.
    pub number: usize,
    /// Its text, trimmed.
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// A fault of this line.
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.number, cause)
    }

    /// The words between spaces and tabs.
    pub fn words(self) -> SplitAsciiWhitespace<'a> {
        self.text.split_ascii_whitespace()
    }

    /// One of the line's words, as the value that `key` names.
    pub fn field(self, key: &'a str, word: &'a str) -> Field<'a> {
        Field { line: self.number, key, text: word }
    }

    /// Whether this is the first word, in any case.
    pub fn starts_with(self, keyword: &str) -> bool {
        self.words().next().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

    /// The line as `KEY : value`, if it has a colon.
    pub fn key_value(self) -> Option<Field<'a>> {
        let (key, text) = self.text.split_once(':')?;
        Some(Field { line: self.number, key: key.trim_ascii(), text: text.trim_ascii() })
    }

    /// The line as `KEY : value`, if it has this key.
    pub fn value_of(self, key: &str) -> Option<Field<'a>> {
        self.key_value().filter(|field| field.has_key(key))
    }

    /// The line as `KEY value KEY value ...`, with no keys but these.
    pub fn pairs<const N: usize>(self, keys: &'a [&'a str; N]) -> Result<Fields<'a, N>, Fault> {
        let mut fields = Fields::new(keys, Some(self.number));
        let mut words = self.words();
        while let Some(key) = words.next() {
            fields.insert(Field { line: self.number, key, text: words.next().unwrap_or("") })?;
        }
        Ok(fields)
    }
}

/// The values of a fixed set of keys, each given at most once, in any order and case.
pub struct Fields<'a, const N: usize> {
    keys: &'a [&'a str; N],
    values: [Option<Field<'a>>; N],
    /// The line to blame for a missing key, if all keys share one.
    line: Option<usize>,
}

impl<'a, const N: usize> Fields<'a, N> {
    /// No values yet.
    pub fn new(keys: &'a [&'a str; N], line: Option<usize>) -> Self {
        Self { keys, values: [None; N], line }
    }

    /// Adds a value, unless its key is unknown or has one already.
    pub fn insert(&mut self, field: Field<'a>) -> Result<(), Fault> {
        let Some(position) = self.keys.iter().position(|key| field.has_key(key)) else {
            let (key, known) = (quoted(field.key), self.keys.join(", "));
            return Err(Fault::at(field.line, format!("unknown key {key}; known here: {known}")));
        };
        let key = self.keys[position];
        match self.values[position].replace(Field { key, ..field }) {
            None => Ok(()),
            Some(_) => Err(Fault::at(field.line, format!("{key} is given twice"))),
        }
    }

    /// The value of a key, spelt as in `keys`, that may be left out.
    pub fn optional(&self, key: &str) -> Option<Field<'a>> {
        self.values[self.keys.iter().position(|&known| known == key)?]
    }

    /// The value of a key, spelt as in `keys`, that must be there.
    pub fn required(&self, key: &str) -> Result<Field<'a>, Fault> {
        self.optional(key).ok_or_else(|| Fault::new(self.line, format!("{key} is missing")))
    }
}
