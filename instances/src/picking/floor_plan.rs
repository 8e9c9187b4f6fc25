//! A warehouse in the file's own decimals, whose scale waits until all places in it are known.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::text::{Fault, quoted};
use crate::{Decimal, Depot, Id, InvalidInstance, Pick, Point, Scale, TOO_LARGE, Warehouse};

pub struct FloorPlan {
    /// The x of each aisle.
    pub aisles: Vec<Decimal>,
    /// The y of each cross aisle.
    pub cross_aisles: Vec<Decimal>,
    /// The y of each cell. There may be none.
    pub cells: Vec<Decimal>,
    /// The number of the first of `cells`.
    pub first_cell: usize,
    /// The position of each aisle by its name, if they have names.
    pub aisle_names: Option<BTreeMap<Id, usize>>,
    pub depot: DepotPlan,
    /// The scale is at least this fine.
    pub length_unit: Decimal,
    /// The line to blame for a warehouse that is not valid.
    pub line: Option<usize>,
}

pub enum DepotPlan {
    Spur { x: Decimal, cross_aisle: usize, spur: Decimal },
    Links(Vec<Decimal>),
}

/// A place on a [`FloorPlan`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spot {
    pub aisle: usize,
    pub y: Decimal,
    /// The number of its cell, if the input gives one.
    pub cell: Option<usize>,
}

impl Spot {
    /// Its point in a warehouse that [`FloorPlan::warehouse`] built with this spot among the others.
    pub fn point_in(self, warehouse: &Warehouse) -> Point {
        let y = warehouse.scale().to_units(self.y);
        Point { aisle: self.aisle, y: y.expect("the scale fits every spot, and the depth") }
    }
}

/// An article, and where it lies.
pub type UnscaledPick = (Id, Spot);

pub fn scaled_picks(picks: Vec<UnscaledPick>, warehouse: &Warehouse) -> Vec<Pick> {
    let pick = |(article, spot): UnscaledPick| Pick { article, point: spot.point_in(warehouse) };
    picks.into_iter().map(pick).collect()
}

impl FloorPlan {
    pub fn depth(&self) -> Decimal {
        self.cross_aisles[self.cross_aisles.len() - 1]
    }

    /// The position of the aisle that the input calls so.
    pub fn aisle(&self, name: &Id) -> Option<usize> {
        match (&self.aisle_names, name) {
            (Some(names), _) => names.get(name).copied(),
            (None, &Id::Number(number)) => {
                usize::try_from(number).ok().filter(|&aisle| aisle < self.aisles.len())
            }
            (None, Id::Text(_)) => None,
        }
    }

    /// What an aisle may be called, for a message.
    pub fn aisle_choices(&self) -> String {
        let Some(names) = self.listed_names() else {
            let last = self.aisles.len() - 1;
            return format!("a whole number from 0 to {last} (the warehouse has no `aisle_names`)");
        };
        format!("one of {}", quoted(&Vec::from_iter(names.iter().map(Id::to_string)).join(", ")))
    }

    /// The numbers of the cells, of which there must be some.
    pub fn cell_numbers(&self) -> RangeInclusive<usize> {
        self.first_cell..=self.first_cell + self.cells.len() - 1
    }

    /// The spot of one of the [`Self::cell_numbers`].
    pub fn cell(&self, aisle: usize, number: usize) -> Spot {
        Spot { aisle, y: self.cells[number - self.first_cell], cell: Some(number) }
    }

    /// The warehouse on the coarsest scale that fits it and these spots.
    pub fn warehouse(&self, spots: impl IntoIterator<Item = Spot>) -> Result<Warehouse, Fault> {
        self.scaled(spots).map_err(|invalid| Fault::new(self.line, invalid.0))
    }

    fn scaled(&self, spots: impl IntoIterator<Item = Spot>) -> Result<Warehouse, InvalidInstance> {
        let of_depot = match &self.depot {
            &DepotPlan::Spur { x, spur, .. } => &[x, spur][..],
            DepotPlan::Links(links) => links,
        };
        let own = self.aisles.iter().chain(&self.cross_aisles).chain(of_depot).copied();
        let ys = spots.into_iter().map(|spot| spot.y);
        let scale = Scale::fitting(own.chain(ys).chain([self.length_unit]));
        let units = |lengths: &[Decimal]| {
            let units: Option<Vec<_>> = lengths.iter().map(|&own| scale.to_units(own)).collect();
            units.ok_or_else(|| InvalidInstance(TOO_LARGE.to_owned()))
        };
        let (aisles, cross_aisles) = (units(&self.aisles)?, units(&self.cross_aisles)?);
        let of_depot = units(of_depot)?;
        let warehouse = match self.depot {
            DepotPlan::Spur { cross_aisle, .. } => {
                let depot = Depot { x: of_depot[0], cross_aisle, spur: of_depot[1] };
                Warehouse::new(scale, aisles, cross_aisles, depot)
            }
            DepotPlan::Links(_) => {
                Warehouse::with_depot_links(scale, aisles, cross_aisles, of_depot)
            }
        }?;
        Ok(warehouse.with_aisle_names(self.listed_names()))
    }

    /// The names from the first aisle to the last.
    fn listed_names(&self) -> Option<Vec<Id>> {
        let mut names = Vec::from_iter(self.aisle_names.as_ref()?);
        names.sort_by_key(|&(_, position)| position);
        Some(names.into_iter().map(|(name, _)| name.clone()).collect())
    }
}
