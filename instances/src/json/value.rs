//! JSON values that know their place in the text, so that a fault can name its line.

use std::borrow::Cow;
use std::fmt::Display;
use std::str::FromStr;

use super::syntax;
use crate::text::{Fault, Field, MAX_ID_BYTES, Number, line_at, quoted};
use crate::{Id, UnknownName};

/// A value whose syntax is right, and whose meaning is yet to be read.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    file: &'a str,
    /// A slice of `file`.
    pub text: &'a str,
    /// What faults call it.
    pub name: &'static str,
}

impl<'a> Value<'a> {
    /// The one value that the file holds.
    pub fn parse(file: &'a str) -> Result<Self, Fault> {
        Ok(Self { file, text: syntax::check(file)?, name: "the file" })
    }

    /// A fault of the line on which the value starts.
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.line(), cause)
    }

    /// The fault that the value is not what is `wanted`.
    pub fn must_be(self, wanted: impl Display) -> Fault {
        Field { line: self.line(), key: self.name, text: self.text }.must_be(wanted)
    }

    /// The value as written, for a message.
    pub fn quoted(self) -> String {
        quoted(self.text)
    }

    /// Whether it is `null`.
    pub fn is_null(self) -> bool {
        self.text == "null"
    }

    /// Whether it is a list.
    pub fn is_list(self) -> bool {
        self.text.starts_with('[')
    }

    /// The value as an identifier.
    pub fn id(self) -> Result<Id, Fault> {
        if self.text.starts_with('"') {
            return self.string().map(|text| Id::Text(text.into()));
        }
        let number = self.whole(0..=u64::MAX);
        number.map(Id::Number).map_err(|_| self.must_be("a string or a whole number from 0"))
    }

    /// The value as the name of a choice.
    pub fn choice<T: FromStr<Err = UnknownName>>(self) -> Result<T, Fault> {
        self.string()?.parse().map_err(|error| self.fault(format!("{}: {error}", self.name)))
    }

    /// The value as a list of at most `most` entries, each of which faults call `entry`.
    pub fn list(self, entry: &'static str, most: usize) -> Result<Vec<Self>, Fault> {
        self.entries(entry, most).map(Vec::from_iter)
    }

    /// Like [`Self::list`], in a quarter of the memory.
    pub fn entries(
        self,
        entry: &'static str,
        most: usize,
    ) -> Result<impl ExactSizeIterator<Item = Self>, Fault> {
        let entries = self.parts('[', "a list", entry, most + 1)?;
        if entries.len() > most {
            return Err(self.must_be(format_args!("a list of at most {most} entries")));
        }
        Ok(entries)
    }

    /// The value as a string no longer than an identifier.
    pub fn string(self) -> Result<Cow<'a, str>, Fault> {
        let too_long = || self.must_be(format_args!("at most {MAX_ID_BYTES} bytes long"));
        // An escape takes up to six bytes for one.
        if self.text.starts_with('"') && self.text.len() > 6 * MAX_ID_BYTES + 2 {
            return Err(too_long());
        }
        let string = match self.text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Cow::Borrowed(plain),
            _ => Cow::Owned(
                serde_json::from_str(self.text)
                    .map_err(|_| self.must_be("a string of valid characters"))?,
            ),
        };
        if string.len() > MAX_ID_BYTES { Err(too_long()) } else { Ok(string) }
    }

    /// The first `most` parts of a value that starts with the bracket, as its `kind` does.
    pub fn parts(
        self,
        bracket: char,
        kind: &str,
        name: &'static str,
        most: usize,
    ) -> Result<impl ExactSizeIterator<Item = Self> + use<'a>, Fault> {
        let parts = self.text.starts_with(bracket).then(|| syntax::split(self.text, most));
        let parts = parts.flatten().ok_or_else(|| self.must_be(kind))?;
        Ok(parts.into_iter().map(move |raw| self.part(raw.get(), name)))
    }

    /// The value with this text, which is a slice of the same file.
    pub fn part(self, text: &'a str, name: &'static str) -> Self {
        Self { text, name, ..self }
    }

    /// The line on which the value starts. It takes a pass over the file.
    pub fn line(self) -> usize {
        line_at(self.file, self.text.as_ptr().addr() - self.file.as_ptr().addr())
    }
}

impl Number for Value<'_> {
    /// Counting lines takes a pass over the file, so it waits for a fault.
    fn number<T>(self, read: impl FnOnce(Field) -> Result<T, Fault>) -> Result<T, Fault> {
        read(Field { line: 0, key: self.name, text: self.text })
            .map_err(|fault| fault.moved_to(self.line()))
    }
}
