//! The texts and numbers in one column of a sheet.

use super::{LineFault, Row, Sheet};
use crate::Decimal;

#[derive(Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    position: usize,
    /// The decimal mark, if the cells show one and no other.
    decimal_mark: Option<char>,
}

impl Sheet {
    /// The column of a name, in any case, if there is one. Two are a fault.
    pub fn column(&self, name: &'static str) -> Result<Option<Column>, LineFault> {
        let mut named =
            self.header.cells().enumerate().filter(|(_, own)| own.eq_ignore_ascii_case(name));
        let Some((position, _)) = named.next() else { return Ok(None) };
        if named.next().is_some() {
            return Err(self.header.fault(format!("the header has the column {name} twice")));
        }
        let shows = |mark: char| {
            // Programs that put commas between cells write a decimal point.
            let is_usual = mark == '.' && self.delimiter == b',';
            let mut cells = self.rows.iter().map(|row| row.cells[position].trim());
            cells.any(|cell| cell.contains(mark) && (is_usual || !may_group_thousands(cell)))
        };
        let decimal_mark = match ['.', ','].map(shows) {
            [true, false] => Some('.'),
            [false, true] => Some(','),
            _ => None,
        };
        Ok(Some(Column { name, position, decimal_mark }))
    }
}

impl Column {
    /// The cell with any spaces around it, which an identifier may have.
    pub fn written(self, row: &Row) -> &str {
        &row.cells[self.position]
    }

    pub fn text(self, row: &Row) -> &str {
        self.written(row).trim()
    }

    /// The number in the cell, with a decimal point or a decimal comma. `None` if it is empty.
    pub fn number(self, row: &Row) -> Result<Option<Decimal>, LineFault> {
        let (cell, name) = (self.text(row), self.name);
        if cell.is_empty() {
            return Ok(None);
        }
        if may_group_thousands(cell) && self.decimal_mark.is_none_or(|mark| !cell.contains(mark)) {
            let whole = cell.replace(['.', ','], "");
            return Err(row.fault(format!(
                "column {name}: `{cell}` may be a decimal or a whole number: write {cell}0 or {whole}"
            )));
        }
        // The second try fails too, but quotes the cell as it is written.
        let number = cell.replace(',', ".").parse::<Decimal>().or_else(|_| cell.parse::<Decimal>());
        number.map(Some).map_err(|cause| row.fault(format!("column {name}: {cause}")))
    }
}

/// Whether a cell is like `1,234` or `1.234`.
fn may_group_thousands(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(['.', ',']).is_some_and(|(first, last)| {
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && last.len() == 3
            && first.bytes().chain(last.bytes()).all(|byte| byte.is_ascii_digit())
    })
}
