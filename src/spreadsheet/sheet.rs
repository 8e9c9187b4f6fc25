//! From a text to its header and the rows below it.

use std::cmp::Reverse;

use csv::StringRecord;
use pickproof_instances::read::csv_rows;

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
    csv_rows(text, delimiter, |line, cells| {
        Some(Row { line, cells: cells.clone() }).filter(|row| !row.cells().all(str::is_empty))
    })
}
