//! A tour, as solutions state it.

use crate::{Decimal, Id, solution_parts};

solution_parts! {
    /// One closed walk from the depot.
    #[derive(Default)]
    pub struct Route {
        /// The length of the walk, plus twice the spur to the depot. Zero without picks.
        pub length: Decimal,
        /// The article of each pick, in the order in which the walk reaches them.
        pub picks: Vec<Id>,
        /// The corners `[x, y]` of the walk, from the depot's place on its cross aisle and back to it.
        /// Aisle 0 has x = 0 and the front cross aisle y = 0. Empty without picks.
        pub walk: Vec<[Decimal; 2]>,
    }
}
