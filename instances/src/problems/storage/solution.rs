//! The locations of the articles, and the tours that result.

use crate::{Id, Route, solution_parts};

solution_parts! {
    /// Where an article is stored.
    pub struct Placement {
        /// The article.
        pub article: Id,
        /// Its location.
        pub location: Id,
    }

    /// The tour of one order.
    pub struct OrderTour {
        /// The order.
        pub order: Id,
        /// Its tour. Under a distance matrix it has no walk: the sequence of its picks describes it.
        pub route: Route,
    }

    /// A location for every article, and the tours that result.
    pub struct StoragePlan {
        /// One for each article, as the input lists them.
        pub placements: Vec<Placement>,
        /// One for each order, as the input lists them.
        pub tours: Vec<OrderTour>,
    }
}
