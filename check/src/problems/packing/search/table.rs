//! The bound of a knapsack over the later stages.

use std::borrow::Cow;

use super::knapsack::Knapsack;
use super::plan::{CompletionBound, Plan, State, narrow};
use super::ratios::Ratios;

/// The most entries of one knapsack. It limits the memory of those that are not kept.
const MAX_KNAPSACK_ENTRIES: usize = 1 << 22;

/// For each state, the choices among the stages from there on. The last position comes first.
pub(super) struct Table<K> {
    stages: usize,
    plain: Vec<K>,
    /// Those for a bin that has its position's class. Without classes there are none.
    set_up: Vec<K>,
}

/// The number of knapsacks in a table.
pub(super) fn rows(plan: &Plan) -> usize {
    checked!((plan.stages.len() + 1) * if plan.model.classes.is_empty() { 1 } else { 2 })
}

impl<K: Knapsack> Table<K> {
    /// The table, unless it has more than `entries`. The knapsack `none` has no choices.
    pub fn new(plan: &Plan, ratios: &Ratios, none: K, mut entries: usize) -> Option<Self> {
        let stages = plan.stages.len();
        let set_up = Vec::from_iter((!plan.model.classes.is_empty()).then(|| none.clone()));
        let mut table = Self { stages, plain: vec![none], set_up };
        for (position, stage) in plan.stages.iter().enumerate().rev() {
            let bundle = &stage.bundle;
            // What can follow the first copy. Lots of 1, 2, 4, … and the rest sum to any number.
            let mut rest = Cow::Borrowed(table.at(plan.after(stage)));
            let (mut left, mut lot) =
                (if bundle.profit > 0 { checked!(bundle.most - 1) } else { 0 }, 1);
            while left > 0 {
                let penalty = bundle.penalty(plan.prices, lot);
                let gain = narrow(checked!(bundle.profit * i128::from(lot) - penalty));
                rest = Cow::Owned(rest.or(checked!(bundle.weight * lot), gain, &rest));
                if rest.entries() > entries.min(MAX_KNAPSACK_ENTRIES) {
                    return None;
                }
                checked!(left -= lot);
                lot = left.min(checked!(2 * lot));
            }

            let mut row = |is_set_up: bool| {
                let skipped =
                    table.at(plan.state(checked!(position + 1), stage.class.filter(|_| is_set_up)));
                let (weight, gain) = stage.first_copy(is_set_up);
                let mut row = skipped.or(weight, narrow(gain), &rest);
                // The end of a bin within the limit passes, because its start makes up the rest.
                row.keep(|weight, gain| {
                    let missing = checked!(plan.needed - i128::from(gain));
                    ratios.start_reaches(position, checked!(plan.capacity - weight), missing)
                });
                entries = entries.checked_sub(row.entries())?;
                (row.entries() <= MAX_KNAPSACK_ENTRIES).then_some(row)
            };
            let plain = row(false)?;
            let set_up = if stage.class.is_some() { Some(row(true)?) } else { None };
            table.plain.push(plain);
            table.set_up.extend(set_up);
        }
        Some(table)
    }

    fn at(&self, state: State) -> &K {
        let rows = if state.is_set_up { &self.set_up } else { &self.plain };
        &rows[checked!(self.stages - state.position)]
    }
}

impl<K: Knapsack> CompletionBound for Table<K> {
    fn reaches(&self, state: State, room: i64, missing: i128) -> bool {
        i128::from(self.at(state).best(room)) >= missing
    }
}
