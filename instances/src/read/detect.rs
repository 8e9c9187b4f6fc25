//! Telling the format from the content.

use super::format::{read_as, reader};
use crate::Source;
use crate::csv::has_header;
use crate::names::Format;
use crate::text::{Evidence, Fault, Outline, quoted};

/// The one format that the text is in, among those that hold the problem if one is named.
pub fn detect(source @ Source { text, options, .. }: Source) -> Result<Format, Fault> {
    let outline = Outline::of(text);
    let with_evidence = |&format| Some((format, (reader(format).evidence)(&outline)?));
    let candidates = Vec::from_iter(Format::ALL.iter().filter_map(with_evidence));
    let strongest = candidates.iter().map(|candidate| candidate.1).max();
    // Line breaks are only a hint, so they do not rule out a format that reads the whole text.
    let remains = |&(format, evidence): &(Format, Evidence)| {
        Some(evidence) == strongest
            || (strongest == Some(Evidence::Layout) && read_as(format, source).is_ok())
    };
    let mut found = Vec::from_iter(candidates.into_iter().filter(remains).map(|entry| entry.0));
    let holds = |&format: &Format| {
        options.problem.is_some_and(|named| reader(format).problems.contains(&named))
    };
    if found.iter().any(holds) {
        found.retain(holds);
    }
    match found[..] {
        [format] => Ok(format),
        [first, second] => Err(Fault::in_file(format!(
            "the content fits both {first} and {second}; name one with --format"
        ))),
        [_, _, ..] => Err(Fault::in_file(format!(
            "the content fits each of {}; name one with --format",
            Vec::from_iter(found.iter().map(Format::to_string)).join(", ")
        ))),
        [] if has_header(text) => Ok(Format::Csv),
        [] => Err(Fault::in_file(format!(
            "the content, which starts with {}, is cut off or in none of the known formats ({}); \
             name one with --format to see where the file departs from it",
            quoted(outline.opening.first().map_or("", |line| line.text)),
            Format::NAMES.join(", ")
        ))),
    }
}
