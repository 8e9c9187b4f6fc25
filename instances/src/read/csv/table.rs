//! A CSV file whose columns are found by name.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::cell::Cell;
use super::columns::{Column, Heading};
use super::number::decimal_mark;
use super::records::Record;
use super::sheet::Sheet;
use crate::read::fault::{Fault, quoted};
use crate::read::limits::too_many;

pub(super) struct Table {
    /// The file, unless it is the instance's own.
    companion: Option<PathBuf>,
    headings: Vec<Heading>,
    sheet: Sheet,
}

/// A column that a table has.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub table: &'a Table,
    pub heading: &'a str,
    pub decimal_mark: Option<char>,
    position: usize,
}

impl<'a> Found<'a> {
    pub fn of(self, row: &'a Record) -> Cell<'a> {
        Cell { column: self, line: row.line, text: row.cell(self.position) }
    }

    /// Refuses more than `most` different identifiers, before anything is built for them.
    pub fn limit(self, what: &str, most: usize) -> Result<Self, Fault> {
        let (rows, mut seen) = (self.table.rows(), HashSet::new());
        for row in rows.iter().take_while(|_| rows.len() > most) {
            if seen.insert(row.cell(self.position)) && seen.len() > most {
                return Err(self.of(row).fault(too_many(what, most)));
            }
        }
        Ok(self)
    }
}

impl Table {
    pub fn parse(text: &str, companion: Option<&Path>) -> Result<Self, Fault> {
        let sheet = Sheet::parse(text)?;
        let headings = sheet.header.cells().map(Heading::new).collect();
        Ok(Self { companion: companion.map(Path::to_owned), headings, sheet })
    }

    pub fn rows(&self) -> &[Record] {
        &self.sheet.rows
    }

    pub fn has(&self, column: Column) -> bool {
        self.headings.iter().any(|heading| heading.column == Some(column))
    }

    /// A column that may be left out, but not misspelt or given twice.
    pub fn optional(&self, column: Column) -> Result<Option<Found<'_>>, Fault> {
        let headings = self.headings.iter().enumerate();
        let mut found = Vec::from_iter(headings.filter(|(_, own)| own.column == Some(column)));
        // Beside `sku`, an `item` or a `product` is a description.
        if column == Column::Sku && found.iter().any(|(_, own)| own.has_main_name()) {
            found.retain(|(_, own)| own.has_main_name());
        }
        match found[..] {
            [(position, heading)] => {
                let cells = self.rows().iter().map(|row| row.cell(position));
                let decimal_mark = decimal_mark(cells, self.sheet.delimiter);
                Ok(Some(Found { table: self, heading: &heading.written, decimal_mark, position }))
            }
            [(_, first), (_, second), ..] => Err(self.header_fault(format!(
                "the columns {} and {} both mean {}: rename one of them",
                quoted(&first.written),
                quoted(&second.written),
                column.described()
            ))),
            [] => match self.headings.iter().find(|heading| heading.is_near(column)) {
                Some(near) => Err(self.header_fault(format!(
                    "unknown column {}: did you mean {}? If not, rename or remove it",
                    quoted(&near.written),
                    column.described()
                ))),
                None => Ok(None),
            },
        }
    }

    pub fn required(&self, column: Column) -> Result<Found<'_>, Fault> {
        self.optional(column)?.ok_or_else(|| {
            let synonyms = match &column.names()[1..] {
                [] => String::new(),
                names => format!("; it may also be called {}", names.join(", ")),
            };
            self.header_fault(format!("the header lacks {}{synonyms}", column.described()))
        })
    }

    pub fn header_fault(&self, cause: impl Into<String>) -> Fault {
        self.own(Fault::at(self.sheet.header.line, cause))
    }

    /// The fault as one of this file.
    pub fn own(&self, fault: Fault) -> Fault {
        match &self.companion {
            Some(path) => fault.of_companion(path),
            None => fault,
        }
    }

    /// One of its lines, for a fault that is reported in the table `from`.
    pub fn line_seen_from(&self, line: usize, from: &Self) -> String {
        match &self.companion {
            Some(path) if from.companion.is_none() => format!("line {line} of {}", path.display()),
            _ => format!("line {line}"),
        }
    }
}
