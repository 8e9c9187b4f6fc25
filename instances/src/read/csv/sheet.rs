//! The header of a text and the rows below it, which must fit it.

use super::header::find_header;
use super::records::{Record, records};
use crate::read::fault::Fault;
use crate::read::limits::too_many;
use crate::read::lines::has_final_line_end;

/// The width of a spreadsheet.
const MAX_COLUMNS: usize = 16_384;

pub(super) struct Sheet {
    pub delimiter: u8,
    pub header: Record,
    pub rows: Vec<Record>,
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let no_header = || {
            Fault::in_file(
                "found no header: a row must name the columns, such as `order,sku,aisle,cell`",
            )
        };
        let (delimiter, line) = find_header(text).ok_or_else(no_header)?;
        let is_title = |row: &Result<Record, _>| row.as_ref().is_ok_and(|row| row.line < line);
        let mut records = records(text, delimiter).skip_while(is_title);
        let header = records.next().ok_or_else(no_header)??;
        if header.width() > MAX_COLUMNS {
            return Err(Fault::at(line, too_many("columns", MAX_COLUMNS)));
        }
        let mut rows = records.collect::<Result<Vec<_>, _>>()?;
        // Exports that are joined or paged repeat the header.
        rows.retain(|row| !row.has_cells_of(&header));
        let Some((last, others)) = rows.split_last() else {
            return Err(Fault::at(line, "there are no rows below the header"));
        };
        refuse_long_rows(&rows, header.width(), delimiter)?;
        if !has_final_line_end(text) {
            refuse_cut_row(last, others, header.width())?;
        }
        refuse_totals(last)?;
        Ok(Self { delimiter, header, rows })
    }
}

/// A delimiter at the end of every row is harmless. In only some, it may have split a cell.
fn refuse_long_rows(rows: &[Record], named: usize, delimiter: u8) -> Result<(), Fault> {
    let first = rows[0].width();
    let are_alike = rows.iter().all(|row| row.width() == first);
    let overflows =
        |row: &&Record| row.cells().skip(named).any(|cell| !are_alike || !cell.is_empty());
    rows.iter().find(overflows).map_or(Ok(()), |row| {
        let (found, delimiter) = (row.width(), char::from(delimiter));
        Err(Fault::at(
            row.line,
            format!(
                "the row has {found} cells, and the header {named}: a cell that holds {delimiter:?} \
                 needs double quotes around it"
            ),
        ))
    })
}

/// Rows may leave out their empty last cells. If only an unfinished last line does, it is cut off.
fn refuse_cut_row(last: &Record, others: &[Record], named: usize) -> Result<(), Fault> {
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
