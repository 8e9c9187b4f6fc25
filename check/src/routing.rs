//! Picker routing: one block, whose one column is the tour.

use pickproof_instances::solution::Route;
use pickproof_instances::{Length, PickerRouting};

use crate::format::Nothing;
use crate::route::check_route;
use crate::{Interval, Model, Pricing, Row, Terms, tour};

/// The cost of a solution, if it is valid.
pub(crate) fn cost(instance: &PickerRouting, route: &Route) -> Result<Length, String> {
    let length = RoutingModel::new(instance).length;
    let picks: Vec<_> = instance.picks().iter().collect();
    check_route(instance.warehouse(), &picks, length, route)?;
    Ok(length)
}

pub(crate) struct RoutingModel {
    length: Length,
    grid: Length,
}

impl RoutingModel {
    pub fn new(instance: &PickerRouting) -> Self {
        let points: Vec<_> = instance.picks().iter().map(|pick| pick.point).collect();
        Self {
            length: tour::tour_length(instance.warehouse(), instance.policy(), &points),
            grid: tour::grid(instance.warehouse(), points.into_iter()),
        }
    }
}

impl Model for RoutingModel {
    type Cut = Nothing;
    type Rule = Nothing;
    type Expression = Nothing;
    type Column = &'static str;
    type Coefficients = Nothing;

    fn grid(&self) -> i64 {
        self.grid
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval { lower: 1, upper: 1 }]
    }

    fn rows(&self) -> Vec<Row<Nothing>> {
        Vec::new()
    }

    fn cut(&self, cut: Nothing) -> Result<Row<Nothing>, String> {
        match cut {}
    }

    fn expression(&self, of: Nothing) -> Result<Terms<Nothing>, String> {
        match of {}
    }

    fn rule(&self, rule: &Nothing) -> Result<(), String> {
        match *rule {}
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Self::Column) -> Option<i128>, String> {
        Ok(|_: &Self::Column| Some(i128::from(pricing.scale) * i128::from(self.length)))
    }

    fn search(
        &self,
        _: &Pricing<Self>,
        _: i128,
        mut visit: impl FnMut(Self::Column) -> Result<(), String>,
    ) -> Result<(), String> {
        visit("the tour")
    }
}
