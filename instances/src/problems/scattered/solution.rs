//! A tour with what it takes where.

use crate::{Id, Route, solution_parts};

solution_parts! {
    /// Units of an article that are taken from one cell.
    pub struct StockPick {
        /// The article.
        pub article: Id,
        /// The aisle.
        pub aisle: usize,
        /// The cell, as the input counts.
        pub cell: usize,
        /// The number of units.
        pub quantity: i64,
    }

    /// A tour under scattered storage.
    pub struct ScatteredTour {
        /// What to take where, in the order of the walk.
        pub takes: Vec<StockPick>,
        /// The tour, with one pick for each take.
        pub route: Route,
    }
}
