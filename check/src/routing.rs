//! Picker routing: one block, whose one column is the tour.

use pickproof_instances::solution::Route;
use pickproof_instances::{Length, PickerRouting};

use crate::one_column::OneColumn;
use crate::route::check_route;
use crate::tour;

/// The cost of a solution, if it is valid.
pub(crate) fn cost(instance: &PickerRouting, route: &Route) -> Result<Length, String> {
    let length = model(instance).cost;
    let picks: Vec<_> = instance.picks().iter().collect();
    check_route(instance.warehouse(), &picks, length, route)?;
    Ok(length)
}

pub(crate) fn model(instance: &PickerRouting) -> OneColumn {
    let points: Vec<_> = instance.picks().iter().map(|pick| pick.point).collect();
    OneColumn {
        name: "the tour",
        cost: tour::tour_length(instance.warehouse(), instance.policy(), &points),
        grid: tour::grid(instance.warehouse(), points.into_iter()),
    }
}
