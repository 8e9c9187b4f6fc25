//! The arcs that carry flow.

use crate::{Decimal, solution_parts};

solution_parts! {
    /// The flow on an arc that is used.
    pub struct Flow {
        /// The arc's position in the input, from 0.
        pub arc: usize,
        /// The node that it leaves, from 1 as in the input.
        pub tail: usize,
        /// The node that it enters, from 1 as in the input.
        pub head: usize,
        /// The quantity.
        pub flow: Decimal,
    }
}
