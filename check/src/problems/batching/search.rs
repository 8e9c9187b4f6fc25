//! The depth-first search for the batches whose reduced cost is at most a limit.
//!
//! All bounds rest on one fact: when a set grows, its time and its penalties never fall and its
//! due time never rises, so its reduced cost falls by at most the profits of what joins it.

use pickproof_instances::Length;
use pickproof_proof::{Pricing, cast};

use super::BatchingModel;
use super::column::Column;
use super::knapsack::Knapsack;
use super::records::BatchingRule;
use super::times::NEVER;
use super::tracker::ReducedCostTracker;
use crate::tour::{LANES, Tours};

/// Orders that must be together.
struct Group {
    orders: Vec<usize>,
    weight: i64,
    picking: i64,
    due: i64,
}

/// What the search knows of a set of orders.
#[derive(Clone, Copy, Default)]
struct Set {
    /// The capacity that it leaves.
    room: i64,
    length: Length,
    time: i64,
    due: i64,
    /// The share of the reduced cost that is not the price of the time.
    rows: i64,
    reduced_cost: i64,
}

/// A group that may join the set of a level.
#[derive(Clone, Copy, Default)]
struct Candidate {
    group: usize,
    profit: i64,
    /// The set with the group, priced with a lower bound on its tour.
    child: Set,
}

/// A set on the path of the search, whose candidates are the first `end` of the shared list.
struct Level {
    end: usize,
    /// The number of children begun.
    begun: usize,
    /// Covers the candidates before the child that was begun last.
    knapsack: Knapsack,
}

pub(super) struct Search {
    scale: i64,
    travel: i64,
    empty: Set,
    limit: i64,
    groups: Vec<Group>,
    /// One list serves all levels. A child reorders and overwrites only the entries before its own,
    /// and of those its parent needs no more than which groups they are.
    candidates: Vec<Candidate>,
    /// The current set, in three forms.
    orders: Vec<usize>,
    tracker: ReducedCostTracker,
    tours: Tours,
}

impl Search {
    pub fn new(
        model: &BatchingModel,
        pricing: &Pricing<BatchingModel>,
        limit: i128,
    ) -> Result<Self, String> {
        let groups = groups(model, pricing.rules);
        let candidate = |group| Candidate { group, ..Candidate::default() };
        Ok(Self {
            scale: pricing.scale,
            travel: model.times.travel,
            empty: Set {
                room: model.instance.capacity(),
                time: model.times.setup,
                due: NEVER,
                ..Set::default()
            },
            // Reduced costs lie strictly between these ends, so no comparison changes.
            limit: cast(limit.clamp(-1 << 62, 1 << 62)),
            candidates: (0..groups.len()).map(candidate).collect(),
            groups,
            orders: Vec::new(),
            tracker: ReducedCostTracker::new(model, pricing)?,
            tours: model.tours.clone(),
        })
    }

    /// Visits the batches. The path is a list, because a batch can be too deep for recursion.
    pub fn run(
        mut self,
        mut visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut path = vec![self.expand(self.empty, self.groups.len(), None)];
        while let Some(level) = path.last_mut() {
            if level.begun == level.end {
                path.pop();
                if let Some(parent) = path.last() {
                    self.leave(self.candidates[checked!(parent.begun - 1)].group);
                }
                continue;
            }
            let position = level.begun;
            checked!(level.begun += 1);
            if let Some(previous) = self.candidates[..position].last() {
                level.knapsack.add(self.groups[previous.group].weight, previous.profit);
            }
            let Candidate { group, mut child, .. } = self.candidates[position];
            if !self.is_promising(child, Some(&level.knapsack)) {
                continue;
            }
            if !self.tours.floors_are_exact() {
                let length = self.tours.length_with(&self.groups[group].orders);
                let Some(exact) = self.with_length(child, length, Some(&level.knapsack)) else {
                    continue;
                };
                child = exact;
            }
            self.enter(group);
            if child.reduced_cost <= self.limit {
                visit(Column::new(&self.orders, child.time))?;
            }
            let below = self.expand(child, position, Some(&level.knapsack));
            path.push(below);
        }
        Ok(())
    }

