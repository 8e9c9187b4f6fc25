//! The search for the header row and the delimiter.

use std::cmp::Reverse;

use super::columns::Heading;
use super::records::{Record, records};
use crate::read::lines::Lines;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header is among the first so many rows that are not empty.
const MAX_TITLE_ROWS: usize = 20;
/// It also lies within so many bytes.
const MAX_TITLE_BYTES: usize = 1 << 16;
/// Only so many columns count in the search for it.
const MAX_SEARCHED_COLUMNS: usize = 256;

pub(in crate::read) fn has_header(text: &str) -> bool {
    find_header(text).is_some()
}

/// The delimiter with which a row names the most columns, and the line of the first such row.
pub(super) fn find_header(text: &str) -> Option<(u8, usize)> {
    let end = (0..=MAX_TITLE_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end))?;
    let opening = &text[..end];
    let delimiters = declared_delimiter(opening).map_or(DELIMITERS.to_vec(), |own| vec![own]);
    let rows = delimiters.into_iter().flat_map(|delimiter| {
        let rows = records(opening, delimiter).take(MAX_TITLE_ROWS).flatten();
        rows.map(move |row| (likeness_to_header(&row), delimiter, row))
    });
    let rows = rows.filter(|(likeness, ..)| *likeness >= 2);
    let (_, delimiter, row) =
        rows.min_by_key(|(likeness, _, row)| (Reverse(*likeness), row.line))?;
    Some((delimiter, row.line))
}

/// Two points for each column that is named, and one for each that is misspelt.
fn likeness_to_header(row: &Record) -> usize {
    let may_be_name =
        |cell: &&str| cell.starts_with(|first: char| !first.is_ascii_digit()) && cell.len() <= 60;
    // With the wrong delimiter, a whole row is one cell.
    let is_one_cell = |cell: &&str| !cell.bytes().any(|byte| DELIMITERS.contains(&byte));
    let points = |heading: Heading| match heading.column {
        Some(_) => 2,
        None => heading.misspells_any().into(),
    };
    let cells = row.cells().take(MAX_SEARCHED_COLUMNS).filter(may_be_name).filter(is_one_cell);
    cells.map(Heading::new).map(points).sum()
}

/// The delimiter of a first line such as `sep=;`.
fn declared_delimiter(text: &str) -> Option<u8> {
    let first = Lines::new(text).next()?.text.trim_matches('"').to_ascii_lowercase();
    // A tab has been trimmed off.
    let delimiter = first.strip_prefix("sep=")?.bytes().next().unwrap_or(b'\t');
    delimiter.is_ascii().then_some(delimiter)
}
