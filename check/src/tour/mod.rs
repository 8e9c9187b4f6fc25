//! Tours in a warehouse: their lengths, the grid that those lie on, and the check of a route.

mod lanes;
pub(crate) mod patterns;
mod policies;
pub(crate) mod route;
mod sweep;

use std::ops::Range;

pub(crate) use lanes::LANES;
use lanes::Lanes;
use num_integer::gcd;
use pickproof_instances::{Depot, Length, Point, Policy, Warehouse};
use sweep::{Sweep, UNREACHED};

/// The tour length of the picks under the policy. To compute many, use [`Tours`].
///
/// # Panics
///
/// As [`Tours::new`] does.
pub fn tour_length(warehouse: &Warehouse, policy: Policy, picks: &[Point]) -> Length {
    Tours::new(warehouse, policy, &[picks]).length_with(&[0])
}

/// A positive number that divides the length of every tour through some of the picks.
pub(crate) fn grid(warehouse: &Warehouse, picks: impl Iterator<Item = Point>) -> Length {
    let Depot { x, spur, .. } = warehouse.depot();
    let lines = warehouse.aisles().iter().chain(warehouse.cross_aisles()).copied();
    let step = lines.chain([x, spur]).chain(picks.map(|pick| pick.y)).fold(0, gcd);
    // Only a closed walk takes each step an even number of times, and one between links is open.
    let with_links = |links: &[Length]| links.iter().copied().fold(step, gcd);
    warehouse.depot_links().map_or(checked!(2 * step), with_links)
}

/// All that a tour depends on in one sub-aisle. Ordinates count from its front.
#[derive(Clone, Copy, Debug)]
struct SubAisle {
    depth: Length,
    occupied: bool,
    /// The least ordinate of a pick, or `depth` if there is none.
    low: Length,
    /// The greatest ordinate of a pick, or 0 if there is none.
    high: Length,
    /// The largest gap among the ends and the picks; for `midpoint`, the one across the middle.
    gap: Length,
}

impl SubAisle {
    /// The length of each [`Visit`](patterns::Visit).
    fn costs(&self) -> [Length; 6] {
        let Self { depth, occupied, low, high, gap } = *self;
        let skip = if occupied { UNREACHED } else { 0 };
        let twice = |from: Length, to: Length| checked!(2 * (to - from));
        [twice(gap, depth), twice(0, high), twice(low, depth), twice(0, depth), skip, depth]
    }
}

/// An aisle in which some list has a pick.
#[derive(Clone, Copy, Debug)]
struct Aisle {
    x: Length,
    /// The length of the depot's link to it, if there are links.
    link: Option<Length>,
}

/// The picks of one list in one word of the bit set.
#[derive(Clone, Copy, Debug)]
struct Bits {
    sub_aisle: usize,
    word: usize,
    mask: u64,
}

/// Computes the tour lengths of unions of fixed pick lists, as pricing does.
///
/// It holds a stack of lists. Their picks form a bit set, in which each sub-aisle has its own
/// words, so adding a list touches only the sub-aisles in which it has picks.
#[derive(Clone, Debug)]
pub struct Tours {
    policy: Policy,
    depot: Depot,
    blocks: usize,
    /// Only these aisles have sub-aisles.
    aisles: Vec<Aisle>,
    /// The words of each sub-aisle.
    words_of: Vec<Range<usize>>,
    /// The ordinate of each bit of each word. They rise within a sub-aisle.
    ordinates: Vec<[Length; 64]>,
    lists: Vec<Vec<Bits>>,

    words: Vec<u64>,
    sub_aisles: Vec<SubAisle>,
    /// The lists on the stack, and the values that each of their [`Bits`] replaced.
    stack: Vec<usize>,
    replaced: Vec<(u64, SubAisle)>,
    sweep: Sweep,
    lanes: Lanes,
}

