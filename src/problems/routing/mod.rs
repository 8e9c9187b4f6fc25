//! Picker routing, and the tours of the other problems.

pub mod builder;
pub mod generator;
pub mod grading;
pub mod picture;
pub mod table;
#[cfg(test)]
mod trials;

use num_integer::gcd;
use pickproof_budget::Budget;
use pickproof_engine::lp::Compact;
use pickproof_instances::solution::{Route, Solution};
use pickproof_instances::{self as data, Length, Pick, PickerRouting, Policy, Warehouse};
use pickproof_pricing::route::{Arrivals, Tour, tour};

use super::{Choices, Solvable};
use crate::kits::direct::DirectBound;
use crate::run::{Run, Solved};

/// The tour through the picks of some entries, in the terms of the input. Sorts the entries into
/// the order of the walk.
pub fn route<T>(
    warehouse: &Warehouse,
    policy: Policy,
    entries: &mut [T],
    pick: impl Fn(&T) -> &Pick,
) -> (Length, Route) {
    let points: Vec<_> = entries.iter().map(|entry| pick(entry).point).collect();
    let tour = tour(warehouse, policy, &points);
    let place = |point: data::Point| [warehouse.aisles()[point.aisle], point.y];
    let arrivals = Arrivals::new(&tour.walk);
    entries.sort_by_cached_key(|entry| arrivals.at(place(pick(entry).point)));
    let Tour { length, walk } = tour;
    let decimal = |units| warehouse.scale().to_decimal(units);
    let articles = entries.iter().map(|entry| pick(entry).article.clone()).collect();
    let corners = walk.iter().map(|corner| corner.map(decimal)).collect();
    (length, Route::new(decimal(length), articles, corners))
}

/// The shortest way to a pick from a place `(x, y)` on an aisle or a cross aisle.
pub fn distance(warehouse: &Warehouse, (x, y): (Length, Length), to: data::Point) -> Length {
    let across = (x - warehouse.aisles()[to.aisle]).abs();
    let via = warehouse.cross_aisles().iter().map(|cross| (y - cross).abs() + (to.y - cross).abs());
    if across == 0 { (y - to.y).abs() } else { across + via.min().unwrap_or(0) }
}

/// A divisor of every tour's length. A closed walk crosses each stretch between two neighbouring
/// coordinates an even number of times; one between two links need not.
pub fn grid(warehouse: &Warehouse, picks: impl Iterator<Item = data::Point>) -> Length {
    let depot = warehouse.depot();
    let lines = warehouse.aisles().iter().chain(warehouse.cross_aisles()).copied();
    let step = lines.chain([depot.x, depot.spur]).chain(picks.map(|pick| pick.y)).fold(0, gcd);
    warehouse.depot_links().map_or(2 * step, |links| links.iter().copied().fold(step, gcd))
}

impl Solvable for PickerRouting {
    fn choices(&self) -> Choices {
        Choices::default()
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        let (warehouse, mut picks) = (self.warehouse(), Vec::from_iter(self.picks()));
        let (cost, route) = route(warehouse, self.policy(), &mut picks, |pick| pick);
        let grid = grid(warehouse, picks.iter().map(|pick| pick.point));
        Ok(run.direct(DirectBound { cost, grid, solution: Solution::Route(route) }))
    }

    fn compact(&self, _: &Budget) -> Option<Compact> {
        None
    }
}
