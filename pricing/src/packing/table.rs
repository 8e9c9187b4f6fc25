//! The most that the pieces from any position on can add to a bin.
//!
//! The table knows weights, setups and exclusive sections. It counts the terms' gains, and ignores
//! their costs and all conflicts.

use pickproof_budget::{Budget, Stopped};

use super::pieces::{Group, Piece, Pieces};
use super::rows::{Rows, bundles};

/// The rows that are needed only while the next are made.
const SCRATCH: [usize; 4] = [1, 2, 3, 4];

/// Bounds on the profit within any room. Its lists hold the numbers of rows.
pub(super) struct Table<'a, R> {
    pub pieces: &'a Pieces,
    rows: &'a R,
    from: Vec<usize>,
    after: Vec<usize>,
    groups: Vec<usize>,
}

/// The most rows that a table takes.
pub(super) fn rows_for(pieces: &Pieces) -> usize {
    let has_setup = |group: &&Group| group.setup != 0 || group.max_profit != 0;
    1 + SCRATCH.len() + pieces.pieces.len() + pieces.groups.iter().filter(has_setup).count()
}

impl<'a, R: Rows> Table<'a, R> {
    /// For a piece and all later ones, once its group is set up.
    pub fn best_from(&self, piece: usize, room: i64) -> i64 {
        self.rows.best(self.from[piece], room)
    }

    /// For all that may follow a piece.
    pub fn best_after(&self, piece: usize, room: i64) -> i64 {
        self.rows.best(self.after[piece], room)
    }

    /// For a group and all later ones, none of them set up.
    pub fn best_from_group(&self, group: usize, room: i64) -> i64 {
        self.rows.best(self.groups[group], room)
    }

    pub fn fill(pieces: &'a Pieces, rows: &'a mut R, budget: &Budget) -> Result<Self, Stopped> {
        let (mut from, mut after) = (vec![0; pieces.pieces.len()], vec![0; pieces.pieces.len()]);
        let mut groups = vec![0; pieces.groups.len() + 1];
        let mut unused = 1 + SCRATCH.len()..;
        let mut fresh = || unused.next().expect("the range has no end");
        for (index, group) in pieces.groups.iter().enumerate().rev() {
            let beyond = groups[index + 1];
            // A setup that pays must not be counted without an item, so each item then brings it.
            let (mut later, mut entered) = (beyond, beyond);
            for position in group.pieces.clone().rev() {
                let Piece { weight, max_profit, most, .. } = pieces.pieces[position];
                rows.reach(position);
                after[position] = if group.exclusive { beyond } else { later };
                let mut further = after[position];
                if max_profit > 0 {
                    for (copies, &target) in bundles(most - 1).zip(SCRATCH[..2].iter().cycle()) {
                        let (weight, profit) = (copies * weight, copies * max_profit);
                        rows.combine(target, further, further, weight, profit);
                        further = target;
                    }
                    let target = fresh();
                    rows.combine(target, later, further, weight, max_profit);
                    later = target;
                }
                if group.max_profit > 0 {
                    let is_last = position == group.pieces.start;
                    let target = if is_last { fresh() } else { SCRATCH[2 + position % 2] };
                    let (weight, profit) = (group.setup + weight, group.max_profit + max_profit);
                    rows.combine(target, entered, further, weight, profit);
                    entered = target;
                }
                from[position] = later;
                budget.spend(rows.take_work())?;
            }
            if (group.setup, group.max_profit) == (0, 0) {
                entered = later;
            } else if group.max_profit <= 0 {
                entered = fresh();
                rows.combine(entered, beyond, later, group.setup, group.max_profit);
            }
            groups[index] = entered;
        }
        Ok(Self { pieces, rows, from, after, groups })
    }
}
