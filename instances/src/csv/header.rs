//! The search for the header row and the delimiter.

use std::cmp::Reverse;

use super::rows::{Row, rows};
use crate::text::TextLines;

pub const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header is among the first so many rows that are not empty.
const MAX_TITLE_ROWS: usize = 20;
/// It also lies within so many bytes.
const MAX_TITLE_BYTES: usize = 1 << 16;

/// The delimiter under which a row is most like a header, and the line of the first such row.
pub fn find_header(text: &str, likeness: impl Fn(&Row) -> Option<usize>) -> Option<(u8, usize)> {
    let end = (0..=MAX_TITLE_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end))?;
    let opening = &text[..end];
    let delimiters = declared_delimiter(opening).map_or(DELIMITERS.to_vec(), |own| vec![own]);
    let candidates = delimiters.into_iter().flat_map(|delimiter| {
        rows(opening, delimiter).take(MAX_TITLE_ROWS).flatten().map(move |row| (delimiter, row))
    });
    let scored = candidates.filter_map(|(own, row)| Some((likeness(&row)?, own, row.line)));
    let (_, delimiter, line) = scored.min_by_key(|&(score, _, line)| (Reverse(score), line))?;
    Some((delimiter, line))
}

/// The delimiter of a first line such as `sep=;`.
fn declared_delimiter(text: &str) -> Option<u8> {
    let first = TextLines::new(text).next()?.text.trim_matches('"').to_ascii_lowercase();
    // A tab has been trimmed off.
    let delimiter = first.strip_prefix("sep=")?.bytes().next().unwrap_or(b'\t');
    delimiter.is_ascii().then_some(delimiter)
}
