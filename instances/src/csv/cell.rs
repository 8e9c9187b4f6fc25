//! The columns of an instance's table, the values of their cells, and facts that several state.

use std::collections::HashSet;
use std::fmt::Display;

use super::number;
use super::roles::Role;
use super::rows::Row;
use super::table::Table;
use crate::Id;
use crate::text::{Fault, Field, MAX_ID_BYTES, MAX_QUANTITY, Number, quoted, too_many};

/// Longer numbers stay text, since many readers of JSON would round them.
const MAX_ID_DIGITS: usize = 15;

impl Table {
    /// A column that may be left out, but not misspelt or given twice.
    pub fn optional(&self, column: Role) -> Result<Option<TableColumn<'_>>, Fault> {
        let headings = self.headings.iter().enumerate();
        let mut found = Vec::from_iter(headings.filter(|(_, own)| own.column == Some(column)));
        // Beside `sku`, an `item` or a `product` is a description.
        if column == Role::Sku && found.iter().any(|(_, own)| own.has_main_name()) {
            found.retain(|(_, own)| own.has_main_name());
        }
        match found[..] {
            [(position, heading)] => {
                let decimal_mark = self.sheet.decimal_mark(position);
                Ok(Some(TableColumn {
                    table: self,
                    heading: &heading.written,
                    decimal_mark,
                    position,
                }))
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

    pub fn required(&self, column: Role) -> Result<TableColumn<'_>, Fault> {
        self.optional(column)?.ok_or_else(|| {
            let synonyms = match &column.names()[1..] {
                [] => String::new(),
                names => format!("; it may also be called {}", names.join(", ")),
            };
            self.header_fault(format!("the header lacks {}{synonyms}", column.described()))
        })
    }
}

/// A column that a table has.
#[derive(Clone, Copy)]
pub struct TableColumn<'a> {
    pub table: &'a Table,
    pub heading: &'a str,
    pub decimal_mark: Option<char>,
    position: usize,
}

impl<'a> TableColumn<'a> {
    pub fn of(self, row: &'a Row) -> Cell<'a> {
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

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub column: TableColumn<'a>,
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Cell<'a> {
    /// The cell of a column that may be left out, unless it is empty.
    pub fn filled(column: Option<TableColumn<'a>>, row: &'a Row) -> Option<Self> {
        column.map(|column| column.of(row)).filter(|cell| !cell.text.is_empty())
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        self.column.table.own(Fault::at(self.line, cause))
    }

    pub fn must_be(self, wanted: impl Display) -> Fault {
        let field = Field { line: self.line, key: self.column.heading, text: self.text };
        self.column.table.own(field.must_be(wanted))
    }

    /// The cell as an identifier, which is a number only if it prints as it was written.
    pub fn id(self) -> Result<Id, Fault> {
        if self.text.is_empty() {
            return Err(self.must_be("an identifier"));
        }
        if self.text.len() > MAX_ID_BYTES {
            return Err(self.must_be(format_args!("at most {MAX_ID_BYTES} bytes long")));
        }
        if self.text.contains("E+") && self.text.replace(',', ".").parse::<f64>().is_ok() {
            return Err(self.fault(format!(
                "{}: {} is a long number that a spreadsheet has rounded; format the column as text",
                self.column.heading,
                quoted(self.text)
            )));
        }
        Ok(match self.text.parse::<u64>() {
            Ok(number) if self.text.len() <= MAX_ID_DIGITS && number.to_string() == self.text => {
                Id::Number(number)
            }
            _ => Id::Text(self.text.to_owned()),
        })
    }
}

impl Number for Cell<'_> {
    fn number<T>(self, read: impl FnOnce(Field) -> Result<T, Fault>) -> Result<T, Fault> {
        let key = self.column.heading;
        let text =
            number::plain(self.text, self.column.decimal_mark).map_err(|[whole, fraction]| {
                let text = self.text;
                self.fault(format!(
                "{key}: `{text}` is ambiguous: write {whole} for the whole number, or {text}0 for \
                 the decimal {fraction}"
            ))
            })?;
        read(Field { line: self.line, key, text: &text }).map_err(|f| self.column.table.own(f))
    }
}

/// The quantity of a row, which is 1 without the column.
pub fn quantity_of(column: Option<TableColumn>, row: &Row) -> Result<i64, Fault> {
    column.map_or(Ok(1), |column| column.of(row).whole(1..=MAX_QUANTITY))
}

/// A value that any number of cells may state, provided that they agree.
#[derive(Clone, Copy)]
pub struct Fact<'a, T>(Option<(T, Cell<'a>)>);

impl<T> Default for Fact<'_, T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'a, T: Copy + PartialEq> Fact<'a, T> {
    /// Takes what the cell states. `conflict` says what is wrong if another stated otherwise.
    pub fn state(&mut self, value: T, cell: Cell<'a>, conflict: impl Display) -> Result<(), Fault> {
        let (first, source) = *self.0.get_or_insert((value, cell));
        if first != value {
            let earlier = source.column.table.line_seen_from(source.line, cell.column.table);
            return Err(cell.fault(format!("{conflict}: this line differs from {earlier}")));
        }
        Ok(())
    }

    pub fn value(&self) -> Option<T> {
        self.0.map(|(value, _)| value)
    }
}

/// An identifier in backticks, for a message.
pub fn quoted_id(id: &Id) -> String {
    quoted(&id.to_string())
}
