//! The positions of an instance, and the stops and sub-aisles in which they lie.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pickproof_instances::{Demand, Length, Point, ScatteredRouting};
use pickproof_proof::Total;

use crate::tour;

/// A point that a shortest tour may have to visit.
pub(super) struct Position {
    pub point: Point,
    /// Whether some article is short without it.
    pub required: bool,
    pub stop: usize,
    pub sub_aisle: usize,
}

/// The part of an aisle between two neighbouring cross aisles.
pub(super) struct SubAisle {
    /// The y of its two ends.
    pub front: Length,
    pub back: Length,
    pub positions: Range<usize>,
}

/// The x of the depot or of an aisle with a position.
pub(super) struct Stop {
    pub x: Length,
    /// One for each block from the front, or none if the stop has no position.
    pub sub_aisles: Range<usize>,
}

/// All that plans are made of.
pub(super) struct Layout<'a> {
    pub instance: &'a ScatteredRouting,
    pub positions: Vec<Position>,
    pub sub_aisles: Vec<SubAisle>,
    pub stops: Vec<Stop>,
    pub depot_stop: usize,
    /// For each demand, its `(position, units)` by rising position.
    pub units: Vec<Vec<(usize, i64)>>,
}

impl<'a> Layout<'a> {
    pub fn new(instance: &'a ScatteredRouting) -> Self {
        let warehouse = instance.warehouse();
        let stocks: Vec<_> = instance.demands().iter().map(units_by_point).collect();
        let (points, required) = points_to_consider(instance.demands(), &stocks);

        let x_of = |point: &Point| warehouse.aisles()[point.aisle];
        let depot_x = warehouse.depot().x;
        let xs: BTreeSet<_> = points.iter().map(x_of).chain([depot_x]).collect();
        let (mut positions, mut sub_aisles, mut stops) = (Vec::new(), Vec::new(), Vec::new());
        for (stop, &x) in xs.iter().enumerate() {
            let first_sub_aisle = sub_aisles.len();
            if points.get(positions.len()).is_some_and(|point| x_of(point) == x) {
                for ends in warehouse.cross_aisles().windows(2) {
                    let (first, sub_aisle) = (positions.len(), sub_aisles.len());
                    // A point on a cross aisle goes to the first sub-aisle that holds it.
                    let inside = |point: &&Point| x_of(point) == x && point.y <= ends[1];
                    positions.extend(points[first..].iter().take_while(inside).map(|&point| {
                        Position { point, required: required.contains(&point), stop, sub_aisle }
                    }));
                    let positions = first..positions.len();
                    sub_aisles.push(SubAisle { front: ends[0], back: ends[1], positions });
                }
            }
            stops.push(Stop { x, sub_aisles: first_sub_aisle..sub_aisles.len() });
        }

        let at_position = |(point, units)| Some((points.binary_search(&point).ok()?, units));
        let units =
            stocks.into_iter().map(|stock| stock.into_iter().filter_map(at_position).collect());
        let depot_stop = xs.range(..depot_x).count();
        Self { instance, positions, sub_aisles, stops, depot_stop, units: units.collect() }
    }

    /// The number of stretches between neighbouring stops.
    pub fn stretches(&self) -> usize {
        checked!(self.stops.len() - 1)
    }

    /// A positive number that divides the cost of every plan.
    pub fn grid(&self) -> Length {
        tour::grid(self.instance.warehouse(), self.positions.iter().map(|position| position.point))
    }

    /// Whether some article's whole stock is below its demand.
    pub fn lacks_stock(&self) -> bool {
        self.instance.demands().iter().any(|demand| demand.supply() < demand.quantity)
    }
}

/// Several cells can lie at one point.
fn units_by_point(demand: &Demand) -> BTreeMap<Point, i64> {
    let mut units = BTreeMap::new();
    for stock in &demand.stock {
        checked!(*units.entry(stock.point).or_default() += stock.quantity);
    }
    units
}

/// The rising points of the positions, and the required ones among them.
///
/// Every solution visits the required points, so it needs no others for what they can supply.
fn points_to_consider(
    demands: &[Demand],
    stocks: &[BTreeMap<Point, i64>],
) -> (Vec<Point>, BTreeSet<Point>) {
    let mut required = BTreeSet::new();
    for (demand, stock) in demands.iter().zip(stocks) {
        let spare = checked!(demand.supply() - demand.quantity);
        required.extend(stock.iter().filter(|&(_, &units)| units > spare).map(|(&point, _)| point));
    }
    let mut points = required.clone();
    for (demand, stock) in demands.iter().zip(stocks) {
        let certain = stock.iter().filter(|&(point, _)| required.contains(point));
        if certain.map(|(_, &units)| units).total() < demand.quantity {
            points.extend(stock.keys().copied());
        }
    }
    (points.into_iter().collect(), required)
}
