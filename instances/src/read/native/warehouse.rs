//! The keys `warehouse` and `policy`, and the places of things in a warehouse.

use std::collections::{BTreeMap, BTreeSet};

use super::object::Object;
use super::value::Value;
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::read::floor::{DepotPlan, Floor, Spot};
use crate::warehouse::MAX_CELLS;
use crate::{Decimal, Id, InvalidInstance, MAX_AISLES, MAX_BLOCKS, Policy, Racks, Scale};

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

pub(super) fn floor(value: Value, options: &ReadOptions) -> Result<Floor, Fault> {
    let object = value.object(KEYS)?;
    let by_lines =
        object.required("aisles")?.is_list() || object.optional("cross_aisles").is_some();
    let [aisles, cross_aisles, cells] =
        if by_lines { listed_grid(&object, options) } else { regular_grid(&object, options) }?;
    if cells.is_empty() {
        object.refuse(&["first_cell"], "without `cells`")?;
    }
    let first_cell = object.read_optional("first_cell", |first| first.whole(0..=MAX_CELLS))?;
    let floor = Floor {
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
    options.refuse_rack_changes("a warehouse that lists its aisles")?;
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
    let mut racks = Racks::new(aisles, object.required("cells")?.whole(1..=MAX_CELLS)?);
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
        if options.depot_distance.is_some() {
            return Err(Fault::in_file("--depot-distance does not apply to a depot with `links`"));
        }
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
pub(super) fn spot(object: &Object, floor: &Floor) -> Result<Spot, Fault> {
    if object.optional("y").is_some() {
        object.refuse(&["cell"], "beside `y`: give one of them")?;
    }
    labelled_spot(object, floor)
}

/// Likewise, but `cell` may stand beside `y`, and is then the number that results give the place.
pub(super) fn labelled_spot(object: &Object, floor: &Floor) -> Result<Spot, Fault> {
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
pub(super) fn policy(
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
