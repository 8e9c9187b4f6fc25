//! Reading the keys `warehouse` and `policy`, and the places of things in a warehouse.

use std::collections::{BTreeMap, BTreeSet};

use super::floor_plan::{DepotPlan, FloorPlan, Spot, UnscaledPick};
use crate::json::{Names, Object, Value};
use crate::text::{Fault, MAX_ENTRIES, Number};
use crate::{
    AisleLayout, Decimal, Id, InvalidInstance, Location, MAX_AISLES, MAX_BLOCKS, MAX_CELLS,
    MAX_LOCATIONS, Policy, ReadOption, ReadOptions, Scale,
};

const KEYS: &[&str] = &[
    "aisles",
    "cross_aisles",
    "cells",
    "blocks",
    "aisle_distance",
    "cell_distance",
    "end_distance",
    "depot",
    "aisle_names",
    "first_cell",
    "length_unit",
];

/// The x of each aisle, the y of each cross aisle, and the y of each cell.
type Grid = [Vec<Decimal>; 3];

pub fn read_floor(value: Value, options: &ReadOptions) -> Result<FloorPlan, Fault> {
    let object = value.object(KEYS)?;
    let by_lines =
        object.required("aisles")?.is_list() || object.optional("cross_aisles").is_some();
    let [aisles, cross_aisles, cells] =
        if by_lines { listed_grid(&object, options) } else { regular_grid(&object, options) }?;
    if cells.is_empty() {
        object.refuse(&["first_cell"], "without `cells`")?;
    }
    let first_cell = object.read_optional("first_cell", |first| first.whole(0..=MAX_CELLS))?;
    let floor = FloorPlan {
        depot: depot(&object, &aisles, cross_aisles.len() - 1, options)?,
        aisle_names: object.read_optional("aisle_names", |list| aisle_names(list, aisles.len()))?,
        first_cell: first_cell.unwrap_or(0),
        length_unit: object.read_optional("length_unit", length_unit)?.unwrap_or(1.into()),
        line: Some(value.line()),
        aisles,
        cross_aisles,
        cells,
    };
    floor.warehouse([])?;
    Ok(floor)
}

fn listed_grid(object: &Object, options: &ReadOptions) -> Result<Grid, Fault> {
    options.refuse(ReadOption::CELL_GEOMETRY, "a warehouse that lists its aisles")?;
    let aisles = centre_lines(object.required("aisles")?, "an aisle's x", 1, MAX_AISLES)?;
    let spacings = ["blocks", "aisle_distance", "cell_distance", "end_distance"];
    object.refuse(&spacings, "when `aisles` is a list; names belong in `aisle_names`")?;
    let cross_aisles =
        centre_lines(object.required("cross_aisles")?, "a cross aisle's y", 2, MAX_BLOCKS + 1)?;
    let depth = cross_aisles[cross_aisles.len() - 1];
    let cells = object.read_optional("cells", |list| list.list("a cell's y", MAX_CELLS))?;
    let cells = cells.into_iter().flatten().map(|y| y.up_to(depth)).collect::<Result<_, _>>()?;
    Ok([aisles, cross_aisles, cells])
}

