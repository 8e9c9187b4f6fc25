//! Writing drawn orders in the Mainz format.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter, Write};
use std::ops::Range;

use crate::{AisleLayout, Random};

/// One side of one cell. It holds one article.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub aisle: usize,
    pub cell: usize,
    pub on_right: bool,
}

impl Slot {
    /// A uniform draw from both sides of these aisles.
    pub(crate) fn draw(random: &mut Random, aisles: Range<usize>, cells: usize) -> Self {
        Self {
            aisle: random.within(aisles),
            cell: random.within(0..cells),
            on_right: random.coin(),
        }
    }
}

/// The number of items wanted from each slot.
pub type SlotDemand = BTreeMap<Slot, usize>;

/// A generated instance, displayed as the text of its file.
pub struct MainzText<'a> {
    pub name: String,
    pub comment: &'a str,
    pub racks: AisleLayout,
    /// Without one, the file is for picker routing and `orders` holds its one pick list.
    pub capacity: Option<u32>,
    pub orders: &'a [SlotDemand],
}

pub fn write_header(
    f: &mut impl Write,
    name: &str,
    kind: &str,
    comment: &str,
    capacity: Option<u32>,
    racks: &AisleLayout,
) -> fmt::Result {
    writeln!(f, "NAME : {name}\nTYPE : {kind}\nCOMMENT : {comment}")?;
    if let Some(capacity) = capacity {
        writeln!(f, "PICKER_CAPACITY : {capacity}")?;
    }
    match racks.blocks {
        1 => writeln!(f, "LAYOUT : single-block")?,
        blocks => writeln!(f, "LAYOUT : {blocks}-block")?,
    }
    writeln!(f, "NUM_AISLES : {}\nNUM_CELLS : {}", racks.aisles, racks.cells)?;
    writeln!(f, "DEPOT_AISLE : {}", racks.depot_aisle)?;
    match racks.depot_cross_aisle {
        0 => writeln!(f, "DEPOT_LOCATION : bottom")?,
        last if last == racks.blocks => writeln!(f, "DEPOT_LOCATION : top")?,
        inner => writeln!(f, "DEPOT_LOCATION : {inner}")?,
    }
    writeln!(f, "DISTANCE_AISLE_TO_AISLE : {}", racks.aisle_distance)?;
    writeln!(f, "DISTANCE_CELL_TO_CELL : {}", racks.cell_distance)?;
    writeln!(f, "DISTANCE_TOP_TO_CELL : {}", racks.back_distance)?;
    writeln!(f, "DISTANCE_BOTTOM_TO_CELL : {}", racks.front_distance)?;
    writeln!(f, "DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : {}", racks.depot_distance)
}

pub fn write_stock_line(
    f: &mut impl Write,
    article: usize,
    slot: Slot,
    quantity: usize,
) -> fmt::Result {
    let side = if slot.on_right { "right" } else { "left" };
    write!(f, "ID {article} AISLE {} CELL {} ", slot.aisle, slot.cell)?;
    writeln!(f, "QUANTITY {quantity} LEFT_RIGHT_HAND_SIDE {side}")
}

impl Display for MainzText<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let is_batching = self.capacity.is_some();
        let kind = if is_batching { "Order_batching" } else { "Single_picker_routing" };
        write_header(f, &self.name, kind, self.comment, self.capacity, &self.racks)?;

        // Only demanded articles are listed, each with just the stock that the orders need.
        let mut stock = SlotDemand::new();
        for (&slot, quantity) in self.orders.iter().flatten() {
            *stock.entry(slot).or_default() += quantity;
        }
        let ids: BTreeMap<&Slot, usize> = stock.keys().zip(0..).collect();

        writeln!(f, "ARTICLE_SECTION\nNUM_ARTICLES : {}", ids.len())?;
        for id in ids.values() {
            writeln!(f, "ID {id}{}", if is_batching { " WEIGHT 1" } else { "" })?;
        }

        writeln!(f, "SKU_SECTION\nNUM_SKUS : {}", stock.len())?;
        for (slot, &quantity) in &stock {
            write_stock_line(f, ids[slot], *slot, quantity)?;
        }

        writeln!(f, "ORDER_SECTION")?;
        if is_batching {
            writeln!(f, "NUM_ORDERS : {}", self.orders.len())?;
        }
        let size_key = if is_batching { "NUM_ARTICLES_IN_ORDER" } else { "NUM_ARTICLES" };
        for order in self.orders {
            writeln!(f, "{size_key} : {}", order.len())?;
            for (slot, quantity) in order {
                writeln!(f, "ID {} QUANTITY {quantity}", ids[slot])?;
            }
        }
        writeln!(f, "EOF")
    }
}
