//! The most that the pieces from any position on can add to a bin.
//!
//! The table knows weights, setups and exclusive sections. It counts the terms' gains, and ignores
//! their costs and all conflicts.

use super::pieces::{Piece, Pieces, Shelf};
use super::rows::{Rows, bundles};
use crate::{Budget, Stopped};

/// The rows that are needed only while the next are made.
const SCRATCH: [usize; 4] = [1, 2, 3, 4];

/// The numbers of the rows.
pub(super) struct Table {
    /// For each piece: it and all later ones, once its shelf is set up.
    pub from: Vec<usize>,
    /// For each piece: all that may follow it.
    pub after: Vec<usize>,
    /// For each shelf, and for the end: it and all later ones, none of them set up.
    pub shelves: Vec<usize>,
}

impl Table {
    /// The most rows that it takes.
    pub fn rows_for(pieces: &Pieces) -> usize {
        let has_setup = |shelf: &&Shelf| shelf.setup != 0 || shelf.hope != 0;
        1 + SCRATCH.len() + pieces.pieces.len() + pieces.shelves.iter().filter(has_setup).count()
    }

    pub fn fill(pieces: &Pieces, rows: &mut impl Rows, budget: &Budget) -> Result<Self, Stopped> {
        let (from, shelves) = (vec![0; pieces.pieces.len()], vec![0; pieces.shelves.len() + 1]);
        let mut table = Self { after: from.clone(), from, shelves };
        let mut unused = 1 + SCRATCH.len()..;
        let mut fresh = || unused.next().expect("the range has no end");
        for (index, shelf) in pieces.shelves.iter().enumerate().rev() {
            let beyond = table.shelves[index + 1];
            // A setup that pays must not be counted without an item, so each item then brings it.
            let (mut later, mut entered) = (beyond, beyond);
            for position in shelf.pieces.clone().rev() {
                let Piece { weight, hope, most, .. } = pieces.pieces[position];
                rows.reach(position);
                let after = if shelf.exclusive { beyond } else { later };
                let mut further = after;
                if hope > 0 {
                    for (copies, &target) in bundles(most - 1).zip(SCRATCH[..2].iter().cycle()) {
                        rows.combine(target, further, further, copies * weight, copies * hope);
                        further = target;
                    }
                    let target = fresh();
                    rows.combine(target, later, further, weight, hope);
                    later = target;
                }
                if shelf.hope > 0 {
                    let is_last = position == shelf.pieces.start;
                    let target = if is_last { fresh() } else { SCRATCH[2 + position % 2] };
                    rows.combine(target, entered, further, shelf.setup + weight, shelf.hope + hope);
                    entered = target;
                }
                (table.from[position], table.after[position]) = (later, after);
                budget.spend(rows.take_work())?;
            }
            if (shelf.setup, shelf.hope) == (0, 0) {
                entered = later;
            } else if shelf.hope <= 0 {
                entered = fresh();
                rows.combine(entered, beyond, later, shelf.setup, shelf.hope);
            }
            table.shelves[index] = entered;
        }
        Ok(table)
    }
}
