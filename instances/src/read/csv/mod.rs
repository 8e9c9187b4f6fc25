//! The `csv` format, as `docs/csv.md` describes it.

mod batching;
mod by_id;
mod catalogue;
mod cell;
mod columns;
mod header;
mod number;
mod packing;
mod places;
pub(super) mod records;
mod routing;
mod sheet;
mod storage;
mod table;

use super::fault::Fault;
use super::native::LayoutFile;
use super::{Format, ReadOptions, text};
use crate::{Instance, Problem};
use columns::Column;
use table::Table;

pub(super) use header::has_header;

/// The files of a problem that is set in a warehouse.
struct Input<'a> {
    lines: &'a Table,
    products: Option<&'a Table>,
    layout: &'a LayoutFile,
    options: &'a ReadOptions,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    if let Some(problem) = options.problem.filter(|&problem| !Format::Csv.holds(problem)) {
        return Err(Fault::in_file(format!("a CSV file cannot hold {problem}: use native JSON")));
    }
    let lines = &Table::parse(text, None)?;
    let has_warehouse_columns = [Column::Order, Column::Aisle, Column::Location, Column::Stock]
        .into_iter()
        .any(|column| lines.has(column));
    let has_companion = options.layout.is_some() || options.products.is_some();
    let is_packing = match options.problem {
        Some(problem) => packing::PROBLEMS.contains(&problem),
        None => !has_companion && !has_warehouse_columns,
    };
    if is_packing {
        return packing::read(lines, options);
    }

    let Some(layout) = &options.layout else {
        return Err(Fault::in_file(
            "order lines and pick lists need their warehouse: give --layout FILE. \
             To pack the rows into bins instead, give --problem bin-packing",
        ));
    };
    let layout = &LayoutFile::read(layout, options)?;
    let products = options.products.as_deref();
    let products = products.map(|path| text::parse_file(path, |t| Table::parse(t, Some(path))));
    let products = products.transpose()?;
    let input = Input { lines, products: products.as_ref(), layout, options };
    match options.problem {
        Some(Problem::PickerRouting | Problem::ScatteredRouting) => routing::read(&input),
        Some(Problem::StorageAssignment) => storage::read(&input),
        Some(_) => batching::read(&input),
        None if input.is_for_batching()? => batching::read(&input),
        None if input.has_orders()? => storage::read(&input),
        None => routing::read(&input),
    }
}

impl Input<'_> {
    fn tables(&self) -> impl Iterator<Item = &Table> {
        self.products.into_iter().chain([self.lines])
    }

    fn has_orders(&self) -> Result<bool, Fault> {
        Ok(self.lines.optional(Column::Order)?.is_some())
    }

    /// Order lines without any places are those of a storage assignment.
    fn is_for_batching(&self) -> Result<bool, Fault> {
        if !self.has_orders()? {
            return Ok(false);
        }
        let mut is_batching = self.options.capacity.is_some() || self.options.pickers.is_some();
        for table in self.tables() {
            is_batching |= places::PlaceColumns::find(table)?.is_some();
        }
        Ok(is_batching)
    }
}
