//! The open sites.

use crate::{Decimal, solution_parts};

solution_parts! {
    /// An open site, and whom it serves.
    pub struct Facility {
        /// The site's position in the input, from 0.
        pub site: usize,
        /// Each customer's position in the input, from 0, and the quantity that it gets from here.
        pub shipments: Vec<(usize, Decimal)>,
    }
}