fn regular_grid(object: &Object, options: &ReadOptions) -> Result<Grid, Fault> {
    let aisles = object.required("aisles")?.whole(1..=MAX_AISLES)?;
    let mut racks = AisleLayout::new(aisles, object.required("cells")?.whole(1..=MAX_CELLS)?);
    let blocks = object.read_optional("blocks", |blocks| blocks.whole(1..=MAX_BLOCKS))?;
    racks.blocks = options.blocks.or(blocks).unwrap_or(1);
    racks.aisle_distance = object.required("aisle_distance")?.positive()?;
    racks.cell_distance = object.required("cell_distance")?.positive()?;
    let end = object.read_optional("end_distance", Value::non_negative)?;
    racks.front_distance = options.end_distance.or(end).unwrap_or(racks.cell_distance);
    racks.back_distance = racks.front_distance;
    let (warehouse, mut cells) = racks.lay_out().map_err(|invalid| object.fault(invalid.0))?;
    cells.reverse();
    let decimal = |&units| warehouse.scale().to_decimal(units);
    let lines = [warehouse.aisles(), warehouse.cross_aisles(), &cells];
    Ok(lines.map(|lengths| lengths.iter().map(decimal).collect()))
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

fn depot(
    warehouse: &Object,
    aisles: &[Decimal],
    blocks: usize,
    options: &ReadOptions,
) -> Result<DepotPlan, Fault> {
    let keys = ["x", "cross_aisle", "distance", "links"];
    let depot = warehouse.read_optional("depot", |depot| depot.object(&keys))?;
    let given = |key| depot.as_ref()?.optional(key);
    if let (Some(depot), Some(links)) = (&depot, given("links")) {
        depot.refuse(&keys[..3], "to a depot with `links`")?;
        options.refuse(&[ReadOption::DepotDistance], "a depot with `links`")?;
        let links = links.list("a link's length", MAX_AISLES)?.into_iter();
        return links.map(Value::non_negative).collect::<Result<_, _>>().map(DepotPlan::Links);
    }
    let spur = given("distance").map_or(Ok(0.into()), Value::non_negative)?;
    Ok(DepotPlan::Spur {
        x: given("x").map_or(Ok(0.into()), |x| x.up_to(aisles[aisles.len() - 1]))?,
        cross_aisle: given("cross_aisle").map_or(Ok(0), |number| number.whole(0..=blocks))?,
        spur: options.depot_distance.unwrap_or(spur),
    })
}

fn aisle_names(list: Value, aisles: usize) -> Result<BTreeMap<Id, usize>, Fault> {
    let (mut names, mut spellings) = (BTreeMap::new(), BTreeSet::new());
    for value in list.list("an aisle's name", MAX_AISLES)? {
        let name = value.id()?;
        // A CSV cell cannot tell 7 from "7".
        if !spellings.insert(name.to_string()) {
            return Err(value.fault(format!("two aisles are named {}", value.quoted())));
        }
        names.insert(name, names.len());
    }
    if names.len() != aisles {
        return Err(list.fault(format!("there are {} names for {aisles} aisles", names.len())));
    }
    Ok(names)
}

fn length_unit(value: Value) -> Result<Decimal, Fault> {
    let unit = value.positive()?;
    if Scale::fitting([unit]).to_decimal(1) != unit {
        return Err(value.must_be("1, 0.1, 0.01 or a smaller power of ten"));
    }
    Ok(unit)
}

/// The place of an object with `aisle`, and with `y` or `cell`.
pub fn read_spot(object: &Object, floor: &FloorPlan) -> Result<Spot, Fault> {
    if object.optional("y").is_some() {
        object.refuse(&["cell"], "beside `y`: give one of them")?;
    }
    read_labelled_spot(object, floor)
}

/// Likewise, but `cell` may stand beside `y`, and is then the number that results give the place.
pub fn read_labelled_spot(object: &Object, floor: &FloorPlan) -> Result<Spot, Fault> {
    let value = object.required("aisle")?;
    let aisle = value.id().ok().and_then(|name| floor.aisle(&name));
    let aisle = aisle.ok_or_else(|| value.must_be(floor.aisle_choices()))?;
    match (object.optional("cell"), object.optional("y")) {
        (Some(cell), None) if floor.cells.is_empty() => {
            Err(cell.fault("the warehouse has no `cells`: add them, or give `y`"))
        }
        (Some(cell), None) => Ok(floor.cell(aisle, cell.whole(floor.cell_numbers())?)),
        (cell, _) => Ok(Spot {
            aisle,
            y: object.required("y")?.up_to(floor.depth())?,
            cell: cell.map(|cell| cell.whole(0..=usize::MAX)).transpose()?,
        }),
    }
}

/// The policy of the options or else of the file, if `check` accepts it.
pub fn read_policy(
    file: &Object,
    options: &ReadOptions,
    check: impl FnOnce(Policy) -> Result<(), InvalidInstance>,
) -> Result<Policy, Fault> {
    let written = file.optional("policy");
    let policy = options.policy.or(written.map(Value::choice).transpose()?).unwrap_or_default();
    check(policy).map_err(|invalid| match written {
        Some(written) if options.policy.is_none() => written.fault(invalid.0),
        _ => invalid.into(),
    })?;
    Ok(policy)
}

pub fn read_floor_and_policy(
    file: &Object,
    options: &ReadOptions,
) -> Result<(FloorPlan, Policy), Fault> {
    let floor = read_floor(file.required("warehouse")?, options)?;
    let empty = floor.warehouse([])?;
    Ok((floor, read_policy(file, options, |policy| policy.validate(&empty))?))
}

pub fn read_picks(list: Value, floor: &FloorPlan) -> Result<Vec<UnscaledPick>, Fault> {
    let pick = |value: Value| {
        let object = value.object(&["article", "aisle", "y", "cell"])?;
        Ok((object.required("article")?.id()?, read_spot(&object, floor)?))
    };
    list.entries("a pick", MAX_ENTRIES)?.map(pick).collect()
}

pub fn location_objects(list: Value) -> Result<Vec<Object>, Fault> {
    list.objects("a location", MAX_LOCATIONS, &["id", "capacity", "aisle", "y", "cell"])
}

pub fn read_locations(places: &[Object]) -> Result<(Vec<Location>, Names), Fault> {
    let mut names = Names::new("location", "locations");
    let location = |object: &Object| {
        let capacity = object.read_optional("capacity", |value| value.whole(0..=MAX_LOCATIONS))?;
        Ok(Location { id: names.add(object)?, capacity: capacity.unwrap_or(1) })
    };
    Ok((places.iter().map(location).collect::<Result<_, Fault>>()?, names))
}
