//! From a text to its records.

use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

use crate::read::fault::Fault;
use crate::read::limits::{MAX_ENTRIES, too_many};
use crate::read::lines::line_ends;

const MAX_ROW_BYTES: usize = 1 << 20;
/// What the parser reads ahead.
const BUFFER_BYTES: usize = 8 << 10;
/// No text has this character, so it can end a cell.
const CELL_END: char = '\0';

/// A row with a cell that is not empty.
pub(super) struct Record {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// In one allocation, since a table may have millions of records.
    cells: Box<str>,
}

impl Record {
    pub fn width(&self) -> usize {
        self.cells().count()
    }

    /// The text of a cell, without the spaces around it. Beyond the row's end it is empty.
    pub fn cell(&self, position: usize) -> &str {
        self.cells().nth(position).unwrap_or_default()
    }

    pub fn has_cells_of(&self, other: &Self) -> bool {
        self.cells == other.cells
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.split_terminator([CELL_END])
    }
}

/// The records in turn. After a fault there may be no more.
pub(super) fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Record, Fault>> {
    let mut joined = String::new();
    let record = move |line, cells: &StringRecord| {
        joined.clear();
        for cell in cells {
            joined.push_str(content(cell));
            joined.push(CELL_END);
        }
        (joined.len() > cells.len()).then(|| Record { line, cells: joined.as_str().into() })
    };
    csv_rows(text, delimiter, record)
        .map(|row| row.map_err(|fault| Fault::at(fault.line, fault.cause)))
}

/// What is wrong with a line of a text.
#[derive(Debug, PartialEq, Eq)]
pub struct LineFault {
    /// From 1.
    pub line: usize,
    /// The cause.
    pub cause: String,
}

/// What `make` makes of each row that is not empty, given the line on which it starts. Rows beyond
/// the limits, and quotes that are not closed, are faults, after which there may be no more.
pub fn csv_rows<T>(
    text: &str,
    delimiter: u8,
    mut make: impl FnMut(usize, &StringRecord) -> Option<T>,
) -> impl Iterator<Item = Result<T, LineFault>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).buffer_capacity(BUFFER_BYTES);
    let mut reader = builder.from_reader(text.as_bytes().take(0));
    let mut cells = StringRecord::new();
    let (mut line, mut last_start, mut rows) = (1, 0, 0);
    let mut next = move || loop {
        let before = reader.position().byte() as usize;
        // The parser takes several times the memory of a row, so it never sees all of a long one.
        reader.get_mut().set_limit((MAX_ROW_BYTES + BUFFER_BYTES) as u64);
        let outcome = reader.read_record(&mut cells);
        let end = reader.position().byte() as usize;
        // It counts only line feeds, and takes empty lines as part of the next record.
        let empty = text[before..].bytes().take(end - before).take_while(|b| b"\r\n".contains(b));
        let start = before + empty.count();
        line += line_ends(&text[last_start..start]);
        (last_start, rows) = (start, rows + 1);
        let fault = |cause: &str| LineFault { line, cause: cause.to_owned() };
        if end - before > MAX_ROW_BYTES {
            let cause = "this row, with the empty lines before it, is longer than the limit of \
                         1 MiB: is a double quote not closed?";
            return Err(fault(cause));
        }
        if !outcome.map_err(|error| fault(&format!("this is not CSV: {error}")))? {
            return Ok(None);
        }
        if rows > MAX_ENTRIES {
            return Err(fault(&too_many("rows", MAX_ENTRIES)));
        }
        check_quotes(&text[start..end], delimiter).map_err(fault)?;
        if !cells.as_slice().is_empty()
            && let Some(row) = make(line, &cells)
        {
            return Ok(Some(row));
        }
    };
    std::iter::from_fn(move || next().transpose())
}

/// The parser keeps quotes after a space, and those of `="007"`, which guards leading zeros.
fn content(cell: &str) -> &str {
    let text = cell.trim();
    let inner = text.strip_prefix("=\"").or(text.strip_prefix('"'));
    let inner = inner.and_then(|inner| inner.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).map_or(text, str::trim)
}

/// The parser lets a quote that is not closed swallow the rows below it, up to any further quote.
fn check_quotes(row: &str, delimiter: u8) -> Result<(), &'static str> {
    const NOT_CLOSED: &str = "a double quote opens a cell in this row, and is not closed";
    if !row.contains('"') {
        return Ok(());
    }
    let delimiter = char::from(delimiter);
    let mut rest = row;
    while !rest.is_empty() {
        let mut spans_lines = false;
        // A doubled quote reads as one that closes and one that opens.
        while let Some(quoted) = rest.strip_prefix('"') {
            let (inner, after) = quoted.split_once('"').ok_or(NOT_CLOSED)?;
            (spans_lines, rest) = (spans_lines || inner.contains(['\r', '\n']), after);
        }
        let (unquoted, after) = rest.split_once(delimiter).unwrap_or((rest, ""));
        if spans_lines && !unquoted.trim().is_empty() {
            return Err(NOT_CLOSED);
        }
        let unquoted = unquoted.trim_start();
        let late = unquoted.strip_prefix("=\"").or(unquoted.strip_prefix('"'));
        if late.is_some_and(|quoted| !quoted.contains('"')) {
            return Err("a double quote opens a cell in this row, and is not closed; a cell that \
                        holds a delimiter or a line break may have nothing before its quote");
        }
        rest = after;
    }
    Ok(())
}
