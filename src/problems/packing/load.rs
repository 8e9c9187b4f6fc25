//! A bin that is being filled.

use pickproof_pricing::packing::{KindIndex, PackingData, Pattern};

#[derive(Clone)]
pub struct Load {
    pub room: i64,
    /// Kinds with their copies, in the order of their coming.
    pub contents: Vec<(usize, i64)>,
}

impl Load {
    pub fn new(data: &PackingData) -> Self {
        Self { room: data.capacity, contents: Vec::new() }
    }

    #[inline]
    pub fn is_active(&self, data: &PackingData, section: usize) -> bool {
        self.contents.iter().any(|&(kind, _)| data.kinds[kind].section == section)
    }

    /// The room that a kind's setup would take.
    #[inline]
    fn setup(&self, data: &PackingData, kind: usize) -> i64 {
        let section = data.kinds[kind].section;
        match data.sections[section].setup {
            0 => 0,
            setup => setup * i64::from(!self.is_active(data, section)),
        }
    }

    /// Whether a group or a conflict keeps a kind out.
    #[inline]
    pub fn bars(&self, data: &PackingData, kind: usize) -> bool {
        let (section, conflicts) = (data.kinds[kind].section, &data.conflicts[kind]);
        let clashes =
            |&(other, _): &(usize, i64)| conflicts.binary_search(&(other as KindIndex)).is_ok();
        (data.sections[section].exclusive && self.is_active(data, section))
            || (!conflicts.is_empty() && self.contents.iter().any(clashes))
    }

    /// The most copies of a kind that can be added.
    #[inline]
    pub fn takes(&self, data: &PackingData, kind: usize) -> i64 {
        if data.kinds[kind].weight > self.room || self.bars(data, kind) {
            return 0;
        }
        data.copies_within(kind, self.room - self.setup(data, kind))
    }

    #[inline]
    pub fn push(&mut self, data: &PackingData, kind: usize, copies: i64) {
        self.room -= self.setup(data, kind) + copies * data.kinds[kind].weight;
        self.contents.push((kind, copies));
    }

    #[inline]
    pub fn pop(&mut self, data: &PackingData) {
        if let Some((kind, copies)) = self.contents.pop() {
            self.room += self.setup(data, kind) + copies * data.kinds[kind].weight;
        }
    }

    pub fn pattern(&self) -> Pattern {
        self.contents.iter().copied().collect()
    }
}

/// Adds bins of a pattern for as long as its copies are left, and takes those.
pub fn repeat(pattern: Pattern, left: &mut [i64]) -> (Pattern, i64) {
    let count = pattern.iter().map(|(kind, copies)| left[kind] / copies).min().unwrap_or(0);
    pattern.iter().for_each(|(kind, copies)| left[kind] -= count * copies);
    (pattern, count)
}
