//! What the lines and the products file together say about each SKU that the lines name.

use super::floor_plan::Spot;
use super::place_columns::{PlaceColumns, Places};
use super::tables::OrderLines;
use crate::csv::{ById, Cell, Fact, Role, Row, Table, quoted_id};
use crate::text::Number;
use crate::{Decimal, Fault, Id};

/// The rows of the products file whose SKU the lines name, and then the lines.
pub struct SkuIndex<'a> {
    input: &'a OrderLines<'a>,
    /// Each SKU of the lines, and its first mention.
    mentions: ById<Cell<'a>>,
    /// For each line, the position of its SKU among those.
    of_lines: Vec<usize>,
}

/// A SKU that the lines name.
#[derive(Clone, Copy)]
pub struct Sku<'a> {
    pub id: &'a Id,
    /// Its place in the lists that the index gives.
    pub position: usize,
}

impl<'a> SkuIndex<'a> {
    pub fn new(input: &'a OrderLines) -> Result<Self, Fault> {
        let (sku, mut skus) = (input.lines.required(Role::Sku)?, ById::new());
        let position = |row| Ok(skus.position(&sku.of(row).id()?, || sku.of(row)));
        let of_lines = input.lines.rows().iter().map(position).collect::<Result<_, Fault>>()?;
        Ok(Self { input, mentions: skus, of_lines })
    }

    /// Each line with its SKU.
    pub fn lines(&self) -> impl Iterator<Item = (Sku<'_>, &'a Row)> {
        self.of_lines.iter().map(|&position| self.sku(position)).zip(self.input.lines.rows())
    }

    /// The one place of each SKU. `advice` follows the fault that it has two.
    pub fn spots(&self, advice: &str) -> Result<Vec<Spot>, Fault> {
        let mut spots = self.no_facts();
        self.visit_places(|sku, spot, cell, _| {
            let conflict = format_args!("SKU {} lies in two places{advice}", quoted_id(sku.id));
            spots[sku.position].state(spot, cell, conflict)
        })?;
        self.complete(&spots, "place")
    }

    /// The weight of one unit of each SKU, if a table has that column.
    pub fn weights(&self) -> Result<Option<Vec<Decimal>>, Fault> {
        let (mut weights, mut is_given) = (self.no_facts(), false);
        for table in self.input.tables() {
            let Some(column) = self.input.optional(table, Role::Weight)? else { continue };
            is_given = true;
            self.visit(table, |sku, row| {
                let Some(cell) = Cell::filled(Some(column), row) else { return Ok(()) };
                let conflict = format_args!(
                    "SKU {} has two weights (if they are for all units of a line, call the column \
                     `line weight`)",
                    quoted_id(sku.id)
                );
                weights[sku.position].state(cell.non_negative()?, cell, conflict)
            })?;
        }
        is_given.then(|| self.complete(&weights, "weight")).transpose()
    }

    /// Visits each row that gives a place, with the first cell of that place.
    pub fn visit_places(
        &self,
        mut visit: impl FnMut(Sku, Spot, Cell<'a>, &'a Row) -> Result<(), Fault>,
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
        mention.fault(format!("SKU {} has no {what}{beyond}", quoted_id(sku)))
    }

    fn visit(
        &self,
        table: &'a Table,
        mut visit: impl FnMut(Sku, &'a Row) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if std::ptr::eq(table, self.input.lines) {
            return self.lines().try_for_each(|(sku, row)| visit(sku, row));
        }
        let sku = table.required(Role::Sku)?;
        for row in table.rows() {
            if let Some(position) = self.mentions.find(&sku.of(row).id()?) {
                visit(self.sku(position), row)?;
            }
        }
        Ok(())
    }

    fn sku(&self, position: usize) -> Sku<'_> {
        Sku { id: &self.mentions.entries[position].0, position }
    }

    fn no_facts<T: Copy>(&self) -> Vec<Fact<'a, T>> {
        vec![Fact::default(); self.mentions.entries.len()]
    }

    /// The value for each SKU, all of which must have one.
    fn complete<T: Copy + PartialEq>(
        &self,
        facts: &[Fact<T>],
        what: &str,
    ) -> Result<Vec<T>, Fault> {
        let value = |(fact, (sku, mention)): (&Fact<T>, &(Id, Cell))| {
            fact.value().ok_or_else(|| self.lacks(*mention, sku, what))
        };
        facts.iter().zip(&self.mentions.entries).map(value).collect()
    }
}
