//! The bins of least reduced cost, for every variant of bin packing.
//!
//! A depth-first search over the kinds of items is exact under all cuts and branching rules. It
//! is guided by a knapsack table that leaves out only what can make a bin worse.

mod duals;
mod pieces;
mod pricer;
mod query;
mod rows;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;

use smallvec::SmallVec;

pub use duals::{CostSegment, Duals};
pub use pricer::{Found, Pricer};
pub use query::{Query, Rules};

/// The position of a kind in [`PackingData::kinds`].
pub type KindIndex = u32;

/// Bins with their reduced costs.
pub type Bins = Vec<(i64, Pattern)>;

/// Interchangeable items.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    /// The weight of one.
    pub weight: i64,
    /// How many there are.
    pub demand: i64,
    /// Its position in [`PackingData::sections`].
    pub section: usize,
}

/// Neighbouring kinds that share a setup, or that exclude one another.
#[derive(Clone, Debug)]
pub struct Section {
    /// The kinds.
    pub kinds: Range<usize>,
    /// The room that a bin spends if it holds any of them.
    pub setup: i64,
    /// Whether a bin holds at most one item of them all.
    pub exclusive: bool,
}

/// What there is to pack.
#[derive(Clone, Debug)]
pub struct PackingData {
    /// What a bin can take.
    pub capacity: i64,
    /// In the order of the search.
    pub kinds: Vec<Kind>,
    /// They cover the kinds, in order.
    pub sections: Vec<Section>,
    /// For each kind, the rising other kinds that must not share its bin.
    pub conflicts: Vec<Vec<KindIndex>>,
}

impl PackingData {
    /// The most copies of a kind that some room takes, after its setup.
    #[inline]
    pub fn copies_within(&self, kind: usize, room: i64) -> i64 {
        let Kind { weight, demand, section } = self.kinds[kind];
        match weight {
            _ if weight > room => 0,
            _ if demand == 1 || self.sections[section].exclusive => 1,
            0 => demand,
            _ => demand.min(room / weight),
        }
    }

    /// The most copies of a kind in any bin.
    pub fn most_copies(&self, kind: usize) -> i64 {
        self.copies_within(kind, self.capacity - self.sections[self.kinds[kind].section].setup)
    }

    /// The sections in which a pattern has items, rising.
    pub fn active(&self, pattern: &Pattern) -> impl Iterator<Item = usize> {
        let mut last = usize::MAX;
        let sections = pattern.iter().map(|(kind, _)| self.kinds[kind].section);
        sections.filter(move |&section| std::mem::replace(&mut last, section) != section)
    }

    /// The weight of a pattern's items and setups.
    pub fn load(&self, pattern: &Pattern) -> i64 {
        let items = pattern.iter().map(|(kind, copies)| self.kinds[kind].weight * copies);
        items.chain(self.active(pattern).map(|section| self.sections[section].setup)).sum()
    }
}

/// The contents of a bin: some copies of each of some rising kinds.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pattern(SmallVec<[(KindIndex, u32); 4]>);

impl Pattern {
    /// The kinds with their copies.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, i64)> + Clone {
        self.0.iter().map(|&(kind, copies)| (kind as usize, copies.into()))
    }

    /// The copies of a kind.
    #[inline]
    pub fn copies(&self, kind: usize) -> i64 {
        self.iter().find(|entry| entry.0 == kind).map_or(0, |entry| entry.1)
    }

    /// The copies of all kinds.
    pub fn size(&self) -> i64 {
        self.iter().map(|(_, copies)| copies).sum()
    }

    /// The lowest kind, unless the bin is empty.
    pub fn first(&self) -> Option<usize> {
        self.0.first().map(|entry| entry.0 as usize)
    }
}

impl FromIterator<(usize, i64)> for Pattern {
    /// Takes kinds in any order, and adds up those that repeat.
    fn from_iter<I: IntoIterator<Item = (usize, i64)>>(entries: I) -> Self {
        let entries = entries.into_iter().filter(|entry| entry.1 > 0);
        let mut own = Self(entries.map(|(kind, n)| (kind as KindIndex, n as u32)).collect());
        own.0.sort_unstable();
        own.0.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 += if same { later.1 } else { 0 };
            same
        });
        own
    }
}
