//! Instances of the bin packing problems, and the items that most of them share.

mod classic;
mod concave;
mod conflicts;
mod due_dates;
mod setups;

use super::data::{BinPacking, Item, Variant};
use crate::{Decimal, Family, InvalidInstance, Random, require, require_count};

pub use classic::{ClassicPacking, Triplets};
pub use concave::{ConcaveCosts, CostCurve};
pub use conflicts::{ConflictGraph, ConflictGroups, EdgeRule};
pub use due_dates::DueDates;
pub use setups::{Setups, WeightLevel};

/// Keeps every draw within a word of 32 bits.
const MAX_CAPACITY: usize = 1_000_000_000;

/// Items with whole weights drawn uniformly from a range. The defaults are those of Falkenauer's
/// smallest uniform class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UniformItems {
    /// The number of items.
    pub count: usize,
    /// The capacity of a bin.
    pub capacity: usize,
    /// The least weight.
    pub min_weight: usize,
    /// The greatest weight, at most the capacity.
    pub max_weight: usize,
}

impl Default for UniformItems {
    fn default() -> Self {
        Self { count: 120, capacity: 150, min_weight: 20, max_weight: 100 }
    }
}

impl UniformItems {
    /// The weights, unless there are more than `most`.
    fn draw(self, most: usize, random: &mut Random) -> Result<Vec<usize>, InvalidInstance> {
        let Self { count, capacity, min_weight, max_weight } = self;
        require_count(count, "items", most)?;
        require_capacity(capacity, 1)?;
        require!(
            1 <= min_weight && min_weight <= max_weight && max_weight <= capacity,
            "the weights are {min_weight} to {max_weight}: they must be a range within 1 to the \
             capacity, {capacity}"
        );
        Ok((0..count).map(|_| random.within(min_weight..max_weight + 1)).collect())
    }
}

fn require_capacity(capacity: usize, least: usize) -> Result<(), InvalidInstance> {
    require!(
        (least..=MAX_CAPACITY).contains(&capacity),
        "the capacity is {capacity}: it must be from {least} to {MAX_CAPACITY}"
    );
    Ok(())
}

fn decimal(number: usize) -> Decimal {
    (number as i64).into()
}

/// One copy of each weight, named by its position.
fn single_items(weights: &[usize]) -> Vec<Item<Decimal>> {
    let item = |(id, &weight): (u64, _)| Item { id: id.into(), weight: decimal(weight), count: 1 };
    (0..).zip(weights).map(item).collect()
}

fn json_text(
    capacity: Decimal,
    items: Vec<Item<Decimal>>,
    variant: Variant<Decimal>,
) -> Result<String, InvalidInstance> {
    Ok(BinPacking::new(capacity, items, variant)?.to_native_json())
}

fn one_a_line(weights: &[usize]) -> String {
    weights.iter().map(|weight| format!("{weight}\n")).collect()
}
