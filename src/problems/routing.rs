//! Picker routing: one block with one column, the tour. Its opening bound closes the root.

use pickproof_check::format::Nothing;
use pickproof_instances::solution::{Route, Solution};
use pickproof_instances::{self as data, Length, Pick, PickerRouting, Policy, Warehouse};
use pickproof_pricing::route::{Tour, tour};
use pickproof_pricing::{Budget, Stopped};

use super::Presentation;
use crate::engine::{Candidate, Effort, Model, Opening, Point, Priced, Request, Row, Shape};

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
    entries.sort_by_cached_key(|entry| tour.arrival(place(pick(entry).point)));
    let Tour { length, walk } = tour;
    let decimal = |units| warehouse.scale().to_decimal(units);
    let articles = entries.iter().map(|entry| pick(entry).article.clone()).collect();
    (
        length,
        Route::new(
            decimal(length),
            articles,
            walk.iter().map(|corner| corner.map(decimal)).collect(),
        ),
    )
}

/// A divisor of every tour's length. A closed walk crosses each stretch between two neighbouring
/// coordinates an even number of times.
pub fn grid(warehouse: &Warehouse, picks: impl Iterator<Item = data::Point>) -> Length {
    fn gcd(a: Length, b: Length) -> Length {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    let depot = warehouse.depot();
    let lines = warehouse.aisles().iter().chain(warehouse.cross_aisles()).copied();
    2 * lines.chain([depot.x, depot.spur]).chain(picks.map(|pick| pick.y)).fold(0, gcd)
}

pub struct Routing<'a> {
    instance: &'a PickerRouting,
    length: Length,
    route: Route,
}

impl<'a> Routing<'a> {
    pub fn new(instance: &'a PickerRouting) -> Self {
        let (length, route) = route(
            instance.warehouse(),
            instance.policy(),
            &mut Vec::from_iter(instance.picks()),
            |pick| pick,
        );
        Self { instance, length, route }
    }
}

impl Presentation for Routing<'_> {
    type Found = ();

    fn present(&self, (): &()) -> Solution {
        Solution::Route(self.route.clone())
    }
}

impl Model for Routing<'_> {
    type Column = ();
    type Cut = Nothing;
    type Rule = Nothing;
    /// The tour's reduced cost.
    type Prices = i64;
    type Solution = ();

    fn shape(&self) -> Shape {
        let grid =
            grid(self.instance.warehouse(), self.instance.picks().iter().map(|pick| pick.point));
        Shape { blocks: vec![(1, 1)], grid, largest_cost: self.length, ..Shape::default() }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        Opening { scale, multipliers: Vec::new(), least: vec![scale * self.length] }
    }

    fn start(&mut self, _: &Budget) -> Option<()> {
        Some(())
    }

    fn round(&mut self, _: &Point<Self>, _: u64, _: &Budget) -> Option<()> {
        Some(())
    }

    fn solution_cost(&self, (): &()) -> i64 {
        self.length
    }

    fn solution_columns(&self, (): &()) -> Vec<()> {
        vec![()]
    }

    fn column_cost(&self, (): &()) -> i64 {
        self.length
    }

    fn column_entries(&self, (): &(), _: impl FnMut(usize, i64)) {}

    fn admits(&self, rule: &Nothing, _: bool, (): &()) -> bool {
        match *rule {}
    }

    fn prices(&self, scale: i64, _: &[i64], _: &[(&Nothing, i64)]) -> i64 {
        scale * self.length
    }

    fn reduced_cost(&self, prices: &i64, (): &(), _: i64) -> i64 {
        *prices
    }

    fn price(&mut self, request: &Request<Self>, _: Effort) -> Result<Priced<()>, Stopped> {
        let least = *request.prices;
        Ok(Priced {
            columns: Vec::from_iter((least < request.limit).then_some((least, ()))),
            least: Some(least),
        })
    }

    fn cut_row(&self, cut: &Nothing) -> Row {
        match *cut {}
    }

    fn cut_coefficient(&self, cut: &Nothing, (): &()) -> i64 {
        match *cut {}
    }

    fn candidates(&self, _: &Point<Self>) -> Vec<Candidate<Self>> {
        Vec::new()
    }
}