    /// Keeps and sorts those of the first `count` candidates that are worth adding to the current
    /// set. The knapsack, if there is one, covers them all.
    fn expand(&mut self, set: Set, count: usize, knapsack: Option<&Knapsack>) -> Level {
        // First with the tour of the set itself, which costs nothing to find.
        let mut left = 0;
        for position in 0..count {
            if let Some(kept) = self.evaluate(set, self.candidates[position].group, knapsack) {
                self.keep(kept, position, &mut left);
            }
        }
        let (mut end, mut total_weight) = (0, 0);
        for first in (0..left).step_by(LANES) {
            let positions = first..left.min(checked!(first + LANES));
            let some = self.candidates[positions.clone()].iter();
            let floors = self.tours.floors_with(some.map(|one| &self.groups[one.group].orders[..]));
            for (position, floor) in positions.zip(floors) {
                let candidate = self.candidates[position];
                if let Some(child) = self.with_length(candidate.child, floor, knapsack) {
                    self.keep(Candidate { child, ..candidate }, position, &mut end);
                    checked!(total_weight += self.groups[candidate.group].weight);
                }
            }
        }
        // This is by rising time and penalty. Any order would be correct, but this one prunes most.
        self.candidates[..end]
            .sort_unstable_by_key(|kept| checked!(kept.child.reduced_cost + kept.profit));
        Level { end, begun: 0, knapsack: Knapsack::new(set.room.min(total_weight)) }
    }

    /// Moves the candidate from its position to the end of those kept. No group leaves the list.
    fn keep(&mut self, candidate: Candidate, position: usize, end: &mut usize) {
        self.candidates[position].group = self.candidates[*end].group;
        self.candidates[*end] = candidate;
        checked!(*end += 1);
    }

    /// The group as a candidate, unless no batch of interest holds both it and the current set.
    fn evaluate(
        &mut self,
        set: Set,
        group: usize,
        knapsack: Option<&Knapsack>,
    ) -> Option<Candidate> {
        let Group { ref orders, weight, picking, due } = self.groups[group];
        if weight > set.room {
            return None;
        }
        let change = self.tracker.probe(orders.iter().copied())?;
        let child = Set {
            room: checked!(set.room - weight),
            time: checked!(set.time + picking),
            due: set.due.min(due),
            rows: checked!(set.rows + change.penalty - change.profit),
            ..set
        };
        let child = self.with_length(child, set.length, knapsack)?;
        // Whatever set the group joins, its picking adds to the time.
        Some(Candidate { group, profit: checked!(change.profit - self.scale * picking), child })
    }

    /// The set priced with a tour of this length, unless that makes it late or unpromising. Any
    /// longer tour then does so too.
    fn with_length(&self, set: Set, length: Length, knapsack: Option<&Knapsack>) -> Option<Set> {
        let time = checked!(set.time + self.travel * (length - set.length));
        if time > set.due {
            return None;
        }
        let reduced_cost = checked!(set.rows + self.tracker.price(time, || set.due));
        let set = Set { length, time, reduced_cost, ..set };
        self.is_promising(set, knapsack).then_some(set)
    }

    /// Whether items of the knapsack might bring the set's reduced cost down to the limit.
    fn is_promising(&self, set: Set, knapsack: Option<&Knapsack>) -> bool {
        let needed = checked!(set.reduced_cost - self.limit);
        knapsack.is_none_or(|knapsack| knapsack.may_reach(needed, set.room))
    }

    fn enter(&mut self, group: usize) {
        let orders = &self.groups[group].orders;
        self.orders.extend(orders);
        self.tracker.add(orders.iter().copied());
        orders.iter().for_each(|&order| self.tours.push(order));
    }

    fn leave(&mut self, group: usize) {
        let orders = &self.groups[group].orders;
        self.orders.truncate(checked!(self.orders.len() - orders.len()));
        self.tracker.remove(orders.iter().copied());
        orders.iter().for_each(|_| self.tours.pop());
    }
}

/// The classes of orders that the rules join, directly or through others.
fn groups(model: &BatchingModel, rules: &[(&BatchingRule, bool)]) -> Vec<Group> {
    let orders = model.instance.orders();
    let mut group_of: Vec<_> = (0..orders.len()).collect();
    let mut members: Vec<_> = (0..orders.len()).map(|order| vec![order]).collect();
    for &(&BatchingRule::Pair(a, b), together) in rules {
        let (kept, merged) = (group_of[a], group_of[b]);
        if together && kept != merged {
            let moved = std::mem::take(&mut members[merged]);
            moved.iter().for_each(|&order| group_of[order] = kept);
            members[kept].extend(moved);
        }
    }
    let members = members.into_iter().filter(|members| !members.is_empty());
    let group = |orders: Vec<usize>| Group {
        weight: model.weight(&orders),
        picking: model.times.picking(orders.iter().copied()),
        due: model.times.due(orders.iter().copied()),
        orders,
    };
    members.map(group).collect()
}
