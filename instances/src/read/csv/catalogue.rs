//! What the lines and the products file together say about each SKU that the lines name.

use super::Input;
use super::by_id::ById;
use super::cell::{Cell, Fact, named};
use super::columns::Column;
use super::places::{PlaceColumns, Places};
use super::records::Record;
use super::table::{Found, Table};
use crate::read::fault::Fault;
use crate::read::floor::Spot;
use crate::{Decimal, Id};

/// The rows of the products file whose SKU the lines name, and then the lines.
pub(super) struct Catalogue<'a> {
    input: &'a Input<'a>,
    /// Each SKU of the lines, and its first mention.
    skus: ById<Cell<'a>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(input: &'a Input) -> Result<Self, Fault> {
        let (sku, mut skus) = (input.lines.required(Column::Sku)?, ById::new());
        for row in input.lines.rows() {
            skus.position(&sku.of(row).id()?, || sku.of(row));
        }
        Ok(Self { input, skus })
    }

    /// The one place of each SKU. `advice` follows the fault that it has two.
    pub fn spots(&self, advice: &str) -> Result<ById<Spot>, Fault> {
        let mut spots = ById::new();
        self.visit_places(|sku, spot, cell, _| {
            let conflict = format_args!("SKU {} lies in two places{advice}", named(sku));
            spots.entry(sku, Fact::default).state(spot, cell, conflict)
        })?;
        self.complete(&spots, "place")
    }

    /// The weight of one unit of each SKU, if a table has that column.
    pub fn weights(&self) -> Result<Option<ById<Decimal>>, Fault> {
        let (mut weights, mut is_given) = (ById::new(), false);
        for table in self.input.tables() {
            let Some(column) = self.optional(table, Column::Weight)? else { continue };
            is_given = true;
            self.visit(table, |sku, row| {
                let Some(cell) = Cell::filled(Some(column), row) else { return Ok(()) };
                let conflict = format_args!(
                    "SKU {} has two weights (if they are for all units of a line, call the column \
                     `line weight`)",
                    named(sku)
                );
                weights.entry(sku, Fact::default).state(cell.non_negative()?, cell, conflict)
            })?;
        }
        is_given.then(|| self.complete(&weights, "weight")).transpose()
    }

    /// A column of one table. A near miss does not count if the other table has the column.
    pub fn optional(&self, table: &'a Table, column: Column) -> Result<Option<Found<'a>>, Fault> {
        let is_elsewhere = !table.has(column) && self.input.tables().any(|any| any.has(column));
        if is_elsewhere { Ok(None) } else { table.optional(column) }
    }

    /// Visits each row that gives a place, with the first cell of that place.
    pub fn visit_places(
        &self,
        mut visit: impl FnMut(&Id, Spot, Cell<'a>, &'a Record) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (places, mut is_given) = (Places::new(self.input.layout)?, false);
        for table in self.input.tables() {
            let Some(columns) = PlaceColumns::find(table)? else { continue };
            is_given = true;
            self.visit(table, |sku, row| match columns.first_cell(row) {
                Some(cell) => visit(sku, places.spot(columns, row)?, cell, row),
                None => Ok(()),
            })?;
        }
        if !is_given {
            return Err(self.input.lines.header_fault(
                "nothing says where the SKUs lie: give the columns `aisle` and `cell`, `aisle` and \
                 `position`, or `location`, here or in a --products file",
            ));
        }
        Ok(())
    }

    /// The fault that no row gives the SKU this.
    pub fn lacks(&self, mention: Cell, sku: &Id, what: &str) -> Fault {
        let beyond = self.input.products.map_or("", |_| ", here or in the --products file");
        mention.fault(format!("SKU {} has no {what}{beyond}", named(sku)))
    }

    fn visit(
        &self,
        table: &'a Table,
        mut visit: impl FnMut(&Id, &'a Record) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let sku = table.required(Column::Sku)?;
        for row in table.rows() {
            let id = sku.of(row).id()?;
            if self.skus.get(&id).is_some() {
                visit(&id, row)?;
            }
        }
        Ok(())
    }

    /// The value for each SKU, all of which must have one.
    fn complete<T>(&self, facts: &ById<Fact<T>>, what: &str) -> Result<ById<T>, Fault>
    where
        T: Copy + PartialEq,
    {
        let mut values = ById::new();
        for (sku, mention) in &self.skus.entries {
            let value = facts.get(sku).and_then(Fact::value);
            let value = value.ok_or_else(|| self.lacks(*mention, sku, what))?;
            values.position(sku, || value);
        }
        Ok(values)
    }
}
