//! Pricing for storage assignment: the tour with a given number of stops that earns most.
//!
//! A *place* is a location with room for free articles. [`RouteGraph`] labels over the routing
//! states of a warehouse with aisles, and [`ElementaryPaths`] over any distance matrix.

mod elementary;
mod filling;
mod graph;
mod labelling;
mod places;
mod prizes;
#[cfg(test)]
mod tests;

pub use elementary::ElementaryPaths;
pub use filling::{Filling, FillingCosts, Fillings, RULED_OUT};
pub use graph::{RouteGraph, Way};
pub use labelling::Labels;
pub use places::{Place, PlaceSet, Stops};
pub use prizes::StopPrizes;

use pickproof_budget::Budget;

/// What a pricer is asked for.
pub struct Query<'a> {
    /// What stops earn, and where they are allowed.
    pub stop_prizes: &'a StopPrizes,
    /// The number of stops, at least 1.
    pub stops: usize,
    /// The factor on the tour's length.
    pub scale: i64,
    /// Only tours whose reduced cost is below this are wanted.
    pub limit: i64,
    /// The most labels of one kind at a node. A search that needs more proves nothing.
    pub width: usize,
    /// The run's budget.
    pub budget: &'a Budget<'a>,
}

/// What a pricer found.
pub struct Found {
    /// Distinct stops, each with at least its reduced cost and below the limit, the cheapest first.
    pub tours: Vec<(i64, Stops)>,
    /// Whether the first has the least reduced cost, or else none is below the limit.
    pub exact: bool,
}

impl Found {
    const MOST: usize = 6;

    /// Keeps the best of the labels that are complete.
    fn of<L>(mut ends: Vec<(i64, L)>, exact: bool, stops: impl Fn(L) -> Stops) -> Self {
        ends.sort_by_key(|end| end.0);
        let mut tours: Vec<(i64, Stops)> = Vec::new();
        for (cost, label) in ends {
            let mut stops = stops(label);
            stops.sort_unstable();
            if tours.iter().all(|tour| tour.1 != stops) {
                tours.push((cost, stops));
            }
            if tours.len() == Self::MOST {
                break;
            }
        }
        Self { tours, exact }
    }
}
