//! The files of an instance in the `csv` format.

use std::cell::OnceCell;

use super::layout_file::LayoutFile;
use crate::ReadOptions;
use crate::csv::{Role, Table, TableColumn};
use crate::text::{Fault, parse_file};

/// A table with the options. The files that those name are read once, when they are asked for.
pub struct Tables<'a> {
    pub lines: Table,
    pub options: &'a ReadOptions,
    companions: OnceCell<Result<(LayoutFile, Option<Table>), Fault>>,
}

impl<'a> Tables<'a> {
    pub fn parse(text: &str, options: &'a ReadOptions) -> Result<Self, Fault> {
        Ok(Self { lines: Table::parse(text, None)?, options, companions: OnceCell::new() })
    }

    /// The table as lines that are picked in the warehouse of a layout file.
    pub fn order_lines(&self) -> Result<OrderLines<'_>, Fault> {
        let companions = self.companions.get_or_init(|| companions(self.options));
        let (layout, products) = companions.as_ref().map_err(Fault::clone)?;
        let (lines, options) = (&self.lines, self.options);
        Ok(OrderLines { lines, products: products.as_ref(), layout, options })
    }
}

fn companions(options: &ReadOptions) -> Result<(LayoutFile, Option<Table>), Fault> {
    let Some(layout) = &options.layout else {
        return Err(Fault::in_file(
            "order lines and pick lists need their warehouse: give --layout FILE. \
             To pack the rows into bins instead, give --problem bin-packing",
        ));
    };
    let products = |path| parse_file(path, |text| Table::parse(text, Some(path)));
    Ok((LayoutFile::read(layout, options)?, options.products.as_deref().map(products).transpose()?))
}

/// The files of a problem that is set in a warehouse.
pub struct OrderLines<'a> {
    pub lines: &'a Table,
    pub products: Option<&'a Table>,
    pub layout: &'a LayoutFile,
    pub options: &'a ReadOptions,
}

impl<'a> OrderLines<'a> {
    pub fn tables(&self) -> impl Iterator<Item = &'a Table> + use<'a> {
        self.products.into_iter().chain([self.lines])
    }

    /// A column of one table. A near miss does not count if the other table has the column.
    pub fn optional(
        &self,
        table: &'a Table,
        column: Role,
    ) -> Result<Option<TableColumn<'a>>, Fault> {
        let is_elsewhere = !table.has(column) && self.tables().any(|any| any.has(column));
        if is_elsewhere { Ok(None) } else { table.optional(column) }
    }
}
