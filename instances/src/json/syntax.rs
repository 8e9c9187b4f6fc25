//! Checking the syntax of JSON, and splitting it into values without reading them.

use std::fmt;

use serde::Deserializer;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::text::{Fault, line_at, too_many};

/// Each value takes a comma or a bracket. No instance within its own limits has so many.
const MAX_MARKS: usize = 40_000_000;

/// The text of the one value that the file holds.
pub fn check(file: &str) -> Result<&str, Fault> {
    let marks = || file.bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count();
    if file.len() > MAX_MARKS && marks() > MAX_MARKS {
        return Err(Fault::in_file(too_many("commas and opening brackets", MAX_MARKS)));
    }
    serde_json::from_str(file).map(RawValue::get).map_err(|error| syntax_fault(file, &error))
}

/// The first `most` entries of a list, or keys and values of an object in turn.
pub fn split(value: &str, most: usize) -> Option<Vec<&RawValue>> {
    serde_json::Deserializer::from_str(value).deserialize_any(Parts(most)).ok()
}

/// Collects so many parts for [`split`].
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
