//! The keys `warehouse` and `distances`, and the points of things in a warehouse.

use super::value::{Object, Value};
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::{
    Decimal, Depot, Distances, Length, MAX_AISLES, MAX_BLOCKS, MAX_MATRIX_LOCATIONS, Point, Scale,
    Warehouse,
};

/// The warehouse, and the point of each object with `aisle` and `y`, on their coarsest scale.
pub(super) fn with_points(
    value: Value,
    placed: &[Object],
    options: &ReadOptions,
) -> Result<(Warehouse, Vec<Point>), Fault> {
    options.refuse_rack_changes("the json format")?;
    let object = value.object(&["aisles", "cross_aisles", "depot"])?;
    let aisles = centre_lines(object.required("aisles")?, "an aisle's x", 1, MAX_AISLES)?;
    let cross_aisles =
        centre_lines(object.required("cross_aisles")?, "a cross aisle's y", 2, MAX_BLOCKS + 1)?;
    let blocks = cross_aisles.len() - 1;

    let depot = object.optional("depot");
    let depot = depot.map(|depot| depot.object(&["x", "cross_aisle", "distance"])).transpose()?;
    let given = |key| depot.as_ref()?.optional(key);
    let x = given("x").map_or(Ok(0.into()), |x| x.up_to(aisles[aisles.len() - 1]))?;
    let cross_aisle = given("cross_aisle").map_or(Ok(0), |number| number.whole(0..=blocks))?;
    let spur = given("distance").map_or(Ok(0.into()), Value::non_negative)?;
    let spur = options.depot_distance.unwrap_or(spur);

    let place = |object: &Object| {
        let aisle = object.required("aisle")?.whole(0..=aisles.len() - 1)?;
        Ok((aisle, object.required("y")?.up_to(cross_aisles[blocks])?))
    };
    let places = placed.iter().map(place).collect::<Result<Vec<_>, Fault>>()?;

    let lengths = aisles.iter().chain(&cross_aisles).chain(places.iter().map(|(_, y)| y));
    let scale = Scale::fitting(lengths.copied().chain([x, spur]));
    let units = |length| scale.to_units(length);
    let all_units = |lengths: Vec<Decimal>| lengths.into_iter().map(units).collect();
    let scaled = || {
        let depot = Depot { x: units(x)?, cross_aisle, spur: units(spur)? };
        let [aisles, cross_aisles]: [Option<Vec<Length>>; 2] =
            [aisles, cross_aisles].map(all_units);
        let points = places.into_iter().map(|(aisle, y)| Some(Point { aisle, y: units(y)? }));
        Some((Warehouse::new(scale, aisles?, cross_aisles?, depot), points.collect::<Option<_>>()?))
    };
    let (warehouse, points) = scaled()
        .ok_or_else(|| value.fault("the distances are too large or have too many decimals"))?;
    Ok((warehouse.map_err(|invalid| value.fault(invalid.0))?, points))
}

/// A list of `least` to `most` numbers that rise from 0.
fn centre_lines(
    list: Value,
    entry: &'static str,
    least: usize,
    most: usize,
) -> Result<Vec<Decimal>, Fault> {
    let mut lines = Vec::new();
    for value in list.list(entry, most)? {
        let line = value.non_negative()?;
        match lines.last() {
            None if line != 0.into() => return Err(value.must_be("0 for the first one")),
            Some(&last) if line <= last => {
                return Err(value.must_be(format_args!("above the {last} before it")));
            }
            _ => lines.push(line),
        }
    }
    if lines.len() < least {
        return Err(list.must_be(format_args!("a list of {least} to {most} numbers")));
    }
    Ok(lines)
}

/// The matrix for the depot and this many locations.
pub(super) fn distances(
    value: Value,
    locations: usize,
    options: &ReadOptions,
) -> Result<Distances, Fault> {
    options.refuse_rack_changes("a distance matrix")?;
    if options.depot_distance.is_some() {
        return Err(Fault::in_file("--depot-distance does not apply to a distance matrix"));
    }
    let rows = one_for_each_node(value, "a row of distances", locations)?;
    let row = |(from, row): (usize, Value)| {
        let entries = one_for_each_node(row, "a distance", locations)?;
        if entries[from].non_negative()? != 0.into() {
            return Err(entries[from].must_be("0 on the diagonal"));
        }
        entries.into_iter().map(Value::non_negative).collect()
    };
    let rows = rows.into_iter().enumerate().map(row).collect::<Result<Vec<_>, Fault>>()?;
    Distances::new(&rows).map_err(|invalid| value.fault(invalid.0))
}

fn one_for_each_node<'a>(
    list: Value<'a>,
    entry: &'static str,
    locations: usize,
) -> Result<Vec<Value<'a>>, Fault> {
    let entries = list.list(entry, MAX_MATRIX_LOCATIONS + 1)?;
    let (found, nodes) = (entries.len(), locations + 1);
    if found != nodes {
        return Err(list.fault(format!(
            "expected {entry} for the depot and for each location, {nodes} in all, found {found}"
        )));
    }
    Ok(entries)
}
