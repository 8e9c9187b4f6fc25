//! The values before the products.

use super::labels::{is_label, value};
use crate::text::{Fault, MAX_ENTRIES, Number, TextLines};
use crate::{Decimal, MAX_PICKERS, MAX_WEIGHT};

/// With more, the table of shortest paths would not fit into the largest file.
const MAX_VERTICES: usize = 5_000;

/// What sets the two kinds of file apart.
pub enum Kind {
    /// Foodmart: orders fill boxes, and a trolley holds some of those.
    Boxes { box_volume: i64 },
    /// Van Gils et al.: orders are due at some time.
    Deadlines { pickers: usize, travel: Decimal, setup: Decimal, pick: Decimal },
}

pub struct Header {
    pub last_vertex: usize,
    pub products: usize,
    pub capacity: Decimal,
    pub kind: Kind,
}

impl Header {
    pub fn parse(lines: &mut TextLines) -> Result<Self, Fault> {
        let has_deadlines = lines.peek().is_some_and(|line| is_label(line, "alpha"));
        if has_deadlines {
            let wanted = "1, since only the total time can be minimised";
            value(lines, "alpha")?.decimal(wanted, |alpha| alpha == 1.into())?;
        }
        let last_vertex = value(lines, "NbLocations")?.whole(3..=MAX_VERTICES)?;
        let products = value(lines, "NbProducts")?.whole(0..=MAX_ENTRIES)?;
        let (capacity, kind) = if has_deadlines { deadlines(lines) } else { boxes(lines) }?;
        Ok(Self { last_vertex, products, capacity, kind })
    }
}

fn deadlines(lines: &mut TextLines) -> Result<(Decimal, Kind), Fault> {
    let pickers = value(lines, "NbPickers")?.whole(1..=MAX_PICKERS)?;
    let capacity = value(lines, "CapaPicker")?.positive()?;
    let travel = value(lines, "TimeToTravelOneDistanceUnit")?.positive()?;
    let setup = value(lines, "SetupTime")?.non_negative()?;
    let pick = value(lines, "PickTime")?.non_negative()?;
    Ok((capacity, Kind::Deadlines { pickers, travel, setup, pick }))
}

fn boxes(lines: &mut TextLines) -> Result<(Decimal, Kind), Fault> {
    let capacity = value(lines, "K: NbBoxesTrolley")?.positive()?;
    let wanted = "1, since several dimensions are not supported";
    value(lines, "NbDimensionsCapacity")?.decimal(wanted, |count| count == 1.into())?;
    let box_volume = value(lines, "B: CapaBox")?.whole(1..=MAX_WEIGHT)?;
    // The public files allow mixed boxes, but their published optima keep orders apart.
    value(lines, "A box can accept mixed orders")?.whole(0..=1)?;
    Ok((capacity, Kind::Boxes { box_volume }))
}
