//! Writing drawn orders in the Mainz format.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use crate::Racks;

/// One side of one cell. It holds one article.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub aisle: usize,
    pub cell: usize,
    pub on_right: bool,
}

/// The number of items wanted from each slot.
pub(super) type Demand = BTreeMap<Slot, usize>;

/// A generated instance, displayed as the text of its file.
pub(super) struct MainzText<'a> {
    pub name: String,
    pub comment: &'a str,
    pub racks: Racks,
    /// Without one, the file is for picker routing and `orders` holds its one pick list.
    pub capacity: Option<u32>,
    pub orders: &'a [Demand],
}

impl MainzText<'_> {
    fn write_header(&self, f: &mut Formatter) -> fmt::Result {
        let racks = &self.racks;
        let kind = if self.capacity.is_some() { "Order_batching" } else { "Single_picker_routing" };
        writeln!(f, "NAME : {}\nTYPE : {kind}\nCOMMENT : {}", self.name, self.comment)?;
        if let Some(capacity) = self.capacity {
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
}

impl Display for MainzText<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write_header(f)?;
        let is_batching = self.capacity.is_some();

        // Only demanded articles are listed, each with just the stock that the orders need.
        let mut stock = Demand::new();
        for (&slot, quantity) in self.orders.iter().flatten() {
            *stock.entry(slot).or_default() += quantity;
        }
        let ids: BTreeMap<&Slot, usize> = stock.keys().zip(0..).collect();

        writeln!(f, "ARTICLE_SECTION\nNUM_ARTICLES : {}", ids.len())?;
        for id in ids.values() {
            writeln!(f, "ID {id}{}", if is_batching { " WEIGHT 1" } else { "" })?;
        }

        writeln!(f, "SKU_SECTION\nNUM_SKUS : {}", stock.len())?;
        for (slot @ Slot { aisle, cell, on_right }, quantity) in &stock {
            let side = if *on_right { "right" } else { "left" };
            write!(f, "ID {} AISLE {aisle} CELL {cell} ", ids[slot])?;
            writeln!(f, "QUANTITY {quantity} LEFT_RIGHT_HAND_SIDE {side}")?;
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
