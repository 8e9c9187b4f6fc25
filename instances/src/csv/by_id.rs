//! Rows gathered by their identifier.

use std::collections::HashMap;

use crate::Id;

/// Entries by identifier, in the order of their first mention.
pub struct ById<T> {
    pub entries: Vec<(Id, T)>,
    positions: HashMap<Id, usize>,
}

impl<T> ById<T> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new() }
    }

    /// The position of the identifier's entry, which `first` makes if there is none.
    pub fn position(&mut self, id: &Id, first: impl FnOnce() -> T) -> usize {
        self.find(id).unwrap_or_else(|| {
            self.positions.insert(id.clone(), self.entries.len());
            self.entries.push((id.clone(), first()));
            self.entries.len() - 1
        })
    }

    pub fn entry(&mut self, id: &Id, first: impl FnOnce() -> T) -> &mut T {
        let position = self.position(id, first);
        &mut self.entries[position].1
    }

    pub fn find(&self, id: &Id) -> Option<usize> {
        self.positions.get(id).copied()
    }

    pub fn get(&self, id: &Id) -> Option<&T> {
        Some(&self.entries[self.find(id)?].1)
    }
}
