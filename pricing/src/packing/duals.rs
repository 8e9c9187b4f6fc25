//! Duals, in the form in which they price a bin.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::{PackingData, Pattern};

/// One linear segment of a bin's cost as a function of its size. The cost is the least of them.
#[derive(Clone, Debug)]
pub struct CostSegment {
    /// The value at size 0.
    pub fixed: i64,
    /// The cost of each item.
    pub slope: i64,
    /// The sizes at which this is the cost. Those of all lines are disjoint and cover all sizes.
    pub sizes: RangeInclusive<i64>,
}

/// A row whose coefficient is not a sum over a bin's items. Each step of it costs `cost`.
#[derive(Clone, Debug)]
pub(super) struct Term {
    /// The sum of the members' shares that makes one step.
    pub step: i64,
    /// Negative only where there can be at most one step, which needs all members.
    pub cost: i64,
}

/// What some copies of a kind add to a term.
#[derive(Clone, Copy, Debug)]
pub(super) enum Contribution {
    /// So much for each copy.
    Each(i64),
    /// 1, from so many copies on.
    From(i64),
}

impl Contribution {
    #[inline]
    pub fn of(self, copies: i64) -> i64 {
        match self {
            Self::Each(share) => share * copies,
            Self::From(least) => (copies >= least).into(),
        }
    }
}

/// All that a bin's reduced cost depends on.
#[derive(Clone, Debug)]
pub struct Duals {
    /// The cost of a bin by its size.
    pub lines: Vec<CostSegment>,
    /// For each kind, what a copy earns.
    pub profits: Vec<i64>,
    /// For each kind, what a bin costs in which it is the first.
    pub first_costs: Vec<i64>,
    /// For each section, what a bin costs in which it is active.
    pub section_costs: Vec<i64>,
    pub(super) terms: Vec<Term>,
    pub(super) kind_shares: Vec<SmallVec<[(u32, Contribution); 2]>>,
    /// The terms to which each section adds 1.
    pub(super) section_shares: Vec<SmallVec<[u32; 4]>>,
    /// The sum of the terms' negative costs.
    best_terms: i64,
}

impl Duals {
    /// Duals without any cost for kinds or sections.
    pub fn new(data: &PackingData, lines: Vec<CostSegment>, profits: Vec<i64>) -> Self {
        let (kinds, sections) = (data.kinds.len(), data.sections.len());
        Self {
            lines,
            profits,
            first_costs: vec![0; kinds],
            section_costs: vec![0; sections],
            terms: Vec::new(),
            kind_shares: vec![SmallVec::new(); kinds],
            section_shares: vec![SmallVec::new(); sections],
            best_terms: 0,
        }
    }

    fn add_term(&mut self, step: i64, cost: i64) -> u32 {
        self.terms.push(Term { step, cost });
        self.best_terms += cost.min(0);
        self.terms.len() as u32 - 1
    }

    /// Adds a cost that is not negative for each whole `denominator` in a sum of numerators.
    pub fn add_rank_one(
        &mut self,
        numerators: impl Iterator<Item = (usize, i64)>,
        denominator: i64,
        cost: i64,
    ) {
        let term = self.add_term(denominator, cost);
        numerators.for_each(|(kind, share)| {
            self.kind_shares[kind].push((term, Contribution::Each(share)))
        });
    }

    /// Adds a cost for bins with at least some copies of each of some different kinds.
    pub fn add_holds(&mut self, least: impl ExactSizeIterator<Item = (usize, i64)>, cost: i64) {
        let term = self.add_term(least.len() as i64, cost);
        least.for_each(|(kind, copies)| {
            self.kind_shares[kind].push((term, Contribution::From(copies)))
        });
    }

    /// Adds a cost for bins in which all of some different sections are active.
    pub fn add_active(&mut self, sections: &[usize], cost: i64) {
        if let [section] = *sections {
            self.section_costs[section] += cost;
            return;
        }
        let term = self.add_term(sections.len() as i64, cost);
        sections.iter().for_each(|&section| self.section_shares[section].push(term));
    }

    /// The section on which most of the terms' costs depend, and the size of those costs.
    pub(super) fn most_coupled(&self) -> Option<(usize, i64)> {
        let stake = |terms: &SmallVec<[u32; 4]>| {
            terms.iter().map(|&term| self.terms[term as usize].cost.abs()).sum()
        };
        let stakes = self.section_shares.iter().map(stake).enumerate();
        stakes.filter(|&(_, stake)| stake > 0).max_by_key(|&(_, stake)| stake)
    }

    /// Duals that agree with these on the bins in which a section is active, or on the others.
    /// No term depends on that section any more.
    pub(super) fn given(&self, section: usize, is_active: bool) -> Self {
        let mut own = self.clone();
        for term in std::mem::take(&mut own.section_shares[section]) {
            let Term { step, cost } = &mut own.terms[term as usize];
            *step -= 1;
            if is_active && *step > 1 {
                continue;
            }
            for (other, terms) in own.section_shares.iter_mut().enumerate() {
                if let Some(position) = terms.iter().position(|&known| known == term) {
                    terms.remove(position);
                    own.section_costs[other] += *cost * i64::from(is_active);
                }
            }
        }
        own
    }

    /// The reduced cost if it is below `limit`, and otherwise any number that is not.
    #[inline]
    pub fn reduced_cost(&self, data: &PackingData, pattern: &Pattern, limit: i64) -> i64 {
        let (mut cost, mut size) = (pattern.first().map_or(0, |kind| self.first_costs[kind]), 0);
        for (kind, copies) in pattern.iter() {
            cost -= self.profits[kind] * copies;
            size += copies;
        }
        let line = &self.lines[self.lines.partition_point(|line| *line.sizes.end() < size)];
        cost += line.fixed + line.slope * size;
        cost += match self.section_costs[..] {
            [only] => only,
            _ => data.active(pattern).map(|section| self.section_costs[section]).sum(),
        };
        if self.terms.is_empty() || cost + self.best_terms >= limit {
            return cost + self.best_terms;
        }
        cost + self.term_costs(data, pattern)
    }

    fn term_costs(&self, data: &PackingData, pattern: &Pattern) -> i64 {
        let mut sums = SmallVec::<[(u32, i64); 32]>::new();
        let mut add = |term: u32, share: i64| match sums.iter_mut().find(|sum| sum.0 == term) {
            Some(sum) => sum.1 += share,
            None => sums.push((term, share)),
        };
        for (kind, copies) in pattern.iter() {
            self.kind_shares[kind].iter().for_each(|&(term, share)| add(term, share.of(copies)));
        }
        for section in data.active(pattern) {
            self.section_shares[section].iter().for_each(|&term| add(term, 1));
        }
        let cost = |&(term, sum): &(u32, i64)| {
            let Term { step, cost } = self.terms[term as usize];
            if sum < step { 0 } else { sum / step * cost }
        };
        sums.iter().map(cost).sum()
    }
}
