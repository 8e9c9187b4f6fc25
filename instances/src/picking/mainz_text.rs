//! Writing drawn orders in the Mainz format.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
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
    pub kind: MainzKind,
    pub lists: MainzLists,
}

pub enum MainzKind {
    Routing,
    Scattered,
    Batching { capacity: u32 },
}

/// The stock and the orders, whose articles count from 0.
pub struct MainzLists {
    /// An article, where some of it lies, and how much, by rising article.
    pub stock: Vec<(usize, Slot, usize)>,
    /// The articles of each order, with their quantities. A pick list is the only order.
    pub orders: Vec<Vec<(usize, usize)>>,
}

impl MainzLists {
    /// An article for each demanded slot, with just the stock that the orders need.
    pub fn for_orders(orders: &[SlotDemand]) -> Self {
        let mut stock = SlotDemand::new();
        for (&slot, quantity) in orders.iter().flatten() {
            *stock.entry(slot).or_default() += quantity;
        }
        let ids: BTreeMap<&Slot, usize> = stock.keys().zip(0..).collect();
        let lines = |order: &SlotDemand| order.iter().map(|(slot, &n)| (ids[slot], n)).collect();
        Self {
            stock: stock.iter().map(|(slot, &quantity)| (ids[slot], *slot, quantity)).collect(),
            orders: orders.iter().map(lines).collect(),
        }
    }
}

impl Display for MainzText<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Self { name, comment, racks, kind, lists: MainzLists { stock, orders } } = self;
        let (kind, capacity) = match kind {
            MainzKind::Routing => ("Single_picker_routing", None),
            MainzKind::Scattered => ("Single_picker_routing_with_scattered_storage", None),
            MainzKind::Batching { capacity } => ("Order_batching", Some(capacity)),
        };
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
        writeln!(f, "DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : {}", racks.depot_distance)?;

        let is_batching = capacity.is_some();
        let articles = stock.last().map_or(0, |&(last, ..)| last + 1);
        writeln!(f, "ARTICLE_SECTION\nNUM_ARTICLES : {articles}")?;
        for id in 0..articles {
            writeln!(f, "ID {id}{}", if is_batching { " WEIGHT 1" } else { "" })?;
        }

        writeln!(f, "SKU_SECTION\nNUM_SKUS : {}", stock.len())?;
        for &(article, Slot { aisle, cell, on_right }, quantity) in stock {
            let side = if on_right { "right" } else { "left" };
            write!(f, "ID {article} AISLE {aisle} CELL {cell} ")?;
            writeln!(f, "QUANTITY {quantity} LEFT_RIGHT_HAND_SIDE {side}")?;
        }

        writeln!(f, "ORDER_SECTION")?;
        if is_batching {
            writeln!(f, "NUM_ORDERS : {}", orders.len())?;
        }
        let size_key = if is_batching { "NUM_ARTICLES_IN_ORDER" } else { "NUM_ARTICLES" };
        for order in orders {
            writeln!(f, "{size_key} : {}", order.len())?;
            for (article, quantity) in order {
                writeln!(f, "ID {article} QUANTITY {quantity}")?;
            }
        }
        writeln!(f, "EOF")
    }
}
