//! The data of picker routing with scattered storage.

use std::collections::BTreeSet;

use crate::{Id, InvalidInstance, Point, Warehouse, getters, require};

/// The most blocks with scattered storage, where the route recursion runs thousands of times.
pub const MAX_SCATTERED_BLOCKS: usize = 3;
/// The most units of one article, in demand or in one cell.
pub const MAX_UNITS: i64 = 1 << 40;

/// The units of an article in one cell, on both of its sides together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stock {
    /// Where the cell is.
    pub point: Point,
    /// The cell's number within its aisle, as the input counts.
    pub cell: usize,
    /// The number of units.
    pub quantity: i64,
}

/// An article to fetch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    /// The article.
    pub article: Id,
    /// The number of units wanted.
    pub quantity: i64,
    /// Where it lies, by rising aisle and then cell.
    pub stock: Vec<Stock>,
}

impl Demand {
    /// The units in all cells together.
    pub fn supply(&self) -> i64 {
        self.stock.iter().map(|stock| stock.quantity).sum()
    }
}

/// Find the shortest closed walk from the depot that passes enough units of every article.
///
/// A demand may exceed the supply: such an instance is valid, and infeasible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScatteredRouting {
    warehouse: Warehouse,
    demands: Vec<Demand>,
}

impl ScatteredRouting {
    /// Validates the data. Entries of one article for the same cell are added up.
    pub fn new(warehouse: Warehouse, mut demands: Vec<Demand>) -> Result<Self, InvalidInstance> {
        let blocks = warehouse.blocks();
        require!(
            blocks <= MAX_SCATTERED_BLOCKS,
            "{blocks} blocks: scattered storage supports at most {MAX_SCATTERED_BLOCKS}"
        );
        require!(
            warehouse.depot_links().is_none(),
            "scattered storage does not support a depot that is linked to every aisle"
        );
        require!(!demands.is_empty(), "scattered storage needs an article to fetch");
        let mut articles = BTreeSet::new();
        for Demand { article, quantity, stock } in &mut demands {
            require!(articles.insert(article.clone()), "article {article} is demanded twice");
            let units = 1..=MAX_UNITS;
            require!(units.contains(quantity), "the demand for article {article} is not 1 to 2^40");
            let mut supply = 0;
            for Stock { point, quantity, .. } in stock.iter() {
                require!(
                    warehouse.contains(*point),
                    "article {article} lies outside the warehouse"
                );
                supply += quantity.clamp(&0, &(MAX_UNITS + 1));
                require!(
                    *quantity > 0 && supply <= MAX_UNITS,
                    "the stock of article {article} is not 1 to 2^40"
                );
            }
            stock.sort_by_key(|stock| (stock.point.aisle, stock.cell));
            stock.dedup_by(|later, kept| {
                let same = (later.point, later.cell) == (kept.point, kept.cell);
                kept.quantity += if same { later.quantity } else { 0 };
                same
            });
            let distinct =
                stock.is_sorted_by(|a, b| (a.point.aisle, a.cell) < (b.point.aisle, b.cell));
            require!(distinct, "a cell of article {article} lies at two points");
        }
        Ok(Self { warehouse, demands })
    }

    getters! {
        /// The warehouse.
        warehouse: &Warehouse,
        /// The articles to fetch, as the input lists them.
        demands: &[Demand],
    }
}
