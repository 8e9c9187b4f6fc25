//! The `KEY : value` lines before the sections.

use crate::text::{Evidence, Fault, Field, Fields, Number, Outline, TextLines};
use crate::{AisleLayout, Decimal, MAX_AISLES, MAX_BLOCKS, MAX_CELLS, Problem};

const KEYS: [&str; 14] = [
    "NAME",
    "TYPE",
    "COMMENT",
    "PICKER_CAPACITY",
    "LAYOUT",
    "NUM_AISLES",
    "NUM_CELLS",
    "DEPOT_AISLE",
    "DEPOT_LOCATION",
    "DISTANCE_AISLE_TO_AISLE",
    "DISTANCE_CELL_TO_CELL",
    "DISTANCE_TOP_TO_CELL",
    "DISTANCE_BOTTOM_TO_CELL",
    "DISTANCE_TOP_OR_BOTTOM_TO_DEPOT",
];

/// Some public files with scattered storage carry the plain type, so the stock lines decide that.
const TYPES: [(&str, Problem); 3] = [
    ("Order_batching", Problem::OrderBatching),
    ("Single_picker_routing", Problem::PickerRouting),
    ("Single_picker_routing_with_scattered_storage", Problem::PickerRouting),
];

/// `NAME` and `COMMENT` say nothing: TSPLIB has them too.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let mut fields = outline.opening.iter().filter_map(|line| line.key_value());
    let tells = |field: Field| {
        field.has_key("NUM_AISLES") || field.has_key("TYPE") && problem(field).is_ok()
    };
    fields.any(tells).then_some(Evidence::Layout)
}

/// The cross aisle of the depot.
#[derive(Clone, Copy)]
pub enum DepotLocation {
    /// The last one, however many blocks there are.
    Top,
    /// The one with this number, from 0 at the bottom, as given on this line.
    CrossAisle { number: usize, line: usize },
}

/// The header as the file gives it, before any option applies.
pub struct Header {
    /// Batching, or else routing with or without scattered storage.
    pub problem: Problem,
    pub capacity: Option<Decimal>,
    /// The geometry, but for the depot's cross aisle, which depends on the options.
    pub racks: AisleLayout,
    pub depot_location: DepotLocation,
}

impl Header {
    /// Reads up to and including the line `ARTICLE_SECTION`.
    pub fn parse(lines: &mut TextLines) -> Result<Self, Fault> {
        let mut fields = Fields::new(&KEYS, None);
        while let Some(field) = lines.peek().and_then(|line| line.key_value()) {
            if field.has_key("NUM_ARTICLES") {
                break;
            }
            fields.insert(field)?;
            lines.next();
        }
        lines.require("`KEY : value` or ARTICLE_SECTION", |line| {
            line.text.eq_ignore_ascii_case("ARTICLE_SECTION").then_some(())
        })?;

        let problem = problem(fields.required("TYPE")?)?;
        let capacity = fields.optional("PICKER_CAPACITY");
        if let (Some(field), Problem::PickerRouting) = (capacity, problem) {
            return Err(Fault::at(field.line, "PICKER_CAPACITY does not apply to picker routing"));
        }
        Ok(Self {
            problem,
            capacity: capacity.map(Field::positive).transpose()?,
            racks: racks(&fields)?,
            depot_location: depot_location(fields.required("DEPOT_LOCATION")?)?,
        })
    }
}

fn problem(field: Field) -> Result<Problem, Fault> {
    let known = TYPES.iter().find(|(name, _)| field.is(name));
    known.map(|&(_, problem)| problem).ok_or_else(|| {
        field.must_be(format_args!("one of {}", TYPES.map(|(name, _)| name).join(", ")))
    })
}

fn racks(fields: &Fields<{ KEYS.len() }>) -> Result<AisleLayout, Fault> {
    let aisles = fields.required("NUM_AISLES")?.whole(1..=MAX_AISLES)?;
    let last_aisle = Decimal::from(aisles as i64 - 1);
    let distance = |key| fields.required(key)?.non_negative();
    Ok(AisleLayout {
        aisles,
        cells: fields.required("NUM_CELLS")?.whole(1..=MAX_CELLS)?,
        blocks: blocks(fields.required("LAYOUT")?)?,
        aisle_distance: match aisles {
            1 => distance("DISTANCE_AISLE_TO_AISLE")?,
            _ => fields.required("DISTANCE_AISLE_TO_AISLE")?.positive()?,
        },
        cell_distance: distance("DISTANCE_CELL_TO_CELL")?,
        front_distance: distance("DISTANCE_BOTTOM_TO_CELL")?,
        back_distance: distance("DISTANCE_TOP_TO_CELL")?,
        depot_aisle: fields.required("DEPOT_AISLE")?.up_to(last_aisle)?,
        depot_cross_aisle: 0,
        depot_distance: distance("DISTANCE_TOP_OR_BOTTOM_TO_DEPOT")?,
    })
}

fn blocks(layout: Field) -> Result<usize, Fault> {
    let count = match layout.text.to_ascii_lowercase().strip_suffix("-block") {
        Some("single") => Some(1),
        Some("two") => Some(2),
        number => number.and_then(|number| number.parse().ok()),
    };
    count.filter(|count| (1..=MAX_BLOCKS).contains(count)).ok_or_else(|| {
        layout.must_be(format_args!(
            "single-block, two-block or N-block with N from 1 to {MAX_BLOCKS}"
        ))
    })
}

fn depot_location(field: Field) -> Result<DepotLocation, Fault> {
    if field.is("top") {
        return Ok(DepotLocation::Top);
    }
    let number = if field.is("bottom") { Ok(0) } else { field.whole(0..=MAX_BLOCKS) };
    number
        .map(|number| DepotLocation::CrossAisle { number, line: field.line })
        .map_err(|_| field.must_be("top, bottom or the number of a cross aisle"))
}
