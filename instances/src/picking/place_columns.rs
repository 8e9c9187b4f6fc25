//! From the cells of a row to a place in the warehouse.

use std::collections::BTreeMap;

use super::floor_plan::{FloorPlan, Spot};
use super::layout_file::LayoutFile;
use crate::csv::{Cell, Role, Row, Table, TableColumn};
use crate::text::{Fault, Number, quoted};
use crate::{Id, Location};

/// The ways in which a table gives places.
#[derive(Clone, Copy)]
pub enum PlaceColumns<'a> {
    Cell { aisle: TableColumn<'a>, cell: TableColumn<'a> },
    Position { aisle: TableColumn<'a>, position: TableColumn<'a> },
    Location(TableColumn<'a>),
}

impl<'a> PlaceColumns<'a> {
    pub fn find(table: &'a Table) -> Result<Option<Self>, Fault> {
        let (has_cell, has_position) = (table.has(Role::Cell), table.has(Role::Position));
        let Some(aisle) = table.optional(Role::Aisle)? else {
            let location = table.optional(Role::Location)?;
            if location.is_none() && has_cell {
                table.required(Role::Aisle)?;
            }
            return Ok(location.map(Self::Location));
        };
        if has_cell && has_position {
            let [cell, position] = [Role::Cell, Role::Position].map(Role::described);
            let cause = format!("give {cell} or {position}, not both: rename one of them");
            return Err(table.header_fault(cause));
        }
        if !has_position && let Some(cell) = table.optional(Role::Cell)? {
            return Ok(Some(Self::Cell { aisle, cell }));
        }
        if let Some(position) = table.optional(Role::Position)? {
            return Ok(Some(Self::Position { aisle, position }));
        }
        if table.has(Role::Location) {
            return Ok(Some(Self::Location(table.required(Role::Location)?)));
        }
        let [cell, position] = [Role::Cell, Role::Position].map(Role::described);
        Err(table.header_fault(format!("the header lacks {cell} or {position}")))
    }

    /// The first cell of the row's place, unless all are empty.
    pub fn first_cell(self, row: &'a Row) -> Option<Cell<'a>> {
        let (first, second) = match self {
            Self::Cell { aisle, cell: other } | Self::Position { aisle, position: other } => {
                (aisle, Some(other))
            }
            Self::Location(location) => (location, None),
        };
        Cell::filled(Some(first), row).or(Cell::filled(second, row))
    }
}

/// The positions of locations, by the text of their identifiers.
pub struct LocationIndex(BTreeMap<String, usize>);

impl LocationIndex {
    pub fn new(locations: &[(Location, Spot)]) -> Result<Self, Fault> {
        let mut positions = BTreeMap::new();
        for (position, (Location { id, .. }, _)) in locations.iter().enumerate() {
            if positions.insert(id.to_string(), position).is_some() {
                let cause = format!("the layout has two locations that a CSV file calls {id}");
                return Err(Fault::in_file(cause));
            }
        }
        Ok(Self(positions))
    }

    pub fn position(&self, cell: Cell) -> Result<usize, Fault> {
        self.0.get(cell.text).copied().ok_or_else(|| match self.0.keys().next() {
            Some(example) => {
                cell.must_be(format_args!("a location of the layout, such as {}", quoted(example)))
            }
            None => cell.fault(format!(
                "the layout names no `locations`, so {} is unknown: add them, or give the columns \
                 `aisle` and `cell`",
                quoted(cell.text)
            )),
        })
    }
}

/// Finds places in a layout.
pub struct Places<'a> {
    layout: &'a LayoutFile,
    locations: LocationIndex,
}

impl<'a> Places<'a> {
    pub fn new(layout: &'a LayoutFile) -> Result<Self, Fault> {
        Ok(Self { layout, locations: LocationIndex::new(&layout.locations)? })
    }

    pub fn spot(&self, columns: PlaceColumns, row: &Row) -> Result<Spot, Fault> {
        let floor = &self.layout.floor;
        match columns {
            PlaceColumns::Cell { cell, .. } if floor.cells.is_empty() => {
                Err(cell.table.header_fault(
                    "the layout has no `cells`: add them, or give the column `position`",
                ))
            }
            PlaceColumns::Cell { aisle, cell } => {
                let aisle = aisle_of(aisle.of(row), floor)?;
                Ok(floor.cell(aisle, cell.of(row).whole(floor.cell_numbers())?))
            }
            PlaceColumns::Position { aisle, position } => Ok(Spot {
                aisle: aisle_of(aisle.of(row), floor)?,
                y: position.of(row).up_to(floor.depth())?,
                cell: None,
            }),
            PlaceColumns::Location(location) => {
                Ok(self.layout.locations[self.locations.position(location.of(row))?].1)
            }
        }
    }
}

/// An aisle that is named by a number may be written `03` or `3.0`.
fn aisle_of(cell: Cell, floor: &FloorPlan) -> Result<usize, Fault> {
    let by_number = || floor.aisle(&Id::Number(cell.whole(0..=u64::MAX).ok()?));
    let aisle = floor.aisle(&cell.text.into()).or_else(by_number);
    aisle.ok_or_else(|| cell.must_be(floor.aisle_choices()))
}
