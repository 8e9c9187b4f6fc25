//! The layout file: the warehouse in which the lines of a CSV file are picked.

use std::path::Path;

use super::floor_plan::{FloorPlan, Spot};
use super::read_json::{location_objects, read_floor, read_locations, read_spot};
use crate::json::{Object, Value, open_native};
use crate::text::{Fault, Number, parse_file};
use crate::{Decimal, Location, MAX_LOCATIONS, ReadOptions};

const KEYS: &[&str] =
    &["format_version", "warehouse", "locations", "cell_capacity", "setup_time", "travel_time"];

pub struct LayoutFile {
    pub floor: FloorPlan,
    pub pace: Pace,
    /// The locations that the file names. There may be none.
    pub locations: Vec<(Location, Spot)>,
    pub cell_capacity: usize,
}

impl LayoutFile {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Fault> {
        parse_file(path, |text| Self::parse(text, options))
    }

    fn parse(text: &str, options: &ReadOptions) -> Result<Self, Fault> {
        let file = open_native(text)?.with_keys(KEYS)?;
        let floor = read_floor(file.required("warehouse")?, options)?;
        let places = file.read_optional("locations", location_objects)?;
        if places.is_some() {
            file.refuse(&["cell_capacity"], "beside `locations`, which have their own")?;
        }
        let places = places.unwrap_or_default();
        let locations = read_locations(&places)?.0.into_iter().zip(&places);
        let locations = locations
            .map(|(location, place)| Ok((location, read_spot(place, &floor)?)))
            .collect::<Result<_, Fault>>()?;
        let cell_capacity = file.read_optional("cell_capacity", |n| n.whole(1..=MAX_LOCATIONS))?;
        Ok(Self {
            // Later faults are those of the CSV file, in which this line means nothing.
            floor: FloorPlan { line: None, ..floor },
            pace: read_pace(&file)?,
            locations,
            cell_capacity: cell_capacity.unwrap_or(1),
        })
    }
}

/// What a batch takes before its tour, and for each unit of length.
#[derive(Clone, Copy)]
pub struct Pace {
    pub setup: Decimal,
    pub travel: Decimal,
}

pub fn read_pace(file: &Object) -> Result<Pace, Fault> {
    Ok(Pace {
        setup: file.read_optional("setup_time", Value::non_negative)?.unwrap_or(0.into()),
        travel: file.read_optional("travel_time", Value::positive)?.unwrap_or(1.into()),
    })
}
