//! The depth-first search for the batches whose reduced cost is at most a limit.
//!
//! All bounds rest on one fact: when a set grows, its tour and its rank-1 penalty never fall, so
//! its reduced cost falls by at most the profits of what joins it.

use pickproof_instances::Length;

use super::BatchingModel;
use super::column::Column;
use super::knapsack::Knapsack;
use super::tally::Tally;
use crate::format::BatchingRule;
use crate::{Pricing, Tours};

/// Orders that must be together.
struct Group {
    orders: Vec<usize>,
    weight: i64,
}

/// What the search knows of a set of orders.
#[derive(Clone, Copy, Default)]
struct Set {
    /// The capacity that it leaves.
    room: i64,
    length: Length,
    reduced_cost: i64,
}

/// A group that may join the set of a level.
#[derive(Clone, Copy, Default)]
struct Candidate {
    group: usize,
    profit: i64,
    /// The set with the group.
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
    limit: i64,
    groups: Vec<Group>,
    /// One list serves all levels. A child reorders and overwrites only the entries before its own,
    /// and of those its parent needs no more than which groups they are.
    candidates: Vec<Candidate>,
    /// The current set, in three forms.
    orders: Vec<usize>,
    tally: Tally,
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
            // Reduced costs lie strictly between these ends, so no comparison changes.
            limit: limit.clamp(-1 << 62, 1 << 62) as i64,
            candidates: (0..groups.len()).map(candidate).collect(),
            groups,
            orders: Vec::new(),
            tally: Tally::new(model, pricing)?,
            tours: model.tours.clone(),
        })
    }

    /// Visits the batches. The path is a list, because a batch can be too deep for recursion.
    pub fn run(
        mut self,
        capacity: i64,
        mut visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        let empty = Set { room: capacity, length: 0, reduced_cost: 0 };
        let mut path = vec![self.expand(empty, self.groups.len(), None)];
        while let Some(level) = path.last_mut() {
            if level.begun == level.end {
                path.pop();
                if let Some(parent) = path.last() {
                    self.leave(self.candidates[parent.begun - 1].group);
                }
                continue;
            }
            let position = level.begun;
            level.begun += 1;
            if let Some(previous) = self.candidates[..position].last() {
                level.knapsack.add(self.groups[previous.group].weight, previous.profit);
            }
            let Candidate { group, child, .. } = self.candidates[position];
            if !self.is_promising(child, Some(&level.knapsack)) {
                continue;
            }
            self.enter(group);
            if child.reduced_cost <= self.limit {
                visit(Column::new(&self.orders, child.length))?;
            }
            let below = self.expand(child, position, Some(&level.knapsack));
            path.push(below);
        }
        Ok(())
    }

    /// Keeps and sorts those of the first `count` candidates that are worth adding to the current
    /// set. The knapsack, if there is one, covers them all.
    fn expand(&mut self, set: Set, count: usize, knapsack: Option<&Knapsack>) -> Level {
        let (mut end, mut total_weight) = (0, 0);
        for position in 0..count {
            if let Some(kept) = self.evaluate(set, self.candidates[position].group, knapsack) {
                self.candidates.swap(end, position);
                self.candidates[end] = kept;
                total_weight += self.groups[kept.group].weight;
                end += 1;
            }
        }
        // This is by rising tour and penalty. Any order would be correct, but this one prunes most.
        self.candidates[..end].sort_unstable_by_key(|kept| kept.child.reduced_cost + kept.profit);
        Level { end, begun: 0, knapsack: Knapsack::new(set.room.min(total_weight)) }
    }

    /// The group as a candidate, unless no batch of interest holds both it and the current set.
    fn evaluate(
        &mut self,
        set: Set,
        group: usize,
        knapsack: Option<&Knapsack>,
    ) -> Option<Candidate> {
        let Group { ref orders, weight } = self.groups[group];
        if weight > set.room {
            return None;
        }
        let change = self.tally.probe(orders.iter().copied())?;
        let reduced_cost = set.reduced_cost + change.penalty - change.profit;
        // First with the tour of the set itself, which costs nothing to find.
        let mut child = Set { room: set.room - weight, length: set.length, reduced_cost };
        if !self.is_promising(child, knapsack) {
            return None;
        }
        child.length = self.tours.length_with(orders);
        child.reduced_cost += self.scale * (child.length - set.length);
        let candidate = Candidate { group, profit: change.profit, child };
        self.is_promising(child, knapsack).then_some(candidate)
    }

    /// Whether items of the knapsack might bring the set's reduced cost down to the limit.
    fn is_promising(&self, set: Set, knapsack: Option<&Knapsack>) -> bool {
        knapsack.is_none_or(|knapsack| knapsack.may_reach(set.reduced_cost - self.limit, set.room))
    }

    fn enter(&mut self, group: usize) {
        let orders = &self.groups[group].orders;
        self.orders.extend(orders);
        self.tally.add(orders.iter().copied());
        orders.iter().for_each(|&order| self.tours.push(order));
    }

    fn leave(&mut self, group: usize) {
        let orders = &self.groups[group].orders;
        self.orders.truncate(self.orders.len() - orders.len());
        self.tally.remove(orders.iter().copied());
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
    members.map(|members| Group { weight: model.weight(&members), orders: members }).collect()
}
