//! The tests of single problems, and the runs that each adds to the tests of all.

mod batching;
mod facility;
mod network;
mod packing;
mod routing;
mod scattered;
mod storage;

macro_rules! all_runs {
    ($($folder:ident::$family:ident $problems:tt $solutions:tt)+) => { &[$($folder::RUNS),+] };
}
pub const ALL: &[Runs] = pickproof_instances::families!(all_runs);

pub struct Runs {
    /// Stored samples, with their reading options.
    pub samples: &'static [(&'static str, &'static str)],
    /// Recipes with the flags of a run that does not end soon.
    pub hard: &'static [(&'static str, &'static str)],
    /// Recipes with the flags of a short search, which should branch.
    pub short: &'static [(&'static str, &'static str)],
}
