//! The words of a line, or of a whole text, in turn.

use std::fmt::Display;
use std::str::SplitAsciiWhitespace;

use super::fault::{Fault, quoted};
use super::field::{Field, Number};
use super::lines::{Line, TextLines};

/// The words of one line, for formats in which line breaks matter.
pub struct Words<'a> {
    pub line: Line<'a>,
    rest: SplitAsciiWhitespace<'a>,
}

impl<'a> Words<'a> {
    /// What `read` makes of the next line, which must start with a number. It must use every word.
    pub fn read<T>(
        lines: &mut TextLines<'a>,
        wanted: impl Display,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let is_numeric = |first: char| first.is_ascii_digit() || matches!(first, '-' | '+' | '.');
        let line =
            lines.require(wanted, |line| line.text.starts_with(is_numeric).then_some(line))?;
        Self::of(line, read)
    }

    /// What `read` makes of the line. It must use every word.
    pub fn of<T>(
        line: Line<'a>,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut words = Self { line, rest: line.words() };
        let value = read(&mut words)?;
        match words.rest.next() {
            Some(word) => Err(line.fault(format!("the line should end before {}", quoted(word)))),
            None => Ok(value),
        }
    }

    /// The only word of the next line, which is what `key` names.
    pub fn single(lines: &mut TextLines<'a>, key: &'a str) -> Result<Field<'a>, Fault> {
        Self::read(lines, key, |words| Ok(words.field(key)))
    }

    /// The next word, which is what `key` names. Its text is empty at the end of the line.
    pub fn field(&mut self, key: &'a str) -> Field<'a> {
        self.line.field(key, self.rest.next().unwrap_or(""))
    }

    /// The next word, unless the line has ended.
    pub fn optional_field(&mut self, key: &'a str) -> Option<Field<'a>> {
        self.rest.next().map(|word| self.line.field(key, word))
    }

    /// Moves past a word that must be this number.
    pub fn number(&mut self, key: &'a str, number: usize) -> Result<(), Fault> {
        let field = self.field(key);
        if field.text.parse() != Ok(number) && field.whole(number..=number).is_err() {
            return Err(field.must_be(number));
        }
        Ok(())
    }

    /// Moves past these words, in any case.
    pub fn keywords(&mut self, keywords: &str) -> Result<(), Fault> {
        let mut wanted = keywords.split(' ');
        if wanted.all(|keyword| self.field("").is(keyword)) {
            return Ok(());
        }
        Err(self.line.fault(format!("expected `{keywords}` in {}", quoted(self.line.text))))
    }

    /// Moves past all further words.
    pub fn skip_rest(&mut self) {
        self.rest = "".split_ascii_whitespace();
    }
}

/// Refuses any further line.
pub fn require_end(lines: &mut TextLines) -> Result<(), Fault> {
    lines.next().map_or(Ok(()), |line| Err(surplus(line.number, line.text)))
}

/// The words of a text, for formats in which line breaks mean nothing.
pub struct Tokens<'a> {
    lines: TextLines<'a>,
    line: usize,
    words: SplitAsciiWhitespace<'a>,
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

/// The fault that a file goes on with this text.
fn surplus(line: usize, text: &str) -> Fault {
    Fault::at(line, format!("{} is more than the counts announce", quoted(text)))
}
