//! A plan in CSV, reduced to the decisions in it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::Line;
use super::names::plain;
use crate::Problem;
use crate::spreadsheet::{Column, LineFault, Row, Sheet, unguarded};

/// The columns that hold numbers. The others hold identifiers.
const NUMBERS: [&str; 8] =
    ["cell", "quantity", "site", "customer", "arc", "flow", "count", "copies"];

/// The columns of a plan that hold its decisions.
fn decisions(problem: Problem) -> &'static [&'static str] {
    match problem {
        Problem::PickerRouting => &["stop", "sku"],
        Problem::OrderBatching | Problem::DeadlineBatching | Problem::MinMaxBatching => {
            &["batch", "order"]
        }
        Problem::ScatteredRouting => &["sku", "aisle", "cell", "quantity"],
        Problem::StorageAssignment => &["sku", "location"],
        Problem::FacilityLocation => &["site", "customer", "quantity"],
        Problem::NetworkFlow => &["arc", "flow"],
        _ => &["bin", "item"],
    }
}

/// The table of a text in which some row names two columns of decisions, or more.
pub fn find(text: &str) -> Result<Option<Sheet>, LineFault> {
    let names = FxHashSet::from_iter(Problem::ALL.iter().flat_map(|&problem| decisions(problem)));
    Sheet::find(text, |row| {
        // Plain text may name its values in a comment. A lone `#` heads the numbers of rows.
        let first = row.cells().next().unwrap_or_default();
        let is_comment = first.starts_with('#') && first != "#";
        let named = names.iter().filter(|name| row.names(name)).count();
        (named >= 2 && !is_comment).then_some(named)
    })
}

pub fn lines(sheet: &Sheet, problem: Problem) -> Result<Vec<Line>, LineFault> {
    let required = |name: &&'static str| {
        let missing =
            || sheet.header.fault(format!("a plan for {problem} needs the column {name}"));
        sheet.column(name)?.ok_or_else(missing)
    };
    let columns = decisions(problem).iter().map(required).collect::<Result<Vec<_>, _>>()?;
    let mut rows = Vec::new();
    for row in &sheet.rows {
        let values = values(row, &columns)?;
        if !values.is_empty() {
            rows.push((row, values));
        }
    }
    let skipped = match columns[0].name {
        "batch" => return batches(sheet, rows),
        "bin" => return bins(sheet, rows),
        first => usize::from(first == "stop"),
    };
    let line =
        |(row, values): Decision| Line { number: Some(row.line), ..Line::of(&values[skipped..]) };
    Ok(rows.into_iter().map(line).collect())
}

/// A row with its values in the columns of [`decisions`].
type Decision<'a> = (&'a Row, Vec<String>);

/// `None` for an empty cell, or without the column.
fn value(row: &Row, column: Option<Column>) -> Result<Option<String>, LineFault> {
    Ok(match column.filter(|column| !column.text(row).is_empty()) {
        Some(column) if NUMBERS.contains(&column.name) => {
            column.number(row)?.map(|number| number.to_string())
        }
        column => column.map(|column| unguarded(column.written(row)).to_owned()),
    })
}

/// A row has a value in every column or in none. Only an open site may stand alone.
fn values(row: &Row, columns: &[Column]) -> Result<Vec<String>, LineFault> {
    let (mut values, mut empty) = (Vec::new(), None);
    for &column in columns {
        match value(row, Some(column))? {
            Some(value) => values.push(value),
            None => empty = empty.or(Some(column.name)),
        }
    }
    match (empty, values.len()) {
        (None, _) | (_, 0) | (Some("customer"), 1) => Ok(values),
        (Some(name), _) => Err(row.fault(format!("column {name} is empty"))),
    }
}

/// A line for each batch or bin, in the order of their first rows.
#[derive(Default)]
struct Groups {
    lines: Vec<Line>,
    positions: FxHashMap<(Option<String>, String), usize>,
}

impl Groups {
    /// The line of a group. Each picker may number the batches anew.
    fn line(&mut self, picker: Option<String>, group: &str, first: &Row) -> &mut Line {
        let key = (picker, plain(group).to_owned());
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.lines.push(Line { number: Some(first.line), ..Line::default() });
            self.lines.len() - 1
        });
        &mut self.lines[position]
    }
}

fn batches(sheet: &Sheet, rows: Vec<Decision>) -> Result<Vec<Line>, LineFault> {
    let (pickers, mut batches) = (sheet.column("picker")?, Groups::default());
    for (row, values) in rows {
        let label = value(row, pickers)?.map(|picker| format!("picker {}", plain(&picker)));
        let batch = batches.line(label.clone(), &values[0], row);
        batch.label = label;
        // An order has a row for each of its picks.
        if !batch.words.contains(&values[1]) {
            batch.words.push(values[1].clone());
        }
    }
    Ok(batches.lines)
}

fn bins(sheet: &Sheet, rows: Vec<Decision>) -> Result<Vec<Line>, LineFault> {
    let (counts, copies) = (sheet.column("count")?, sheet.column("copies")?);
    let mut bins = Groups::default();
    for (row, values) in rows {
        let bin = bins.line(None, &values[0], row);
        if bin.words.is_empty() {
            bin.label = value(row, counts)?.map(|count| format!("{count}x"));
        }
        let copies = value(row, copies)?;
        bin.words.push(format!("{}*{}", values[1], copies.as_deref().unwrap_or("1")));
    }
    Ok(bins.lines)
}
