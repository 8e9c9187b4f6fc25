//! From a text to its rows.

use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

use crate::text::{Fault, MAX_ENTRIES, line_ends, too_many};

const MAX_ROW_BYTES: usize = 1 << 20;
/// What the parser reads ahead.
const BUFFER_BYTES: usize = 8 << 10;
/// No text has this character, so it can end a cell.
const CELL_END: char = '\0';

/// What is wrong with a line of a text.
#[derive(Debug, PartialEq, Eq)]
pub struct LineFault {
    /// From 1.
    pub line: usize,
    /// The cause.
    pub cause: String,
}

impl From<LineFault> for Fault {
    fn from(LineFault { line, cause }: LineFault) -> Self {
        Self::at(line, cause)
    }
}

/// A row with a cell that is not empty.
#[derive(Clone, Debug)]
pub struct Row {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// In one allocation, since a table may have millions of rows.
    cells: Box<str>,
}

impl Row {
    /// Its cells, without the spaces around them.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.split_terminator([CELL_END]).map(content)
    }

    /// Whether some cell is this name, in any case.
    pub fn names(&self, name: &str) -> bool {
        self.cells().any(|cell| cell.eq_ignore_ascii_case(name))
    }

    /// A fault of its line.
    pub fn fault(&self, cause: impl Into<String>) -> LineFault {
        LineFault { line: self.line, cause: cause.into() }
    }

    pub(crate) fn width(&self) -> usize {
        self.cells.matches(CELL_END).count()
    }

    /// A cell with any spaces around it. Beyond the row's end it is empty.
    pub(crate) fn written(&self, position: usize) -> &str {
        self.cells.split([CELL_END]).nth(position).unwrap_or_default()
    }

    pub(crate) fn cell(&self, position: usize) -> &str {
        content(self.written(position))
    }
}

/// The rows in turn. One beyond the limits, or with a quote that is not closed, is a fault, after
/// which there may be no more.
pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row, LineFault>> {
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
        if cells.iter().any(|cell| !content(cell).is_empty()) {
            let mut joined = String::with_capacity(cells.as_slice().len() + cells.len());
            for cell in &cells {
                joined.push_str(cell);
                joined.push(CELL_END);
            }
            return Ok(Some(Row { line, cells: joined.into() }));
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
