//! Labels, which are partial bins: their exact gain, and when one dominates another.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::rc::Rc;

use pickproof_proof::product;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::plan::{Mark, Plan};
use crate::problems::packing::Column;
use crate::problems::packing::prices::Counter;

/// A bin is compared with this many of those that have the next larger rooms.
const COMPARED: usize = 32;

/// A bin with some of the stages before a position.
pub(super) struct Label {
    pub room: i64,
    /// What its gain falls short of the needed one by.
    pub missing: i128,
    /// The home class of its last bundle.
    pub class: Option<usize>,
    /// The rising numbers of its marks, each with a positive value.
    marks: Vec<(usize, i64)>,
    last: Option<Rc<Taken>>,
}

/// The copies of a stage, and those taken before.
struct Taken {
    position: usize,
    copies: i64,
    before: Option<Rc<Taken>>,
}

impl Drop for Taken {
    /// Frees the chain in a loop, since recursion could overflow the stack.
    fn drop(&mut self) {
        while let Some(mut before) = self.before.take().and_then(Rc::into_inner) {
            self.before = before.before.take();
        }
    }
}

impl Label {
    /// The empty bin, about to take the stage at `position`.
    pub fn empty(plan: &Plan, position: usize) -> Self {
        let missing = checked!(plan.needed - plan.stages[position].due_gain);
        Self { room: plan.capacity, missing, class: None, marks: Vec::new(), last: None }
    }

    pub fn has_any(&self, is_sought: impl Fn(usize) -> bool) -> bool {
        self.marks.iter().any(|&(mark, _)| is_sought(mark))
    }

    /// The bin with copies of a stage that it is not barred from, if they fit.
    pub fn with(&self, plan: &Plan, position: usize, copies: i64) -> Option<Self> {
        let (stage, prices) = (&plan.stages[position], plan.prices);
        let bundle = &stage.bundle;
        let mut marks = Vec::with_capacity(checked!(self.marks.len() + 4));
        marks.extend_from_slice(&self.marks);
        let mut bin = Self {
            room: checked!(self.room - bundle.weight * copies),
            missing: checked!(self.missing - bundle.profit * i128::from(copies)),
            class: stage.class,
            marks,
            last: Some(Rc::new(Taken { position, copies, before: self.last.clone() })),
        };
        for (counter, share) in bundle.shares(prices) {
            bin.count(plan, counter, share.of(copies));
        }
        for &class in &bundle.classes {
            if std::mem::replace(bin.value(plan, Mark::Class(class)), 1) == 0 {
                checked!(bin.room -= plan.model.classes[class].weight);
                checked!(bin.missing -= i128::from(prices.class_gains[class]));
                prices.class_counters[class]
                    .iter()
                    .for_each(|&counter| bin.count(plan, counter, 1));
            }
        }
        *bin.value(plan, Mark::Bundle(position)) = 1;
        bundle.groups.iter().for_each(|&group| *bin.value(plan, Mark::Group(group)) = 1);
        bin.forget(plan, checked!(position + 1));
        (bin.room >= 0).then_some(bin)
    }

    pub fn column(&self, plan: &Plan) -> Column {
        let chain = std::iter::successors(self.last.as_deref(), |taken| taken.before.as_deref());
        Column::new(chain.flat_map(|taken| {
            plan.stages[taken.position].bundle.kinds.iter().map(|&kind| (kind, taken.copies))
        }))
    }

    fn value(&mut self, plan: &Plan, mark: Mark) -> &mut i64 {
        let number = plan.number(mark);
        let index = self.marks.partition_point(|&(mark, _)| mark < number);
        if self.marks.get(index).is_none_or(|&(mark, _)| mark != number) {
            self.marks.insert(index, (number, 0));
        }
        &mut self.marks[index].1
    }

    fn count(&mut self, plan: &Plan, counter: usize, share: i64) {
        let Counter { multiplier, divisor } = plan.prices.counters[counter];
        let remainder = self.value(plan, Mark::Counter(counter));
        let sum = checked!(*remainder + share);
        *remainder = checked!(sum % divisor);
        checked!(self.missing -= product(multiplier, checked!(sum / divisor)));
    }

    /// Drops the marks that mean nothing from `position` on.
    fn forget(&mut self, plan: &Plan, position: usize) {
        self.marks.retain(|&(mark, value)| value > 0 && plan.expiry[mark] > position);
    }

    /// Whether this bin can take whatever the other can, and then has gained at least as much.
    fn dominates(&self, other: &Self, plan: &Plan) -> bool {
        let mut lead = checked!(other.missing - self.missing);
        if lead < 0 || self.room < other.room {
            return false;
        }
        let first_bar = plan.number(Mark::Bundle(0));
        let (mut ours, mut theirs) = (self.marks.iter().peekable(), other.marks.iter().peekable());
        while let Some(mark) = ours.peek().into_iter().chain(theirs.peek()).map(|m| m.0).min() {
            let [our, their] = [&mut ours, &mut theirs]
                .map(|marks| marks.next_if(|next| next.0 == mark).map_or(0, |next| next.1));
            match plan.prices.counters.get(mark) {
                _ if our == their => {}
                // With the greater remainder a counter pays at most once more, and never less.
                Some(counter) if our > their => checked!(lead += counter.multiplier.min(0).into()),
                Some(counter) => checked!(lead -= counter.multiplier.max(0).into()),
                // Only the other is barred from something.
                None if mark >= first_bar && our == 0 => {}
                None => return false,
            }
            if lead < 0 {
                return false;
            }
        }
        true
    }
}

/// Drops bins at `position` that one of those kept dominates. It tries only the likely pairs.
pub(super) fn remove_dominated(bins: &mut Vec<Label>, plan: &Plan, position: usize) {
    bins.sort_unstable_by_key(|bin| (Reverse(bin.room), bin.missing));
    let mut kept: Vec<Label> = Vec::with_capacity(bins.len());
    // The best bin for each hash of the marks, and the best few for each room.
    let (mut alike, mut leaders, mut rank) = (FxHashMap::default(), Vec::new(), 0);
    for mut bin in bins.drain(..) {
        bin.forget(plan, position);
        let hash = FxBuildHasher.hash_one(&bin.marks);
        let mut likely = alike.get(&hash).into_iter().chain(leaders.iter().rev().take(COMPARED));
        if likely.any(|&index: &usize| kept[index].dominates(&bin, plan)) {
            continue;
        }
        let is_tied = kept.last().is_some_and(|last| last.room == bin.room);
        rank = if is_tied { checked!(rank + 1) } else { 0 };
        if rank < COMPARED / 2 {
            leaders.push(kept.len());
        }
        alike.insert(hash, kept.len());
        kept.push(bin);
    }
    *bins = kept;
}
