//! JSON values that know their place in the text, so that a fault can name its line.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::Deserializer;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::read::fault::{Fault, quoted};
use crate::read::lines::Field;
use crate::{Decimal, Id, UnknownName};

/// Far more keys than any object has.
const MAX_KEYS: usize = 1000;

/// A value whose syntax is right, and whose meaning is yet to be read.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    file: &'a str,
    /// A slice of `file`.
    text: &'a str,
    /// What faults call it.
    name: &'static str,
}

impl<'a> Value<'a> {
    /// The one value that the file holds.
    pub fn parse(file: &'a str) -> Result<Self, Fault> {
        match serde_json::from_str::<&RawValue>(file) {
            Ok(raw) => Ok(Self { file, text: raw.get(), name: "the file" }),
            Err(error) => Err(syntax_fault(file, &error)),
        }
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

    /// The value as a decimal number of either sign.
    pub fn signed(self) -> Result<Decimal, Fault> {
        self.number(|field| field.decimal("a number", |_| true))
    }

    /// The value as a whole number in the range.
    pub fn whole<T>(self, range: RangeInclusive<T>) -> Result<T, Fault>
    where
        T: TryFrom<u64> + PartialOrd + Display,
    {
        self.number(|field| field.whole(range))
    }

    /// The value as a decimal number from 0 up.
    pub fn non_negative(self) -> Result<Decimal, Fault> {
        self.number(Field::non_negative)
    }

    /// The value as a decimal number above 0.
    pub fn positive(self) -> Result<Decimal, Fault> {
        self.number(Field::positive)
    }

    /// The value as a decimal number from 0 to `most`.
    pub fn up_to(self, most: Decimal) -> Result<Decimal, Fault> {
        let accepts = |number| (0.into()..=most).contains(&number);
        self.number(|field| field.decimal(format_args!("a number from 0 to {most}"), accepts))
    }

    /// The value as an identifier.
    pub fn id(self) -> Result<Id, Fault> {
        if self.text.starts_with('"') {
            return self.string().map(Id::Text);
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
        let entries = self.parts('[', "a list", entry, most + 1)?;
        if entries.len() > most {
            return Err(self.must_be(format_args!("a list of at most {most} entries")));
        }
        Ok(entries)
    }

    /// The value as a list of objects with no keys but these.
    pub fn objects(
        self,
        entry: &'static str,
        most: usize,
        keys: &[&str],
    ) -> Result<Vec<Object<'a>>, Fault> {
        self.list(entry, most)?.into_iter().map(|value| value.object(keys)).collect()
    }

    /// The value as an object with no keys but these.
    pub fn object(self, keys: &[&str]) -> Result<Object<'a>, Fault> {
        self.open_object()?.with_keys(keys)
    }

    /// The value as an object whose keys are yet to be checked by [`Object::with_keys`].
    pub fn open_object(self) -> Result<Object<'a>, Fault> {
        let parts = self.parts('{', "an object", "a key", 2 * MAX_KEYS)?;
        let entry = |pair: &[Self]| Ok((pair[0].string()?, pair[0], pair[1]));
        let entries = parts.chunks_exact(2).map(entry).collect::<Result<_, Fault>>()?;
        Ok(Object { whole: self, entries })
    }

    fn string(self) -> Result<String, Fault> {
        serde_json::from_str(self.text).map_err(|_| self.must_be("a string of valid characters"))
    }

    /// Counting lines takes a pass over the file, so it waits for a fault.
    fn number<T>(self, read: impl FnOnce(Field<'a>) -> Result<T, Fault>) -> Result<T, Fault> {
        read(Field { line: 0, key: self.name, text: self.text })
            .map_err(|fault| fault.moved_to(self.line()))
    }

    fn parts(
        self,
        bracket: char,
        kind: &str,
        name: &'static str,
        most: usize,
    ) -> Result<Vec<Self>, Fault> {
        let split = || serde_json::Deserializer::from_str(self.text).deserialize_any(Parts(most));
        let parts = self.text.starts_with(bracket).then(split).and_then(Result::ok);
        let parts = parts.ok_or_else(|| self.must_be(kind))?;
        Ok(parts.into_iter().map(|raw| Self { text: raw.get(), name, ..self }).collect())
    }

    /// The line on which the value starts. It takes a pass over the file.
    pub fn line(self) -> usize {
        line_at(self.file, self.text.as_ptr().addr() - self.file.as_ptr().addr())
    }
}

/// The entries of an object.
pub(super) struct Object<'a> {
    whole: Value<'a>,
    /// Each key as read and as written, and its value.
    entries: Vec<(String, Value<'a>, Value<'a>)>,
}

