//! The tests of single problems, and the runs that each adds to the tests of all.

mod batching;
mod facility;
mod network;
mod packing;
mod routing;
mod scattered;
mod storage;

pub const ALL: [Runs; 7] = [
    batching::RUNS,
    facility::RUNS,
    network::RUNS,
    packing::RUNS,
    routing::RUNS,
    scattered::RUNS,
    storage::RUNS,
];

pub struct Runs {
    /// Stored samples, with their reading options.
    pub samples: &'static [(&'static str, &'static str)],
    /// Recipes with the flags of a run that does not end soon.
    pub hard: &'static [(&'static str, &'static str)],
    /// Recipes with the flags of a short search, which should branch.
    pub short: &'static [(&'static str, &'static str)],
}
