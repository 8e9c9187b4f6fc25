//! Telling the format from the content.

use std::path::Path;

use super::fault::{Fault, quoted};
use super::outline::Outline;
use super::packing::{bpplib, conflicts, cutting_stock, setups};
use super::{
    Format, ReadOptions, briant, csv, fcnf, foodmart, guo, henn, mainz, native, or_library, silva,
};

/// How strongly a text looks like a format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// Its first lines are laid out as the format's are, but the rest is not what they announce.
    Opening,
    /// It has as many numbers as its counts announce.
    Counts,
    /// Its lines are laid out as the format's are. That holds for a file that is cut off, too.
    Layout,
    /// It opens as no other format does.
    Signature,
}

impl Evidence {
    pub fn of(layout: bool, counts: bool) -> Option<Self> {
        layout.then_some(Self::Layout).or(counts.then_some(Self::Counts))
    }
}

/// The one format that the text is in, among those that hold the problem if one is named.
pub(super) fn detect(name: &Path, text: &str, options: &ReadOptions) -> Result<Format, Fault> {
    let outline = Outline::of(text);
    let with_evidence = |&format| Some((format, evidence(format, &outline)?));
    let candidates = Vec::from_iter(Format::ALL.iter().filter_map(with_evidence));
    let strongest = candidates.iter().map(|candidate| candidate.1).max();
    // Line breaks are only a hint, so they do not rule out a format that reads the whole text.
    let remains = |&(format, evidence): &(Format, Evidence)| {
        Some(evidence) == strongest
            || (strongest == Some(Evidence::Layout) && format.read(name, text, options).is_ok())
    };
    let mut found = Vec::from_iter(candidates.into_iter().filter(remains).map(|entry| entry.0));
    if let Some(problem) = options.problem
        && found.iter().any(|format| format.holds(problem))
    {
        found.retain(|format| format.holds(problem));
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
        [] if csv::has_header(text) => Ok(Format::Csv),
        [] => Err(Fault::in_file(format!(
            "the content, which starts with {}, is cut off or in none of the known formats ({}); \
             name one with --format to see where the file departs from it",
            quoted(outline.opening.first().map_or("", |line| line.text)),
            Format::NAMES.join(", ")
        ))),
    }
}

fn evidence(format: Format, outline: &Outline) -> Option<Evidence> {
    match format {
        Format::Mainz => mainz::evidence(outline),
        Format::OrLibrary => or_library::evidence(outline),
        Format::Fcnf => fcnf::evidence(outline),
        Format::Silva => silva::evidence(outline),
        Format::Guo => guo::evidence(outline),
        Format::Foodmart => foodmart::evidence(outline),
        Format::Briant => briant::evidence(outline),
        Format::Henn => henn::evidence(outline),
        Format::Bpplib => bpplib::evidence(outline),
        Format::CuttingStock => cutting_stock::evidence(outline),
        Format::Conflicts => conflicts::evidence(outline),
        Format::Setups => setups::evidence(outline),
        Format::Json => native::evidence(outline),
        // The last resort of `detect`: the comments of another format may hold anything.
        Format::Csv => None,
    }
}
