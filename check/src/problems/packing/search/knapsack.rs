//! The best gain of some non-empty choices, as a function of the room.
//!
//! Sums saturate. That keeps them upper bounds, since no true gain leaves 64 bits.

use pickproof_proof::cast;

pub(super) trait Knapsack: Clone {
    /// These choices, and those that add something of `weight` and `gain` to one of `rest` or to
    /// nothing.
    fn or(&self, weight: i64, gain: i64, rest: &Self) -> Self;

    /// At least the best gain of a choice that fits. `i64::MIN` will do if there is none.
    fn best(&self, room: i64) -> i64;

    /// May forget the choices whose weight and gain fail a test. With less weight or more gain a
    /// choice must pass it all the more.
    fn keep(&mut self, test: impl Fn(i64, i64) -> bool);

    /// The entries that count against the limit on a table.
    fn entries(&self) -> usize;
}

/// A gain for each room, in multiples of a unit. Weights are rounded down, so what fits still does.
#[derive(Clone)]
pub(super) struct Dense {
    unit: i64,
    gains: Vec<i64>,
}

impl Dense {
    /// No choices.
    pub fn new(capacity: i64, unit: i64) -> Self {
        Self { unit, gains: vec![i64::MIN; cast(checked!(capacity / unit + 1))] }
    }
}

impl Knapsack for Dense {
    fn or(&self, weight: i64, gain: i64, rest: &Self) -> Self {
        let shift = cast::<usize>(checked!(weight / self.unit)).min(self.gains.len());
        let (too_small, others) = self.gains.split_at(shift);
        let mut gains = Vec::with_capacity(self.gains.len());
        gains.extend_from_slice(too_small);
        let better = |(&old, &rest): (&i64, &i64)| old.max(rest.max(0).saturating_add(gain));
        gains.extend(others.iter().zip(&rest.gains).map(better));
        Self { unit: self.unit, gains }
    }

    fn best(&self, room: i64) -> i64 {
        self.gains[cast::<usize>(if self.unit == 1 { room } else { checked!(room / self.unit) })]
    }

    fn keep(&mut self, _: impl Fn(i64, i64) -> bool) {}

    /// Its size is settled beforehand, by the unit.
    fn entries(&self) -> usize {
        0
    }
}

/// The choices that no other beats: pairs of weight and gain, both strictly rising.
#[derive(Clone)]
pub(super) struct Sparse {
    capacity: i64,
    choices: Vec<(i64, i64)>,
}

impl Sparse {
    /// No choices.
    pub fn new(capacity: i64) -> Self {
        Self { capacity, choices: Vec::new() }
    }
}

impl Knapsack for Sparse {
    fn or(&self, weight: i64, gain: i64, rest: &Self) -> Self {
        let paying = rest.choices.partition_point(|&(_, gain)| gain <= 0);
        let rests = std::iter::once(&(0, 0)).chain(&rest.choices[paying..]);
        let added = rests.map(|rest| (checked!(rest.0 + weight), rest.1.saturating_add(gain)));

        let mut choices: Vec<(i64, i64)> = Vec::with_capacity(checked!(self.choices.len() + 1));
        let mut push = |choice: (i64, i64)| match choices.last_mut() {
            Some(last) if last.1 >= choice.1 => {}
            Some(last) if last.0 == choice.0 => *last = choice,
            _ => choices.push(choice),
        };
        let mut old = self.choices.iter().copied().peekable();
        for new in added.take_while(|&(weight, _)| weight <= self.capacity) {
            while let Some(lighter) = old.next_if(|old| old.0 <= new.0) {
                push(lighter);
            }
            push(new);
        }
        old.for_each(push);
        Self { capacity: self.capacity, choices }
    }

    fn best(&self, room: i64) -> i64 {
        let fitting = self.choices.partition_point(|&(weight, _)| weight <= room);
        self.choices[..fitting].last().map_or(i64::MIN, |&(_, gain)| gain)
    }

    fn keep(&mut self, test: impl Fn(i64, i64) -> bool) {
        self.choices.retain(|&(weight, gain)| test(weight, gain));
        self.choices.shrink_to_fit();
    }

    fn entries(&self) -> usize {
        self.choices.len()
    }
}
