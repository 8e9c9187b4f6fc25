//! From a text to its header and the rows below it.

use std::cmp::Reverse;

use csv::{ReaderBuilder, StringRecord};

use super::LineFault;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header is among the first so many rows that are not empty.
const MAX_TITLE_ROWS: usize = 20;

/// A row with a cell that is not empty.
#[derive(Clone, Debug)]
pub struct Row {
    /// The line on which it starts, from 1.
    pub line: usize,
    pub(super) cells: StringRecord,
}

impl Row {
    /// Its cells, without the spaces around them.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    /// Whether some cell is this name, in any case.
    pub fn names(&self, name: &str) -> bool {
        self.cells().any(|cell| cell.eq_ignore_ascii_case(name))
    }

    pub fn fault(&self, cause: impl Into<String>) -> LineFault {
        LineFault { line: self.line, cause: cause.into() }
    }
}

/// A table whose rows are all as wide as its header.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub header: Row,
    pub rows: Vec<Row>,
    pub(super) delimiter: u8,
}

impl Sheet {
    /// The table below the first row that is most like a header, under any delimiter. `None` if no
    /// row has any likeness.
    pub fn find(
        text: &str,
        likeness: impl Fn(&Row) -> Option<usize>,
    ) -> Result<Option<Self>, LineFault> {
        let openings = DELIMITERS.into_iter().flat_map(|delimiter| {
            rows(text, delimiter).take(MAX_TITLE_ROWS).flatten().map(move |row| (delimiter, row))
        });
        let headers =
            openings.filter_map(|(delimiter, row)| Some((likeness(&row)?, delimiter, row)));
        let best = headers.min_by_key(|(likeness, _, row)| (Reverse(*likeness), row.line));
        best.map(|(_, delimiter, header)| Self::below(header, text, delimiter)).transpose()
    }

    fn below(header: Row, text: &str, delimiter: u8) -> Result<Self, LineFault> {
        let mut rows = rows(text, delimiter).collect::<Result<Vec<_>, _>>()?;
        // Files that are joined repeat the header.
        rows.retain(|row| row.line > header.line && !row.cells().eq(header.cells()));
        if let Some(row) = rows.iter().find(|row| row.cells.len() != header.cells.len()) {
            let (found, named) = (row.cells.len(), header.cells.len());
            let mut cause = format!("the row has {found} cells, and the header {named}");
            if found > named {
                let delimiter = char::from(delimiter);
                cause +=
                    &format!(": a cell that holds {delimiter:?} needs double quotes around it");
            }
            return Err(row.fault(cause));
        }
        Ok(Self { header, rows, delimiter })
    }

    /// The names in the header. A column with neither a name nor a value does not count.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let has_value = |at: usize| self.rows.iter().any(|row| !row.cells[at].trim().is_empty());
        let names = self.header.cells().enumerate();
        names.filter(move |&(at, name)| !name.is_empty() || has_value(at)).map(|(_, name)| name)
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row, LineFault>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut line, mut last_start) = (builder.from_reader(text.as_bytes()), 1, 0);
    let next = move || {
        let (mut cells, before) = (StringRecord::new(), reader.position().byte() as usize);
        match reader.read_record(&mut cells) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(error) => {
                return Some(Err(LineFault { line, cause: format!("this is not CSV: {error}") }));
            }
        }
        // The parser counts only line feeds, and takes empty lines as part of the next record.
        let end = reader.position().byte() as usize;
        let written = text[before..end].trim_start_matches(['\r', '\n']);
        let passed = &text[last_start..end - written.len()];
        line += passed.matches(['\r', '\n']).count() - passed.matches("\r\n").count();
        last_start += passed.len();
        Some(with_closed_quotes(Row { line, cells }, written))
    };
    let is_empty = |row: &Row| row.cells().all(str::is_empty);
    std::iter::from_fn(next).filter(move |row| !row.as_ref().is_ok_and(is_empty))
}

/// The parser lets a quote that is not closed swallow the rows below it.
fn with_closed_quotes(row: Row, written: &str) -> Result<Row, LineFault> {
    let is_closed = |cell: &str| written.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    if row.cells.iter().filter(|cell| cell.contains(['\r', '\n'])).all(is_closed) {
        return Ok(row);
    }
    Err(row.fault("a double quote opens a cell in this row, and is not closed"))
}
