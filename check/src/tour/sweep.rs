//! `optimal` and `no-reversal`: the sweep of Ratliff and Rosenthal, for any number of blocks.

use pickproof_instances::{Depot, Length, Warehouse};

use super::patterns::Tables;
use super::{Aisle, SubAisle};

/// The length of what no walk reaches. It is above every tour, and three of them fit in a sum.
pub(super) const UNREACHED: Length = 1 << 61;

/// The least length for each pattern, at the place of the sweep line.
#[derive(Clone, Debug)]
pub(super) struct Sweep {
    tables: &'static Tables,
    /// The depot, unless it has links.
    depot: Option<Depot>,
    lengths: Vec<Length>,
    next: Vec<Length>,
    x: Length,
}

impl Sweep {
    pub fn new(warehouse: &Warehouse) -> Self {
        let linked = warehouse.depot_links().is_some();
        let tables = Tables::of(warehouse.blocks(), linked);
        let depot = (!linked).then_some(warehouse.depot());
        let lengths = vec![UNREACHED; tables.crossings.len()];
        Self { tables, depot, next: lengths.clone(), lengths, x: 0 }
    }

    /// The shortest tour, without the spur, through the picks of the aisles, which come from left
    /// to right.
    ///
    /// The line stops only where the tour must go, so no part may end before the last stop.
    pub fn length<'a>(&mut self, aisles: impl Iterator<Item = (Aisle, &'a [SubAisle])>) -> Length {
        self.lengths.fill(UNREACHED);
        self.lengths[0] = 0;
        self.x = 0;
        let mut depot_ahead = self.depot;
        for (Aisle { x, link }, sub_aisles) in aisles {
            if let Some(depot) = depot_ahead.take_if(|depot| depot.x <= x) {
                self.pass_depot(depot);
            }
            self.advance(x);
            if let Some(link) = link {
                for &(from, to) in &self.tables.ends {
                    let length = checked!(self.lengths[from as usize] + link);
                    self.lengths[to as usize] = self.lengths[to as usize].min(length);
                }
            }
            for (block, sub_aisle) in sub_aisles.iter().enumerate() {
                self.serve(block, sub_aisle);
            }
        }
        if let Some(depot) = depot_ahead {
            self.pass_depot(depot);
        }
        let closed = self.tables.closed.iter().map(|&pattern| self.lengths[pattern as usize]);
        closed.fold(UNREACHED, Length::min)
    }

    fn advance(&mut self, x: Length) {
        let distance = checked!(x - std::mem::replace(&mut self.x, x));
        let lengths = &mut self.lengths[..];
        for &(from, to) in &self.tables.leaves {
            lengths[to as usize] = lengths[to as usize].min(lengths[from as usize]);
        }
        for (length, &crossings) in lengths.iter_mut().zip(&self.tables.crossings) {
            checked!(*length += crossings * distance);
        }
    }

    fn serve(&mut self, block: usize, sub_aisle: &SubAisle) {
        let costs = sub_aisle.costs();
        let moves = self.tables.visits[block].iter();
        self.apply(moves.map(|&(from, visit, to)| (from, costs[visit as usize], to)));
    }

    fn pass_depot(&mut self, depot: Depot) {
        self.advance(depot.x);
        let touched = &self.tables.touched[depot.cross_aisle];
        self.apply((0..).zip(touched).map(|(from, &to)| (from, 0, to)));
    }

    /// Makes exactly one of the moves `(from, cost, to)`.
    fn apply(&mut self, moves: impl Iterator<Item = (u32, Length, u32)>) {
        let (lengths, next) = (&self.lengths[..], &mut self.next[..]);
        next.fill(UNREACHED);
        for (from, cost, to) in moves {
            next[to as usize] = next[to as usize].min(checked!(lengths[from as usize] + cost));
        }
        std::mem::swap(&mut self.lengths, &mut self.next);
    }
}
