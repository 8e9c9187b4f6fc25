//! The layout file: the warehouse in which the lines of a CSV file are picked.

use std::path::Path;

use super::{batching, storage, warehouse};
use crate::read::draft::Pace;
use crate::read::fault::Fault;
use crate::read::floor::{Floor, Spot};
use crate::read::{ReadOptions, text};
use crate::{Id, Location, MAX_LOCATIONS};

const KEYS: &[&str] =
    &["format_version", "warehouse", "locations", "cell_capacity", "setup_time", "travel_time"];

pub(in crate::read) struct LayoutFile {
    pub floor: Floor,
    pub pace: Pace,
    /// The locations that the file names. There may be none.
    pub locations: Vec<(Location, Spot)>,
    cell_capacity: usize,
}

impl LayoutFile {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Fault> {
        text::parse_file(path, |text| Self::parse(text, options))
    }

    fn parse(text: &str, options: &ReadOptions) -> Result<Self, Fault> {
        let file = super::open(text)?.with_keys(KEYS)?;
        let floor = warehouse::floor(file.required("warehouse")?, options)?;
        let places = file.read_optional("locations", storage::location_objects)?;
        if places.is_some() {
            file.refuse(&["cell_capacity"], "beside `locations`, which have their own")?;
        }
        let places = places.unwrap_or_default();
        let locations = storage::locations(&places)?.0.into_iter().zip(&places);
        let locations = locations
            .map(|(location, place)| Ok((location, warehouse::spot(place, &floor)?)))
            .collect::<Result<_, Fault>>()?;
        let cell_capacity = file.read_optional("cell_capacity", |n| n.whole(1..=MAX_LOCATIONS))?;
        Ok(Self {
            // Later faults are those of the CSV file, in which this line means nothing.
            floor: Floor { line: None, ..floor },
            pace: batching::pace(&file)?,
            locations,
            cell_capacity: cell_capacity.unwrap_or(1),
        })
    }

    /// The named locations, or else one for each cell of each aisle.
    pub fn storage_locations(&self) -> Result<Vec<(Location, Spot)>, Fault> {
        let Self { floor, locations, cell_capacity, .. } = self;
        if !locations.is_empty() {
            return Ok(locations.clone());
        }
        let count = floor.aisles.len() * floor.cells.len();
        if !(1..=MAX_LOCATIONS).contains(&count) {
            return Err(Fault::in_file(format!(
                "storage assignment needs a layout with `locations`, or with 1 to {MAX_LOCATIONS} \
                 `cells` in all its aisles; this one has {count}"
            )));
        }
        let warehouse = floor.warehouse([])?;
        let location = |(aisle, cell)| {
            // A spreadsheet would turn `2-5` or `2/5` into a date.
            let id = Id::Text(format!("{}_{cell}", warehouse.aisle_name(aisle)));
            (Location { id, capacity: *cell_capacity }, floor.cell(aisle, cell))
        };
        let cells = |aisle| floor.cell_numbers().map(move |cell| (aisle, cell));
        Ok((0..floor.aisles.len()).flat_map(cells).map(location).collect())
    }
}
