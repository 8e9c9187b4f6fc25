//! The value of a cell, and facts that several cells state.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::number;
use super::records::Record;
use super::table::Found;
use crate::read::fault::{Fault, quoted};
use crate::read::limits::{MAX_ID_BYTES, MAX_QUANTITY};
use crate::read::lines::Field;
use crate::{Decimal, Id};

/// Longer numbers stay text, since many readers of JSON would round them.
const MAX_ID_DIGITS: usize = 15;

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub column: Found<'a>,
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Cell<'a> {
    /// The cell of a column that may be left out, unless it is empty.
    pub fn filled(column: Option<Found<'a>>, row: &'a Record) -> Option<Self> {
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

    pub fn non_negative(self) -> Result<Decimal, Fault> {
        self.number(|field| field.non_negative())
    }

    pub fn up_to(self, most: Decimal) -> Result<Decimal, Fault> {
        let accepts = |number| (0.into()..=most).contains(&number);
        self.number(|field| field.decimal(format_args!("a number from 0 to {most}"), accepts))
    }

    pub fn whole<T>(self, range: RangeInclusive<T>) -> Result<T, Fault>
    where
        T: TryFrom<u64> + PartialOrd + Display,
    {
        self.number(|field| field.whole(range))
    }

    fn number<T>(self, read: impl FnOnce(Field) -> Result<T, Fault>) -> Result<T, Fault> {
        let key = self.column.heading;
        let text = number::plain(self.text, self.column.decimal_mark).map_err(|mut readings| {
            readings.sort_by_key(String::len);
            let ([whole, fraction], text) = (readings, self.text);
            self.fault(format!(
                "{key}: `{text}` is ambiguous: write {whole} for the whole number, or {text}0 for \
                 the decimal {fraction}"
            ))
        })?;
        read(Field { line: self.line, key, text: &text }).map_err(|f| self.column.table.own(f))
    }
}

/// The quantity of a row, which is 1 without the column.
pub(super) fn quantity(column: Option<Found>, row: &Record) -> Result<i64, Fault> {
    column.map_or(Ok(1), |column| column.of(row).whole(1..=MAX_QUANTITY))
}

/// A value that any number of cells may state, provided that they agree.
#[derive(Clone, Copy)]
pub(super) struct Fact<'a, T>(Option<(T, Cell<'a>)>);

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
pub(super) fn named(id: &Id) -> String {
    quoted(&id.to_string())
}
