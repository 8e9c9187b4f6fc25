//! A text as a stream of words, for formats in which line breaks mean nothing.

use super::fault::{Fault, quoted};
use super::lines::{Field, Lines};

pub(super) struct Tokens<'a> {
    lines: Lines<'a>,
    line: usize,
    words: std::str::SplitAsciiWhitespace<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: Lines::new(text), line: 1, words: "".split_ascii_whitespace() }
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
        match self.word() {
            Some(word) => Err(Fault::at(
                self.line,
                format!("{} is more than the counts announce", quoted(word)),
            )),
            None => Ok(()),
        }
    }
}

/// The two counts that start a text, if it has them, and the number of words after them.
pub(super) fn counts_and_rest(text: &str) -> Option<([usize; 2], usize)> {
    let mut tokens = Tokens::new(text);
    let mut count = || tokens.field("").ok()?.whole(0..=u32::MAX as usize).ok();
    Some(([count()?, count()?], text.split_ascii_whitespace().count() - 2))
}

/// The number of words on each line after the first.
pub(super) fn line_widths(text: &str) -> impl Iterator<Item = usize> {
    Lines::new(text).skip(1).map(|line| line.words().count())
}
