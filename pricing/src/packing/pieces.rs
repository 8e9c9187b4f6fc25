//! What the search chooses from. A *piece* is a kind, or several that branching has merged.

use std::ops::Range;

use smallvec::SmallVec;

use super::duals::Contribution;
use super::{CostSegment, Duals, KindIndex, PackingData, Query, Rules, Section};

pub(super) struct Piece {
    pub kinds: SmallVec<[KindIndex; 4]>,
    pub weight: i64,
    /// What a copy earns before the terms.
    pub profit: i64,
    /// At least what a copy earns with the terms that end here.
    pub max_profit: i64,
    pub most: i64,
    pub group: usize,
    pub shares: SmallVec<[(u32, Contribution); 2]>,
    /// The later pieces that this one rules out.
    pub excludes: Vec<u32>,
}

/// The pieces of one section.
pub(super) struct Group {
    pub pieces: Range<usize>,
    pub section: usize,
    pub setup: i64,
    pub exclusive: bool,
    /// What being active earns before the terms, and at most with those that end here.
    pub profit: i64,
    pub max_profit: i64,
}

pub(super) struct Pieces {
    pub pieces: Vec<Piece>,
    pub groups: Vec<Group>,
    /// For each term, a position from which on no piece adds to it.
    pub term_ends: Vec<usize>,
}

impl Pieces {
    /// With `all`, it keeps the pieces that improve no bin, which only a list needs.
    pub fn new(query: Query, line: &CostSegment, all: bool) -> Self {
        let Query { data, duals, rules, limit, .. } = query;
        let gains = |term: u32| duals.terms[term as usize].cost < 0;
        let mut own = Self { pieces: Vec::new(), groups: Vec::new(), term_ends: Vec::new() };
        let mut members = merged(data.kinds.len(), &rules.together);
        // A bin may be better for starting earlier, and one piece may be all that it holds.
        let mut costliest = duals.first_costs.clone();
        for kind in (1..costliest.len()).rev() {
            costliest[kind - 1] = costliest[kind - 1].max(costliest[kind]);
        }
        for (index, section) in data.sections.iter().enumerate() {
            let (start, profit) = (own.pieces.len(), -duals.section_costs[index]);
            let attracts = profit > 0 || duals.section_shares[index].iter().any(|&t| gains(t));
            for first in section.kinds.clone() {
                if members[first].is_empty() {
                    continue;
                }
                let piece = own.piece(query, line, std::mem::take(&mut members[first]));
                let is_useful = piece.profit > 0
                    || attracts
                    || piece.shares.iter().any(|share| gains(share.0))
                    || duals.first_costs[first] < costliest[first]
                    || line.fixed + duals.first_costs[first] - piece.profit - profit < limit;
                if piece.most > 0 && (all || is_useful) {
                    own.pieces.push(piece);
                }
            }
            if own.pieces.len() > start {
                let (pieces, &Section { setup, exclusive, .. }) =
                    (start..own.pieces.len(), section);
                let (section, max_profit) = (index, profit);
                own.groups.push(Group { pieces, section, setup, exclusive, profit, max_profit });
            }
        }
        own.note_terms(duals);
        own.note_conflicts(data, rules);
        own
    }

    fn piece(&self, query: Query, line: &CostSegment, kinds: SmallVec<[KindIndex; 4]>) -> Piece {
        let Query { data, duals, rules, .. } = query;
        let (mut weight, mut profit, mut most, mut shares) = (0, 0, i64::MAX, SmallVec::new());
        for kind in kinds.iter().map(|&kind| kind as usize) {
            weight += data.kinds[kind].weight;
            profit += duals.profits[kind] - line.slope;
            most = most.min(data.most_copies(kind)).min(*rules.left.get(kind).unwrap_or(&i64::MAX));
            shares.extend_from_slice(&duals.kind_shares[kind]);
        }
        let setup = data.sections[data.kinds[kinds[0] as usize].section].setup;
        let clash = |(at, &a): (usize, &KindIndex)| {
            kinds[..at].iter().any(|&b| {
                let (section, other) =
                    (data.kinds[a as usize].section, data.kinds[b as usize].section);
                let pair = [a as usize, b as usize];
                (section == other && data.sections[section].exclusive)
                    || data.conflicts[pair[0]].binary_search(&b).is_ok()
                    || rules.apart.iter().any(|&[c, d]| [c, d] == pair || [d, c] == pair)
            })
        };
        if weight + setup > data.capacity || kinds.iter().enumerate().any(clash) {
            most = 0;
        }
        let (group, excludes) = (self.groups.len(), Vec::new());
        Piece { kinds, weight, profit, max_profit: profit, most, group, shares, excludes }
    }

    /// Finds where each term ends. A gain is credited there: a bin that is to earn it later must
    /// still take that piece, or enter that group.
    fn note_terms(&mut self, duals: &Duals) {
        self.term_ends = vec![0; duals.terms.len()];
        let mut is_last = |term: u32, end: usize| {
            let known = &mut self.term_ends[term as usize];
            (*known == 0).then(|| *known = end).is_some()
        };
        let gain = |term: u32| (-duals.terms[term as usize].cost).max(0);
        for (position, piece) in self.pieces.iter_mut().enumerate().rev() {
            for &(term, share) in piece.shares.iter().filter(|share| is_last(share.0, position + 1))
            {
                if let Contribution::From(copies) = share {
                    piece.max_profit += (gain(term) + copies - 1) / copies;
                }
            }
        }
        for group in self.groups.iter_mut().rev() {
            let terms = duals.section_shares[group.section].iter().copied();
            let last = terms.filter(|&term| is_last(term, group.pieces.start + 1));
            group.max_profit += last.map(gain).sum::<i64>();
        }
    }

    fn note_conflicts(&mut self, data: &PackingData, rules: &Rules) {
        let mut position = vec![None; data.kinds.len()];
        for (piece, index) in self.pieces.iter().zip(0u32..) {
            piece.kinds.iter().for_each(|&kind| position[kind as usize] = Some(index));
        }
        let mut exclude = |a: usize, b: usize| {
            if let (Some(a), Some(b)) = (position[a], position[b])
                && a != b
            {
                self.pieces[a.min(b) as usize].excludes.push(a.max(b));
            }
        };
        rules.apart.iter().for_each(|&[a, b]| exclude(a, b));
        for (a, others) in data.conflicts.iter().enumerate().filter(|(a, _)| position[*a].is_some())
        {
            others.iter().filter(|&&b| a < b as usize).for_each(|&b| exclude(a, b as usize));
        }
        // A merged piece lies in the group of its first kind, so the others' sections cannot bar it.
        for &kind in rules.together.iter().flatten() {
            let section = &data.sections[data.kinds[kind].section];
            if section.exclusive {
                section.kinds.clone().for_each(|other| exclude(kind, other));
            }
        }
    }
}

/// For each kind, the kinds that must be together if it is the first of them, and otherwise none.
fn merged(kinds: usize, together: &[[usize; 2]]) -> Vec<SmallVec<[KindIndex; 4]>> {
    let mut members: Vec<_> =
        (0..kinds).map(|kind| SmallVec::from_elem(kind as KindIndex, 1)).collect();
    let mut first = Vec::from_iter(0..kinds);
    for &[a, b] in together {
        let (kept, gone) = (first[a].min(first[b]), first[a].max(first[b]));
        if kept != gone {
            let moved = std::mem::take(&mut members[gone]);
            moved.iter().for_each(|&kind| first[kind as usize] = kept);
            members[kept].extend(moved);
        }
    }
    members
}