impl Tours {
    /// Prepares for the lists, which are then known by their positions. The stack starts empty.
    ///
    /// # Panics
    ///
    /// If a pick lies outside the warehouse, or the policy is not defined in it.
    pub fn new(warehouse: &Warehouse, policy: Policy, lists: &[impl AsRef<[Point]>]) -> Self {
        let (depot, blocks, ends) =
            (warehouse.depot(), warehouse.blocks(), warehouse.cross_aisles());
        let links = warehouse.depot_links();
        let suits = links.is_none() && (blocks == 1 || policy == Policy::Return);
        assert!(policy.is_general() || suits, "the policy {policy} does not suit the warehouse");
        let mirrored = !policy.is_general() && blocks == 1 && depot.cross_aisle == 1;

        // A pick on a cross aisle counts as lying at the very end of one of its sub-aisles.
        let mut picks = Vec::new();
        for (list, points) in lists.iter().enumerate() {
            for &point in points.as_ref() {
                assert!(warehouse.contains(point), "a pick lies outside the warehouse");
                let y = if mirrored { checked!(warehouse.depth() - point.y) } else { point.y };
                let block = ends[1..].partition_point(|&end| end < y);
                picks.push((point.aisle, block, checked!(y - ends[block]), list));
            }
        }
        picks.sort_unstable();

        let (mut aisles, mut sub_aisles, mut words_of) = (Vec::new(), Vec::new(), Vec::new());
        let mut ordinates = Vec::new();
        let mut lists = vec![Vec::<Bits>::new(); lists.len()];
        for in_aisle in picks.chunk_by(|a, b| a.0 == b.0) {
            let aisle = in_aisle[0].0;
            aisles.push(Aisle {
                x: warehouse.aisles()[aisle],
                link: links.map(|links| links[aisle]),
            });
            for block in 0..blocks {
                let (sub_aisle, first_word) = (sub_aisles.len(), ordinates.len());
                let places = in_aisle.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2));
                for (index, at_place) in places.filter(|picks| picks[0].1 == block).enumerate() {
                    let (word, bit) = (checked!(first_word + index / 64), index % 64);
                    ordinates.resize(checked!(word + 1), [0; 64]);
                    for &(_, _, y, list) in at_place {
                        ordinates[word][bit] = y;
                        match lists[list].last_mut() {
                            Some(bits) if bits.word == word => bits.mask |= 1 << bit,
                            _ => lists[list].push(Bits { sub_aisle, word, mask: 1 << bit }),
                        }
                    }
                }
                let depth = checked!(ends[checked!(block + 1)] - ends[block]);
                let empty = SubAisle { depth, occupied: false, low: depth, high: 0, gap: depth };
                sub_aisles.push(empty);
                words_of.push(first_word..ordinates.len());
            }
        }
        Self {
            policy,
            depot,
            blocks,
            aisles,
            words_of,
            words: vec![0; ordinates.len()],
            ordinates,
            lists,
            sub_aisles,
            stack: Vec::new(),
            replaced: Vec::new(),
            sweep: Sweep::new(warehouse),
            lanes: Lanes::new(warehouse),
        }
    }

    /// Puts a list on the stack.
    pub fn push(&mut self, list: usize) {
        self.stack.push(list);
        let all_bits = &self.lists[list];
        for (index, &Bits { sub_aisle, word, mask }) in all_bits.iter().enumerate() {
            self.replaced.push((self.words[word], self.sub_aisles[sub_aisle]));
            self.words[word] |= mask;
            if all_bits.get(checked!(index + 1)).is_none_or(|next| next.sub_aisle != sub_aisle) {
                self.sub_aisles[sub_aisle] = self.describe(sub_aisle);
            }
        }
    }

    /// Takes the last list off the stack, if there is one.
    pub fn pop(&mut self) {
        let Some(list) = self.stack.pop() else { return };
        let start = checked!(self.replaced.len() - self.lists[list].len());
        for (bits, &old) in self.lists[list].iter().zip(&self.replaced[start..]).rev() {
            (self.words[bits.word], self.sub_aisles[bits.sub_aisle]) = old;
        }
        self.replaced.truncate(start);
    }

    /// The tour length of the lists on the stack together with these. The stack stays as it is.
    pub fn length_with(&mut self, lists: &[usize]) -> Length {
        lists.iter().for_each(|&list| self.push(list));
        let length = self.length();
        lists.iter().for_each(|_| self.pop());
        length
    }

    /// Whether [`floors_with`](Self::floors_with) gives the lengths themselves.
    pub(crate) fn floors_are_exact(&self) -> bool {
        !self.policy.is_general() || self.lanes.is_exact()
    }

    /// For each of up to [`LANES`] choices of lists, a close lower bound on
    /// [`length_with`](Self::length_with).
    pub(crate) fn floors_with<'a>(
        &mut self,
        choices: impl ExactSizeIterator<Item = &'a [usize]>,
    ) -> [Length; LANES] {
        let mut floors = [0; LANES];
        // A sweep of all lanes takes as long as a few single ones.
        if !self.policy.is_general() || choices.len() <= 3 {
            choices.zip(&mut floors).for_each(|(lists, floor)| *floor = self.length_with(lists));
            return floors;
        }
        let mut has_picks = [false; LANES];
        self.lanes.fill(&self.sub_aisles);
        for (lane, lists) in choices.enumerate() {
            lists.iter().for_each(|&list| self.push(list));
            has_picks[lane] = !self.replaced.is_empty();
            for &Bits { sub_aisle, .. } in lists.iter().flat_map(|&list| &self.lists[list]) {
                self.lanes.set(lane, sub_aisle, &self.sub_aisles[sub_aisle]);
            }
            lists.iter().for_each(|_| self.pop());
        }
        let walks = self.lanes.sweep(&self.aisles);
        std::array::from_fn(|lane| {
            if has_picks[lane] { checked!(walks[lane] + 2 * self.depot.spur) } else { 0 }
        })
    }

    fn length(&mut self) -> Length {
        if self.replaced.is_empty() {
            return 0;
        }
        let aisles = self.aisles.iter().copied().zip(self.sub_aisles.chunks(self.blocks));
        let aisles = aisles.filter(|(_, parts)| parts.iter().any(|part| part.occupied));
        let by_x = aisles.clone().map(|(aisle, parts)| (aisle.x, parts));
        let walk = match self.policy {
            Policy::Optimal | Policy::NoReversal => self.sweep.length(aisles),
            Policy::Return if self.blocks > 1 => policies::return_in_blocks(self.depot, by_x),
            other => policies::length(other, self.depot.x, by_x.map(|(x, parts)| (x, &parts[0]))),
        };
        checked!(walk + 2 * self.depot.spur)
    }

    /// Describes a sub-aisle that has picks.
    fn describe(&self, sub_aisle: usize) -> SubAisle {
        let depth = self.sub_aisles[sub_aisle].depth;
        if self.policy == Policy::NoReversal {
            // As if picks lay everywhere: each way to serve it then walks all of it.
            return SubAisle { depth, occupied: true, low: 0, high: depth, gap: 0 };
        }
        let any_gap = self.policy != Policy::Midpoint;
        let counts = |from: Length, to: Length| {
            any_gap || (checked!(2 * from) <= depth && checked!(2 * to) > depth)
        };
        let (mut low, mut high, mut gap) = (depth, 0, 0);
        for word in self.words_of[sub_aisle].clone() {
            let (mut bits, ordinates) = (self.words[word], &self.ordinates[word]);
            while bits != 0 {
                let y = ordinates[bits.trailing_zeros() as usize];
                if counts(high, y) {
                    gap = gap.max(checked!(y - high));
                }
                (low, high) = (low.min(y), y);
                bits &= checked!(bits - 1);
            }
        }
        if counts(high, depth) {
            gap = gap.max(checked!(depth - high));
        }
        SubAisle { depth, occupied: true, low, high, gap }
    }
}

#[cfg(test)]
mod tests;
