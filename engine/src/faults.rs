//! Faults that a test can plant in the solver, on its own thread.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::model::{Priced, Row};

/// What goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The pricer overlooks a third of the columns.
    MissedColumn,
    /// Each cut's side is too tight.
    InvalidCut,
    /// Each bound is taken for a little more than it is.
    WrongPrune,
    /// The LP now and then fails, or returns nonsense.
    UnreliableLp,
}

thread_local! {
    static PLANTED: Cell<Option<(Fault, u64)>> = const { Cell::new(None) };
}

/// Runs something with a fault, whose details follow from a seed.
pub fn with<T>(fault: Fault, seed: u64, run: impl FnOnce() -> T) -> T {
    struct Removal;
    impl Drop for Removal {
        fn drop(&mut self) {
            PLANTED.set(None);
        }
    }
    PLANTED.set(Some((fault, seed)));
    let _removal = Removal;
    run()
}

/// The seed, if this is the fault that is planted.
pub(crate) fn seed_of(fault: Fault) -> Option<u64> {
    PLANTED.get().filter(|own| own.0 == fault).map(|own| own.1)
}

pub(crate) fn priced<C: Hash>(mut priced: Priced<C>, limit: i64) -> Priced<C> {
    if let Some(seed) = seed_of(Fault::MissedColumn) {
        priced
            .columns
            .retain(|(_, column)| !FxBuildHasher.hash_one((seed, column)).is_multiple_of(3));
        priced.least = priced.least.map(|_| priced.columns.first().map_or(limit, |best| best.0));
    }
    priced
}

pub(crate) fn cut(mut row: Row) -> Row {
    if seed_of(Fault::InvalidCut).is_some() {
        row.lower = row.lower.map(|side| side + 1 + side.abs() / 10);
        row.upper = row.upper.map(|side| side - 1 - side.abs() / 10);
    }
    row
}

pub(crate) fn steps_of_bound(steps: i128) -> i128 {
    seed_of(Fault::WrongPrune).map_or(steps, |_| steps.saturating_add(1 + steps.abs() / 5))
}
