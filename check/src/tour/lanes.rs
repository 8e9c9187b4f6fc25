//! The sweep for many sets of picks at once, on 16-bit numbers that the compiler vectorises.
//!
//! Each move's length is divided by `2^shift` and rounded down, and sums saturate. Both only lower
//! a tour, so the results are lower bounds. They are exact if the shift is 0, since no tour is long
//! enough to saturate.

use std::array;

use pickproof_instances::{Depot, Length, Warehouse};
use pickproof_proof::cast;

use super::patterns::{Tables, Visit};
use super::{Aisle, SubAisle};

/// The number of sets in one sweep.
pub(crate) const LANES: usize = 32;

/// One length for each set.
type Lengths = [i16; LANES];

const UNREACHED: Lengths = [i16::MAX; LANES];

#[derive(Clone, Debug)]
pub(super) struct Lanes {
    tables: &'static Tables,
    /// The depot, unless it has links.
    depot: Option<Depot>,
    shift: u32,
    /// For each sub-aisle, whether some set has a pick in it, and the lengths of its visits.
    sub_aisles: Vec<(bool, [Lengths; 6])>,
    lengths: Vec<Lengths>,
    next: Vec<Lengths>,
    /// The tours that have ended left of the line, which goes on for the sake of other sets.
    ended: Lengths,
    x: Length,
}

impl Lanes {
    pub fn new(warehouse: &Warehouse) -> Self {
        let linked = warehouse.depot_links().is_some();
        let tables = Tables::of(warehouse.blocks(), linked);
        let lengths = vec![UNREACHED; tables.crossings.len()];
        Self {
            tables,
            depot: (!linked).then_some(warehouse.depot()),
            shift: checked!(warehouse.longest_tour().ilog2() + 1).saturating_sub(15),
            sub_aisles: Vec::new(),
            next: lengths.clone(),
            lengths,
            ended: UNREACHED,
            x: 0,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.shift == 0
    }

    /// Gives all sets these sub-aisles.
    pub fn fill(&mut self, sub_aisles: &[SubAisle]) {
        let all = |part: &SubAisle| {
            (part.occupied, part.costs().map(|cost| [narrow(cost, self.shift); LANES]))
        };
        self.sub_aisles.clear();
        self.sub_aisles.extend(sub_aisles.iter().map(all));
    }

    /// Replaces a sub-aisle of one set by one with picks.
    pub fn set(&mut self, lane: usize, number: usize, sub_aisle: &SubAisle) {
        let (occupied, visits) = &mut self.sub_aisles[number];
        *occupied = true;
        for (lengths, cost) in visits.iter_mut().zip(sub_aisle.costs()) {
            lengths[lane] = narrow(cost, self.shift);
        }
    }

    /// The bound on each set's tour without the spur, if the set has a pick.
    pub fn sweep(&mut self, aisles: &[Aisle]) -> [Length; LANES] {
        self.lengths.fill(UNREACHED);
        (self.lengths[0], self.ended, self.x) = ([0; LANES], UNREACHED, 0);
        let (blocks, mut depot_ahead) = (self.tables.visits.len(), self.depot);
        for (number, &Aisle { x, link }) in aisles.iter().enumerate() {
            let first = checked!(number * blocks);
            if self.sub_aisles[first..checked!(first + blocks)].iter().all(|part| !part.0) {
                continue;
            }
            if let Some(depot) = depot_ahead.take_if(|depot| depot.x <= x) {
                self.pass_depot(depot);
            }
            self.advance(x);
            if let Some(link) = link {
                relax_within(&mut self.lengths, &self.tables.ends, narrow(link, self.shift));
            }
            (0..blocks).for_each(|block| self.serve(block, checked!(first + block)));
        }
        if let Some(depot) = depot_ahead {
            self.pass_depot(depot);
        }
        self.end_tours();
        self.ended.map(|length| checked!(Length::from(length) << self.shift))
    }

    fn end_tours(&mut self) {
        for &closed in &self.tables.closed {
            relax(&mut self.ended, &self.lengths[closed as usize], &[0; LANES]);
        }
    }

    fn advance(&mut self, x: Length) {
        self.end_tours();
        let distance = checked!(x - std::mem::replace(&mut self.x, x));
        relax_within(&mut self.lengths, &self.tables.leaves, 0);
        for (lengths, &crossings) in self.lengths.iter_mut().zip(&self.tables.crossings) {
            *lengths = sum(lengths, &[narrow(checked!(crossings * distance), self.shift); LANES]);
        }
    }

    fn serve(&mut self, block: usize, sub_aisle: usize) {
        let costs = &self.sub_aisles[sub_aisle].1;
        let (lengths, next) = (&self.lengths[..], &mut self.next[..]);
        next.fill(UNREACHED);
        for moves in self.tables.visits[block].chunk_by(|a, b| a.2 == b.2) {
            let mut least = UNREACHED;
            for &(from, visit, _) in moves {
                relax(&mut least, &lengths[from as usize], &costs[visit as usize]);
            }
            next[moves[0].2 as usize] = least;
        }
        self.ended = sum(&self.ended, &costs[Visit::Skip as usize]);
        std::mem::swap(&mut self.lengths, &mut self.next);
    }

    fn pass_depot(&mut self, depot: Depot) {
        self.advance(depot.x);
        self.next.fill(UNREACHED);
        for (lengths, &to) in self.lengths.iter().zip(&self.tables.touched[depot.cross_aisle]) {
            relax(&mut self.next[to as usize], lengths, &[0; LANES]);
        }
        self.ended = UNREACHED;
        std::mem::swap(&mut self.lengths, &mut self.next);
    }
}

fn narrow(length: Length, shift: u32) -> i16 {
    cast((length >> shift).min(i16::MAX.into()))
}

#[inline(always)]
fn sum(a: &Lengths, b: &Lengths) -> Lengths {
    array::from_fn(|lane| a[lane].saturating_add(b[lane]))
}

#[inline(always)]
fn relax(to: &mut Lengths, from: &Lengths, cost: &Lengths) {
    for lane in 0..LANES {
        to[lane] = to[lane].min(from[lane].saturating_add(cost[lane]));
    }
}

/// Allows each of the moves `(from, to)` in turn.
#[inline(always)]
fn relax_within(lengths: &mut [Lengths], moves: &[(u32, u32)], cost: i16) {
    for &(from, to) in moves {
        let from = lengths[from as usize];
        relax(&mut lengths[to as usize], &from, &[cost; LANES]);
    }
}