impl<'a> Object<'a> {
    /// Refuses a key that is not among these, or is given twice.
    pub fn with_keys(self, known: &[&str]) -> Result<Self, Fault> {
        for (position, (key, written, _)) in self.entries.iter().enumerate() {
            if !known.contains(&key.as_str()) {
                let (shown, nearest) = (quoted(key), nearest(key, known));
                let known = known.join(", ");
                return Err(written.fault(format!(
                    "unknown key {shown}: did you mean `{nearest}`? Known here: {known}"
                )));
            }
            if self.entries[..position].iter().any(|earlier| earlier.0 == *key) {
                return Err(written.fault(format!("{key} is given twice")));
            }
        }
        Ok(self)
    }

    /// The object as if it did not have this key.
    pub fn without(mut self, key: &str) -> Self {
        self.entries.retain(|entry| entry.0 != key);
        self
    }

    /// Refuses these keys. `reason` ends the sentence "the key does not apply ...".
    pub fn refuse(&self, keys: &[&'static str], reason: impl Display) -> Result<(), Fault> {
        let stray = keys.iter().find_map(|key| self.optional(key));
        stray.map_or(Ok(()), |value| {
            Err(value.fault(format!("`{}` does not apply {reason}", value.name)))
        })
    }

    /// What `read` makes of the value of a key that may be left out.
    pub fn read_optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.optional(key).map(read).transpose()
    }

    /// What `read` makes of a key that an option replaces, and that is required without it.
    pub fn replaceable<T>(
        &self,
        key: &'static str,
        option: Option<T>,
        read: impl FnOnce(Value<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        option.or(self.read_optional(key, read)?).ok_or_else(|| {
            self.fault(format!(
                "{} lacks the key `{key}`: add it, or give --{key}",
                self.whole.name
            ))
        })
    }

    /// The value of a key that may be left out.
    pub fn optional(&self, key: &'static str) -> Option<Value<'a>> {
        let (.., value) = self.entries.iter().find(|entry| entry.0 == key)?;
        Some(Value { name: key, ..*value })
    }

    /// The value of a key that must be there.
    pub fn required(&self, key: &'static str) -> Result<Value<'a>, Fault> {
        self.optional(key).ok_or_else(|| {
            let misspelt = self.entries.iter().find(|entry| similarity(&entry.0, key) > 0.9);
            match misspelt {
                Some((other, written, _)) => {
                    written.fault(format!("unknown key {}: did you mean `{key}`?", quoted(other)))
                }
                None => self.fault(format!("{} lacks the key `{key}`", self.whole.name)),
            }
        })
    }

    /// A fault of the line on which the object starts.
    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        self.whole.fault(cause)
    }
}

fn nearest<'k>(key: &str, known: &[&'k str]) -> &'k str {
    let by_similarity = |a: &&str, b: &&str| similarity(key, b).total_cmp(&similarity(key, a));
    known.iter().copied().min_by(by_similarity).unwrap_or_default()
}

/// From 0 to 1, whatever the case of `given`.
fn similarity(given: &str, known: &str) -> f64 {
    strsim::jaro_winkler(&given.to_lowercase(), known)
}

/// Collects the first so many entries of a list, or keys and values of an object in turn.
struct Parts(usize);

impl<'a> Visitor<'a> for Parts {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some(entry) = list.next_element()? {
            parts.push(entry);
            if parts.len() >= self.0 {
                return IgnoredAny.visit_seq(list).map(|_| parts);
            }
        }
        Ok(parts)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some((key, value)) = object.next_entry::<&RawValue, _>()? {
            parts.extend([key, value]);
            if parts.len() >= self.0 {
                return IgnoredAny.visit_map(object).map(|_| parts);
            }
        }
        Ok(parts)
    }
}

/// The parser counts only line feeds, so its position is turned into a line anew.
fn syntax_fault(file: &str, error: &serde_json::Error) -> Fault {
    if error.is_eof() {
        let line = line_at(file, file.trim_ascii_end().len());
        return Fault::at(line, "the JSON is not complete: the file ends here");
    }
    let earlier_lines = file.split_inclusive('\n').take(error.line().saturating_sub(1));
    let end = earlier_lines.map(str::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    Fault::at(line_at(file, end.saturating_sub(1)), format!("this is not valid JSON: {cause}"))
}

/// The line of a byte, from 1. LF, CRLF and a bare CR each end a line.
fn line_at(file: &str, offset: usize) -> usize {
    let bytes = file.as_bytes();
    let ends_line = |&(at, byte): &(usize, &u8)| {
        *byte == b'\n' || (*byte == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    1 + bytes.iter().enumerate().take(offset).filter(ends_line).count()
}
