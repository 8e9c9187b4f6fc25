//! From a text to its header and the records below it.

use std::cmp::Reverse;

use csv::{ReaderBuilder, StringRecord};

use super::columns::Heading;
use crate::read::fault::Fault;
use crate::read::lines::Lines;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header is among the first so many rows that are not empty.
const MAX_TITLE_ROWS: usize = 20;
/// It also lies within so many bytes.
const MAX_TITLE_BYTES: usize = 1 << 16;
/// Only so many columns count in the search for it.
const MAX_SEARCHED_COLUMNS: usize = 256;

/// A row with a cell that is not empty.
pub(super) struct Record {
    /// The line on which it starts, from 1.
    pub line: usize,
    cells: StringRecord,
}

impl Record {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The text of a cell, without the spaces around it. Beyond the row's end it is empty.
    pub fn cell(&self, position: usize) -> &str {
        let text = self.cells.get(position).unwrap_or_default().trim();
        // The parser keeps quotes after a space, and those of `="007"`, which guards leading zeros.
        let inner = text.strip_prefix("=\"").or(text.strip_prefix('"'));
        let inner = inner.and_then(|inner| inner.strip_suffix('"'));
        inner.filter(|inner| !inner.contains('"')).map_or(text, str::trim)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|position| self.cell(position))
    }
}

pub(super) struct Records {
    pub delimiter: u8,
    pub header: Record,
    pub rows: Vec<Record>,
}

pub(in crate::read) fn has_header(text: &str) -> bool {
    find_header(text).is_some()
}

pub(super) fn split(text: &str) -> Result<Records, Fault> {
    let (delimiter, header) = find_header(text).ok_or_else(|| {
        Fault::in_file(
            "found no header: a row must name the columns, such as `order,sku,aisle,cell`",
        )
    })?;
    let mut rows = records(text, delimiter).collect::<Result<Vec<_>, _>>()?;
    // Exports that are joined or paged repeat the header.
    rows.retain(|row| row.line > header.line && !row.cells().eq(header.cells()));
    let Some(first) = rows.first() else {
        return Err(Fault::at(header.line, "there are no rows below the header"));
    };

    // A delimiter at the end of every row is harmless. In only some, it may have split a cell.
    let are_alike = rows.iter().all(|row| row.width() == first.width());
    let overflows =
        |row: &&Record| row.cells().skip(header.width()).any(|cell| !are_alike || !cell.is_empty());
    if let Some(row) = rows.iter().find(overflows) {
        let (found, named, delimiter) = (row.width(), header.width(), char::from(delimiter));
        return Err(Fault::at(
            row.line,
            format!(
                "the row has {found} cells, and the header {named}: a cell that holds {delimiter:?} \
                 needs double quotes around it"
            ),
        ));
    }
    refuse_totals(&rows[rows.len() - 1])?;
    Ok(Records { delimiter, header, rows })
}

/// A last row that sums up the others would pass for one more item.
fn refuse_totals(last: &Record) -> Result<(), Fault> {
    let label = last.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
    let is_label = |known: &&str| label.trim_end_matches(':').eq_ignore_ascii_case(known);
    if ["total", "totals", "grand total", "sum"].iter().any(is_label) {
        let cause =
            format!("the row `{label}` seems to sum up the others: remove it, or rename it");
        return Err(Fault::at(last.line, cause));
    }
    Ok(())
}

/// The first of the rows that name the most columns, and the delimiter with which it does.
fn find_header(text: &str) -> Option<(u8, Record)> {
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
    Some((delimiter, row))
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

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Record, Fault>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut line) = (builder.from_reader(text.as_bytes()), 1);
    let mut last_start = 0;
    let next = move || {
        let (mut cells, before) = (StringRecord::new(), reader.position().byte() as usize);
        match reader.read_record(&mut cells) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(error) => return Some(Err(Fault::at(line, format!("this is not CSV: {error}")))),
        }
        // The parser counts only line feeds, and takes empty lines as part of the next record.
        let end = reader.position().byte() as usize;
        let written = text[before..end].trim_start_matches(['\r', '\n']);
        let passed = &text[last_start..end - written.len()];
        line += passed.matches(['\r', '\n']).count() - passed.matches("\r\n").count();
        last_start += passed.len();
        Some(check_quotes(&cells, written, line).map(|()| Record { line, cells }))
    };
    let is_empty = |record: &Record| record.cells().all(str::is_empty);
    std::iter::from_fn(next).filter(move |record| !record.as_ref().is_ok_and(is_empty))
}

/// The parser lets a quote that is not closed swallow the rows below it.
fn check_quotes(cells: &StringRecord, written: &str, line: usize) -> Result<(), Fault> {
    let is_closed = |cell: &str| written.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    if cells.iter().filter(|cell| cell.contains(['\r', '\n'])).all(is_closed) {
        return Ok(());
    }
    Err(Fault::at(line, "a double quote opens a cell in this row, and is not closed"))
}
