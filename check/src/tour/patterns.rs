//! The states of the sweep and the moves between them, derived from the rules of
//! parity and connection.

use std::sync::OnceLock;

use pickproof_instances::{Length, MAX_BLOCKS};
use pickproof_proof::{Total, cast};
use rustc_hash::FxHashMap;

/// A way to serve a sub-aisle.
///
/// If several lead from one pattern to the same next one, the first of them is never the longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visit {
    /// Twice but for the largest gap. Both ends count as on the tour even if that gap is next to
    /// one: this only demands more, and the next two ways do not demand it.
    FromBothEnds,
    /// Twice from the front to the last pick.
    FromFront,
    /// Twice from the back to the first pick.
    FromBack,
    /// All of it twice.
    Twice,
    /// Not at all, which needs it to have no pick.
    Skip,
    /// All of it once.
    Once,
}

impl Visit {
    pub const ALL: [Self; 6] =
        [Self::FromBothEnds, Self::FromFront, Self::FromBack, Self::Twice, Self::Skip, Self::Once];
}

/// What the pieces taken so far look like where the sweep line meets the cross aisles.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Pattern {
    /// The connected part that each point belongs to, or 0 if it is not on the tour.
    part: [u8; MAX_BLOCKS + 1],
    odd: [bool; MAX_BLOCKS + 1],
    /// The number of the depot's links that are taken.
    ends: u8,
}

impl Pattern {
    /// Puts the point on the tour.
    fn touch(mut self, point: usize) -> Self {
        if self.part[point] == 0 {
            self.part[point] = checked!(self.parts() + 1);
        }
        self
    }

    fn visit(self, block: usize, visit: Visit) -> Self {
        let (front, back) = (block, checked!(block + 1));
        let mut next = self.touch(front).touch(back);
        match visit {
            Visit::Skip => return self,
            Visit::FromFront => return self.touch(front),
            Visit::FromBack => return self.touch(back),
            Visit::FromBothEnds => return next,
            Visit::Twice => {}
            Visit::Once => [front, back].into_iter().for_each(|end| next.odd[end] ^= true),
        }
        let (kept, merged) = (next.part[front], next.part[back]);
        next.part = next.part.map(|part| if part == merged { kept } else { part });
        next
    }

    /// Takes a link, which adds 1 to the degree of the front point.
    fn end(self) -> Self {
        let mut next = self.touch(0);
        next.odd[0] ^= true;
        checked!(next.ends += 1);
        next
    }

    /// Leaves the point behind, if its degree is even and its part still goes on elsewhere.
    fn leave(mut self, point: usize) -> Option<Self> {
        let part = std::mem::take(&mut self.part[point]);
        (part != 0 && !self.odd[point] && self.part.contains(&part)).then_some(self)
    }

    /// Numbers the parts from the front, so that equal patterns have equal fields.
    fn renumbered(mut self) -> Self {
        let (mut numbers, mut count) = ([0; MAX_BLOCKS + 2], 0);
        for part in self.part.iter_mut().filter(|part| **part != 0) {
            let number = &mut numbers[usize::from(*part)];
            if *number == 0 {
                checked!(count += 1);
                *number = count;
            }
            *part = *number;
        }
        self
    }

    fn parts(self) -> u8 {
        self.part.into_iter().fold(0, u8::max)
    }

    /// The pieces of cross aisle that go on to the right: one from each odd point, and two from
    /// each other point of the tour. A point off the tour must be touched first to send two.
    fn crossings(self) -> Length {
        let on_tour = self.part.into_iter().zip(self.odd).filter(|&(part, _)| part != 0);
        on_tour.map(|(_, odd)| if odd { 1 } else { 2 }).total()
    }
}

/// The moves between patterns, which are given by their numbers. The empty pattern has number 0.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// For each block, the `(from, visit, to)` of a sub-aisle, by rising `to`.
    pub visits: Vec<Vec<(u32, Visit, u32)>>,
    /// For each cross aisle and pattern, the pattern that has this point on the tour.
    pub touched: Vec<Vec<u32>>,
    /// The `(from, to)` of leaving one point behind. They are listed point by point, so one pass
    /// leaves any subset of the points.
    pub leaves: Vec<(u32, u32)>,
    /// The `(from, to)` of taking a link. First links are listed first, so one pass takes up to two.
    pub ends: Vec<(u32, u32)>,
    /// For each pattern, the number of pieces of cross aisle that carry it to the right.
    pub crossings: Vec<Length>,
    /// The patterns of a tour: one part, only even degrees, and two links if there are any.
    pub closed: Vec<u32>,
}

impl Tables {
    /// The tables for a number of blocks and a depot with or without links, derived on first use.
    pub fn of(blocks: usize, linked: bool) -> &'static Self {
        static TABLES: [[OnceLock<Tables>; 2]; MAX_BLOCKS] =
            [const { [const { OnceLock::new() }; 2] }; MAX_BLOCKS];
        let ends = if linked { 2 } else { 0 };
        TABLES[checked!(blocks - 1)][usize::from(linked)].get_or_init(|| Self::derive(blocks, ends))
    }

    /// Follows all moves from the empty pattern, for tours that take `ends` links.
    fn derive(blocks: usize, ends: u8) -> Self {
        let mut tables = Self {
            visits: vec![Vec::new(); blocks],
            touched: vec![Vec::new(); checked!(blocks + 1)],
            ..Self::default()
        };
        let mut leaves = vec![Vec::new(); checked!(blocks + 1)];
        let mut patterns = vec![Pattern::default()];
        let mut numbers = FxHashMap::from_iter([(Pattern::default(), 0)]);
        let mut from = 0;
        while let Some(&pattern) = patterns.get(from as usize) {
            let mut number = |next: Pattern| {
                *numbers.entry(next.renumbered()).or_insert_with_key(|&new| {
                    patterns.push(new);
                    checked!(cast::<u32>(patterns.len()) - 1)
                })
            };
            for (block, moves) in tables.visits.iter_mut().enumerate() {
                let targets = Visit::ALL.map(|visit| number(pattern.visit(block, visit)));
                for (index, (visit, to)) in Visit::ALL.into_iter().zip(targets).enumerate() {
                    if !targets[..index].contains(&to) {
                        moves.push((from, visit, to));
                    }
                }
            }
            for (point, leaves) in leaves.iter_mut().enumerate() {
                tables.touched[point].push(number(pattern.touch(point)));
                leaves.extend(pattern.leave(point).map(|next| (from, number(next))));
            }
            if pattern.ends < ends {
                tables.ends.push((from, number(pattern.end())));
            }
            tables.crossings.push(pattern.crossings());
            if pattern.parts() == 1 && !pattern.odd.contains(&true) && pattern.ends == ends {
                tables.closed.push(from);
            }
            checked!(from += 1);
        }
        tables.ends.sort_by_key(|&(from, _)| patterns[from as usize].ends);
        tables.visits.iter_mut().for_each(|moves| moves.sort_by_key(|&(.., to)| to));
        tables.leaves = leaves.concat();
        tables
    }
}
