//! The table of an instance, whose columns are found by their roles.

use std::path::{Path, PathBuf};

use super::header::{DELIMITERS, find_header};
use super::roles::{Heading, Role};
use super::rows::Row;
use super::sheet::Sheet;
use crate::text::{Fault, has_final_line_end};

/// Only so many columns count in the search for the header.
const MAX_SEARCHED_COLUMNS: usize = 256;

pub struct Table {
    /// The file, unless it is the instance's own.
    companion: Option<PathBuf>,
    pub headings: Vec<Heading>,
    pub sheet: Sheet,
}

impl Table {
    pub fn parse(text: &str, companion: Option<&Path>) -> Result<Self, Fault> {
        let Some(sheet) = Sheet::find_ragged(text, likeness_to_header)? else {
            let cause =
                "found no header: a row must name the columns, such as `order,sku,aisle,cell`";
            return Err(Fault::in_file(cause));
        };
        let Some((last, others)) = sheet.rows.split_last() else {
            return Err(Fault::at(sheet.header.line, "there are no rows below the header"));
        };
        // A delimiter at the end of every row is harmless. In only some, it may have split a cell.
        let (named, width) = (sheet.header.width(), last.width());
        let are_alike = others.iter().all(|row| row.width() == width);
        sheet.refuse_width(|row| {
            row.cells().skip(named).any(|cell| !are_alike || !cell.is_empty())
        })?;
        if !has_final_line_end(text) {
            refuse_cut_row(last, others, named)?;
        }
        refuse_totals(last)?;
        let headings = sheet.header.cells().map(Heading::new).collect();
        Ok(Self { companion: companion.map(Path::to_owned), headings, sheet })
    }

    pub fn rows(&self) -> &[Row] {
        &self.sheet.rows
    }

    pub fn has(&self, column: Role) -> bool {
        self.headings.iter().any(|heading| heading.column == Some(column))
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

pub fn has_header(text: &str) -> bool {
    find_header(text, likeness_to_header).is_some()
}

/// Two points for each column that is named, and one for each that is misspelt.
fn likeness_to_header(row: &Row) -> Option<usize> {
    let may_be_name =
        |cell: &&str| cell.starts_with(|first: char| !first.is_ascii_digit()) && cell.len() <= 60;
    // With the wrong delimiter, a whole row is one cell.
    let is_one_cell = |cell: &&str| !cell.bytes().any(|byte| DELIMITERS.contains(&byte));
    let points = |heading: Heading| match heading.column {
        Some(_) => 2,
        None => heading.misspells_any().into(),
    };
    let cells = row.cells().take(MAX_SEARCHED_COLUMNS).filter(may_be_name).filter(is_one_cell);
    Some(cells.map(Heading::new).map(points).sum()).filter(|&points| points >= 2)
}

/// Rows may leave out their empty last cells. If only an unfinished last line does, it is cut off.
fn refuse_cut_row(last: &Row, others: &[Row], named: usize) -> Result<(), Fault> {
    let found = last.width();
    if found >= named || others.iter().any(|row| row.width() < named) {
        return Ok(());
    }
    let cause = format!(
        "the file seems cut off: it ends after {found} of this row's {named} cells. If the others \
         are empty, end the row with a line break"
    );
    Err(Fault::at(last.line, cause))
}

/// A last row that sums up the others would pass for one more item.
fn refuse_totals(last: &Row) -> Result<(), Fault> {
    let label = last.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
    let is_label = |known: &&str| label.trim_end_matches(':').eq_ignore_ascii_case(known);
    if ["total", "totals", "grand total", "sum"].iter().any(is_label) {
        let cause =
            format!("the row `{label}` seems to sum up the others: remove it, or rename it");
        return Err(Fault::at(last.line, cause));
    }
    Ok(())
}
