//! Routing with scattered storage: the presolve, and the best tour when visits earn prizes.

mod planner;
#[cfg(test)]
mod tests;

use std::ops::Range;

use pickproof_instances::{Length, Point, ScatteredRouting, Stock};

use crate::route::block_of;
pub use planner::{Plan, Planner, Prizes, Rules};

/// A point that a shortest tour may have reason to visit.
#[derive(Clone)]
pub struct Position {
    /// Where it is.
    pub point: Point,
    /// Whether some demand cannot be met without it.
    pub required: bool,
    /// Its index in [`PresolvedStock::sub_aisles`].
    pub sub_aisle: usize,
    /// The number of its aisle among the stops.
    pub stop: usize,
}

/// A demand that the required positions do not meet.
#[derive(Clone)]
pub struct ResidualDemand {
    /// Its place among the instance's demands.
    pub demand: usize,
    /// The required positions that hold the article, rising.
    pub granted: Vec<usize>,
    /// The units wanted beyond those.
    pub missing: i64,
    /// The other positions that hold it, rising, with their units.
    pub stock: Vec<(usize, i64)>,
}

/// One block of an aisle that has positions.
#[derive(Clone)]
pub struct SubAisle {
    /// The y of its front and its back end.
    pub ends: (Length, Length),
    /// Its positions.
    pub positions: Range<usize>,
}

/// A column of the sweep: an aisle with positions, or the depot.
#[derive(Clone)]
pub struct Column {
    /// The distance to the next column.
    pub step: Length,
    /// Its number among the *stops*, which are the distinct x of the columns.
    pub stop: usize,
    /// The first of its sub-aisles, unless it is the depot.
    pub first_sub_aisle: Option<usize>,
}

/// An instance after presolve, as its certificates define it: required points are fixed,
/// the articles that they supply are dropped, and so are points that hold no other article.
#[derive(Clone)]
pub struct PresolvedStock {
    /// By rising aisle, and then y.
    pub positions: Vec<Position>,
    /// In the order of the demands.
    pub needs: Vec<ResidualDemand>,
    /// Aisle by aisle, and within each from the front.
    pub sub_aisles: Vec<SubAisle>,
    /// From left to right.
    pub columns: Vec<Column>,
    /// The depot's stop.
    pub depot_stop: usize,
}

fn units_by_point(stock: &[Stock]) -> Vec<(Point, i64)> {
    let mut units: Vec<(Point, i64)> =
        stock.iter().map(|stock| (stock.point, stock.quantity)).collect();
    units.sort_unstable();
    let total = |same: &[(Point, i64)]| (same[0].0, same.iter().map(|entry| entry.1).sum());
    units.chunk_by(|a, b| a.0 == b.0).map(total).collect()
}

fn sorted(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable();
    points.dedup();
    points
}

impl PresolvedStock {
    /// Presolves an instance.
    pub fn new(instance: &ScatteredRouting) -> Self {
        let (warehouse, demands) = (instance.warehouse(), instance.demands());
        let stocks: Vec<_> = demands.iter().map(|demand| units_by_point(&demand.stock)).collect();
        let mut required = Vec::new();
        for (demand, stock) in demands.iter().zip(&stocks) {
            let spare = demand.supply() - demand.quantity;
            required
                .extend(stock.iter().filter(|(_, units)| *units > spare).map(|(point, _)| *point));
        }
        let required = sorted(required);
        let is_required = |point: &Point| required.binary_search(point).is_ok();
        let missing = |demand: usize| {
            let granted = stocks[demand].iter().filter(|(point, _)| is_required(point));
            (demand, demands[demand].quantity - granted.map(|(_, units)| units).sum::<i64>())
        };
        let open: Vec<(usize, i64)> =
            (0..demands.len()).map(missing).filter(|(_, missing)| *missing > 0).collect();
        let optional =
            open.iter().flat_map(|(demand, _)| &stocks[*demand]).map(|(point, _)| *point);
        let points = sorted(optional.chain(required.iter().copied()).collect());

        let need = |&(demand, missing): &(usize, i64)| {
            let mut need =
                ResidualDemand { demand, granted: Vec::new(), missing, stock: Vec::new() };
            for (point, units) in &stocks[demand] {
                let position = points.partition_point(|other| other < point);
                if is_required(point) {
                    need.granted.push(position)
                } else {
                    need.stock.push((position, *units))
                }
            }
            need
        };
        let needs = open.iter().map(need).collect();

        let depot_x = warehouse.depot().x;
        let (mut positions, mut sub_aisles, mut places) =
            (Vec::new(), Vec::new(), vec![(depot_x, None)]);
        for aisle in points.chunk_by(|a, b| a.aisle == b.aisle) {
            places.push((warehouse.aisles()[aisle[0].aisle], Some(sub_aisles.len())));
            for (block, ends) in warehouse.cross_aisles().windows(2).enumerate() {
                let (start, sub_aisle) = (positions.len(), sub_aisles.len());
                let own = aisle.iter().filter(|point| block_of(warehouse, point.y) == block);
                positions.extend(own.map(|&point| Position {
                    point,
                    required: is_required(&point),
                    sub_aisle,
                    stop: 0,
                }));
                sub_aisles
                    .push(SubAisle { ends: (ends[0], ends[1]), positions: start..positions.len() });
            }
        }
        places.sort_unstable();
        let mut stops: Vec<Length> = places.iter().map(|place| place.0).collect();
        stops.dedup();
        let stop_at = |x: Length| stops.partition_point(|&other| other < x);
        for position in &mut positions {
            position.stop = stop_at(warehouse.aisles()[position.point.aisle]);
        }
        let column = |(index, &(x, first_sub_aisle)): (usize, &(Length, Option<usize>))| Column {
            step: places.get(index + 1).map_or(0, |next| next.0 - x),
            stop: stop_at(x),
            first_sub_aisle,
        };
        let columns = places.iter().enumerate().map(column).collect();
        Self { positions, needs, sub_aisles, columns, depot_stop: stop_at(depot_x) }
    }

    /// The number of stretches between neighbouring stops.
    pub fn stretches(&self) -> usize {
        self.columns[self.columns.len() - 1].stop
    }
}

impl ResidualDemand {
    /// Whether the positions for which `visited` holds supply the missing units.
    pub fn is_met(&self, visited: impl Fn(usize) -> bool) -> bool {
        let reached = self.stock.iter().filter(|(position, _)| visited(*position));
        reached.map(|(_, units)| units).sum::<i64>() >= self.missing
    }
}
