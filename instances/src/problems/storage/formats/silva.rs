//! The `silva` format for storage assignment, as `docs/formats.md` describes it.

use super::{fields, instance, opens_with};
use crate::text::{Evidence, Fault, Number, Outline, TextLines};
use crate::{
    AisleLayout, Layout, MAX_AISLES, MAX_LOCATIONS, Point, Problem, ReadOptions, Source,
    StorageAssignment,
};

pub const PROBLEMS: &[Problem] = &[Problem::StorageAssignment];

/// An OR-Library file of one site opens like a file of one aisle, but goes on with one number a
/// line. Here only a single order of a single article does that.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let ([aisles, cells], rest) = outline.counts_and_rest().filter(|_| opens_with(outline, 2))?;
    if aisles != 1 || outline.later_widths()[1..].iter().any(|&width| width > 1) {
        return Some(Evidence::Signature);
    }
    read(Source { name: "".as_ref(), text: outline.text, options: &ReadOptions::default() })
        .ok()?;
    let fits_one_site = rest == 2 + 2 * cells;
    Some(if fits_one_site { Evidence::Layout } else { Evidence::Signature })
}

pub fn read(Source { text, options, .. }: Source) -> Result<StorageAssignment, Fault> {
    let mut lines = TextLines::new(text);
    let [aisles, cells] = fields(&mut lines, ["the number of aisles", "the locations per aisle"])?;
    let aisles = aisles.whole(1..=MAX_AISLES)?;
    let cells = cells.whole(1..=MAX_LOCATIONS / aisles)?;
    let [across, along] = fields(&mut lines, ["the aisle pitch", "the location pitch"])?;
    let (across, along) = (across.positive()?, along.positive()?);

    let blocks = options.blocks.unwrap_or(1);
    let end_distance = options.end_distance.unwrap_or(along);
    let racks = AisleLayout {
        blocks,
        // A pitch that separates nothing must not refine the unit of length.
        aisle_distance: if aisles > 1 { across } else { 1.into() },
        cell_distance: if cells > blocks { along } else { 1.into() },
        front_distance: end_distance,
        back_distance: end_distance,
        depot_distance: options.depot_distance.unwrap_or_default(),
        ..AisleLayout::new(aisles, cells)
    };
    let (warehouse, ordinates) = racks.lay_out()?;
    let from_the_front = |aisle| ordinates.iter().rev().map(move |&y| Point { aisle, y });
    let points = (0..aisles).flat_map(from_the_front).collect();
    let layout = Layout::Aisles { warehouse, policy: options.policy.unwrap_or_default(), points };
    instance(lines, layout, aisles * cells)
}
