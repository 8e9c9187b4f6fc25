//! Batches, and the timetables of their pickers.

use crate::{Decimal, Id, Route, solution_parts};

solution_parts! {
    /// Orders that are fetched together.
    pub struct Batch {
        /// The orders.
        pub orders: Vec<Id>,
        /// Their total weight.
        pub weight: Decimal,
        /// Their tour.
        pub route: Route,
    }

    /// A batch in a picker's timetable.
    pub struct Job {
        /// When its setup starts.
        pub start: Decimal,
        /// When its tour ends.
        pub end: Decimal,
        /// The batch.
        pub batch: Batch,
    }

    /// What one picker does.
    pub struct Timetable {
        /// The jobs, one after another from time 0.
        pub jobs: Vec<Job>,
    }
}

/// A solution of any kind of batching.
#[derive(Clone, Copy, Debug)]
pub enum BatchingSolution<'a> {
    /// Where only lengths count.
    Batches(&'a [Batch]),
    /// Where times count.
    Timetables(&'a [Timetable]),
}
