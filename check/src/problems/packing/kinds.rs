//! Kinds: the items whose copies can be exchanged.

use pickproof_instances::{BinPacking, Variant};
use pickproof_proof::{cast, product};
use rustc_hash::FxHashMap;

pub(super) struct Kind {
    pub weight: i64,
    pub copies: i64,
    pub group: Option<usize>,
    pub class: Option<usize>,
    /// 0 in a model without a lateness.
    pub due: i64,
}

impl Kind {
    /// The weight of all copies.
    pub fn total_weight(&self) -> u128 {
        cast(product(self.weight, self.copies))
    }

    /// No bin with this much room holds more copies.
    pub fn most_within(&self, room: i64) -> i64 {
        let allowed = if self.group.is_some() { 1 } else { self.copies };
        room.checked_div(self.weight).map_or(allowed, |fitting| fitting.min(allowed))
    }
}

/// The group of each item, and the pairs of items in conflict.
pub(super) fn groups_and_pairs(instance: &BinPacking) -> (Vec<Option<usize>>, &[[usize; 2]]) {
    let mut group_of = vec![None; instance.items().len()];
    let Variant::Conflicts { groups, pairs } = instance.variant() else { return (group_of, &[]) };
    for (group, items) in groups.iter().enumerate() {
        items.iter().for_each(|&item| group_of[item] = Some(group));
    }
    (group_of, pairs)
}

/// The kinds, in the order of their first items, and the pairs of them that are in conflict.
pub(super) fn merge(instance: &BinPacking, by_due_date: bool) -> (Vec<Kind>, Vec<[usize; 2]>) {
    let (group_of, pairs) = groups_and_pairs(instance);
    let mut is_paired = vec![false; group_of.len()];
    pairs.iter().flatten().for_each(|&item| is_paired[item] = true);

    let (mut kinds, mut numbers, mut kind_of) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (position, item) in instance.items().iter().enumerate() {
        let (class, due) = match instance.variant() {
            Variant::Setups { class_of, .. } => (Some(class_of[position]), 0),
            Variant::DueDates { due, .. } if by_due_date => (None, due[position]),
            _ => (None, 0),
        };
        let (weight, group) = (item.weight, group_of[position]);
        let key = (weight, group, class, due, is_paired[position].then_some(position));
        let number = *numbers.entry(key).or_insert_with(|| {
            kinds.push(Kind { weight, copies: 0, group, class, due });
            checked!(kinds.len() - 1)
        });
        checked!(kinds[number].copies += item.count);
        kind_of.push(number);
    }
    (kinds, pairs.iter().map(|pair| pair.map(|item| kind_of[item])).collect())
}
