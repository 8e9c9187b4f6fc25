//! The rows of a manifest.

use pickproof_instances::Decimal;
use pickproof_instances::csv::{Column, LineFault, Row, Sheet};
use serde::{Deserialize, Serialize};

use crate::Report;

const COLUMNS: [&str; 6] = ["instance", "options", "lower", "upper", "seconds", "source"];

/// One row of a manifest.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    /// Relative to the manifest.
    pub instance: String,
    /// Flags for `solve`.
    pub options: Vec<String>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// The source's time, on its own hardware.
    pub seconds: Option<Decimal>,
    pub source: String,
}

impl Entry {
    /// The rows of a manifest's text.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, LineFault> {
        let sheet = Sheet::find(text, likeness_to_header)?.ok_or_else(|| LineFault {
            line: 1,
            cause: format!(
                "the header is missing: a row must name columns of {}",
                COLUMNS.join(",")
            ),
        })?;
        // A misspelt bound column would silently switch off the search for contradictions.
        let is_known = |name: &str| COLUMNS.iter().any(|known| known.eq_ignore_ascii_case(name));
        if let Some(name) = sheet.names().find(|name| !is_known(name)) {
            return Err(sheet.header.fault(format!(
                "the header has the column `{name}`, which is none of {}",
                COLUMNS.join(",")
            )));
        }
        if !sheet.header.names("instance") {
            return Err(sheet.header.fault("the header lacks the column instance"));
        }
        let mut columns = [None; COLUMNS.len()];
        for (column, name) in columns.iter_mut().zip(COLUMNS) {
            *column = sheet.column(name)?;
        }
        sheet.rows.iter().map(|row| Self::parse(row, columns)).collect()
    }

    fn parse(row: &Row, columns: [Option<Column>; COLUMNS.len()]) -> Result<Self, LineFault> {
        let [instance, options, lower, upper, seconds, source] = columns;
        let text = |column: Option<Column>| column.map_or("", |column| column.text(row));
        let number = |column: Option<Column>| column.map_or(Ok(None), |column| column.number(row));
        let (lower, upper) = (number(lower)?, number(upper)?);
        if text(instance).is_empty() {
            return Err(row.fault("the row names no instance"));
        }
        if lower.zip(upper).is_some_and(|(lower, upper)| lower > upper) {
            return Err(row.fault("the lower bound is above the upper bound"));
        }
        Ok(Self {
            instance: text(instance).to_owned(),
            options: shlex::split(text(options))
                .ok_or_else(|| row.fault("column options: a quote is not closed"))?,
            lower,
            upper,
            seconds: number(seconds)?,
            source: text(source).to_owned(),
        })
    }

    /// Which of the known bounds a result improves, if any.
    pub fn improved_by(&self, result: &Report) -> Option<&'static str> {
        let pairs = [result.lower_bound.zip(self.lower), self.upper.zip(result.upper_bound)];
        match pairs.map(|pair| pair.is_some_and(|(one, other)| one > other)) {
            [true, true] => Some("both"),
            [true, false] => Some("lower"),
            [false, true] => Some("upper"),
            [false, false] => None,
        }
    }

    pub fn label(&self) -> String {
        [std::slice::from_ref(&self.instance), &self.options].concat().join(" ")
    }
}

/// The columns that a row names. `instance` counts twice, since a title may start with `source`.
fn likeness_to_header(row: &Row) -> Option<usize> {
    let named = COLUMNS.iter().filter(|name| row.names(name)).count();
    (named > 0).then(|| named + usize::from(row.names("instance")))
}
