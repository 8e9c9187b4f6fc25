//! The frame of a native file, and the layout of its lists.

use super::object::Object;
use super::value::Value;
use crate::text::Number;
use crate::{Fault, Problem, Scale};

const FORMAT_VERSION: u32 = 1;

/// The object of a file of the known version. Its `$schema` is for editors.
pub fn open_native(text: &str) -> Result<Object<'_>, Fault> {
    let file = Value::parse(text)?.open_object()?.without("$schema");
    let version = file.required("format_version")?;
    if version.whole(FORMAT_VERSION..=FORMAT_VERSION).is_err() {
        let wanted = format!("{FORMAT_VERSION}, the only one that this pickproof knows");
        return Err(version.must_be(wanted));
    }
    Ok(file)
}

/// The text of a file. Each entry is a key with its value.
pub fn native_text(problem: Problem, entries: &[String]) -> String {
    let entries = entries.join(",\n  ");
    format!(
        "{{\n  \"format_version\": {FORMAT_VERSION},\n  \"problem\": \"{problem}\",\n  {entries}\n}}\n"
    )
}

pub fn inline(entries: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", Vec::from_iter(entries.map(|entry| entry.to_string())).join(", "))
}

pub fn one_a_line(key: &str, entries: impl Iterator<Item = String>) -> String {
    let lines = Vec::from_iter(entries.map(|entry| format!("\n    {entry}")));
    format!("\"{key}\": [{}\n  ]", lines.join(","))
}

/// Like [`one_a_line`], for a list within an entry of another.
pub fn nested(key: &str, entries: impl Iterator<Item = String>) -> String {
    one_a_line(key, entries).replace('\n', "\n  ")
}

pub fn decimals(scale: Scale, numbers: &[i64]) -> String {
    inline(numbers.iter().map(|&units| scale.to_decimal(units)))
}
