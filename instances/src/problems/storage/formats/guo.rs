//! The `guo` format for storage assignment, as `docs/formats.md` describes it.

use super::{fields, instance, opens_with};
use crate::text::{Evidence, Fault, Number, Outline, TextLines, quoted};
use crate::{
    AisleLayout, Decimal, Layout, MAX_AISLES, MAX_LOCATIONS, Point, Policy, Problem, ReadOption,
    Source, StorageAssignment,
};

pub const PROBLEMS: &[Problem] = &[Problem::StorageAssignment];

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    opens_with(outline, 3).then_some(Evidence::Signature)
}

pub fn read(Source { text, options, .. }: Source) -> Result<StorageAssignment, Fault> {
    options.refuse(ReadOption::CELL_GEOMETRY, "the guo format")?;
    let mut lines = TextLines::new(text);
    let [count, cells] =
        fields(&mut lines, ["the number of sub-aisles", "the locations per sub-aisle"])?;
    let sub_aisles = count.whole(2..=2 * MAX_AISLES)?;
    if sub_aisles % 2 == 1 {
        return Err(count.must_be("even"));
    }
    let cells = cells.whole(1..=MAX_LOCATIONS / sub_aisles)?;
    require_known_geometry(&mut lines)?;

    let end_distance = Decimal::literal("3.5");
    let racks = AisleLayout {
        blocks: 2,
        aisle_distance: 2.into(),
        front_distance: end_distance,
        back_distance: end_distance,
        depot_cross_aisle: 1,
        depot_distance: options.depot_distance.unwrap_or(1.into()),
        ..AisleLayout::new(sub_aisles / 2, 2 * cells)
    };
    let (warehouse, ordinates) = racks.lay_out()?;
    let (back, front) = ordinates.split_at(cells);
    let from_the_middle =
        |aisle| front.iter().chain(back.iter().rev()).map(move |&y| Point { aisle, y });
    let points = (0..racks.aisles).flat_map(from_the_middle).collect();
    let policy = options.policy.unwrap_or(Policy::Return);
    instance(lines, Layout::Aisles { warehouse, policy, points }, sub_aisles * cells)
}

fn require_known_geometry(lines: &mut TextLines) -> Result<(), Fault> {
    let line = lines.require("the geometry `1 2 5`", Some)?;
    if line.words().map(str::parse).eq([1, 2, 5].map(|number| Ok(Decimal::from(number)))) {
        return Ok(());
    }
    Err(line.fault(format!(
        "the geometry must be `1 2 5`, found {}: the meaning of other values is not published",
        quoted(line.text)
    )))
}
