//! The identifiers by which one part of a file refers to another.

use std::collections::BTreeMap;

use super::object::Object;
use super::value::Value;
use crate::{Fault, Id};

/// The identifiers of one list, with their positions in it.
pub struct Names {
    singular: &'static str,
    plural: &'static str,
    positions: BTreeMap<Id, usize>,
}

impl Names {
    /// None yet. Faults call the list's objects by these words.
    pub fn new(singular: &'static str, plural: &'static str) -> Self {
        Self { singular, plural, positions: BTreeMap::new() }
    }

    /// Takes the `id` of the list's next object.
    pub fn add(&mut self, object: &Object) -> Result<Id, Fault> {
        let value = object.required("id")?;
        let taken = || value.fault(format!("two {} have the id {}", self.plural, value.quoted()));
        let id = value.id()?;
        if self.positions.contains_key(&id) {
            return Err(taken());
        }
        Ok(self.push(id))
    }

    /// Takes the `id` of the list's next object, or its position if it has none.
    pub fn add_or_number(&mut self, object: &Object) -> Result<Id, Fault> {
        if object.optional("id").is_some() {
            return self.add(object);
        }
        let id = Id::Number(self.positions.len() as u64);
        if self.positions.contains_key(&id) {
            return Err(object.fault(format!(
                "two {} have the id {id}: this one has no `id`, so it is named by its position",
                self.plural
            )));
        }
        Ok(self.push(id))
    }

    /// The position of the object that the value names.
    pub fn position(&self, value: Value) -> Result<usize, Fault> {
        let unknown = || value.fault(format!("no {} has the id {}", self.singular, value.quoted()));
        self.positions.get(&value.id()?).copied().ok_or_else(unknown)
    }

    fn push(&mut self, id: Id) -> Id {
        self.positions.insert(id.clone(), self.positions.len());
        id
    }
}
