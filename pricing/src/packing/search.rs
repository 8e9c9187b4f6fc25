//! The depth-first search for bins, most promising piece first.

use pickproof_budget::Stopped;
use rustc_hash::FxHashMap;

use super::duals::Term;
use super::pieces::Piece;
use super::rows::Rows;
use super::table::Table;
use super::{Bins, CostSegment, Pattern, Query};

/// The partial bins that are tried from each first piece, and by a search that may give up. Tests
/// have tiny limits, so that their small cases get beyond them.
const NODES_PER_START: usize = if cfg!(test) { 3 } else { 30 };
const QUICK_NODES: usize = if cfg!(test) { 2 } else { 2000 };
/// The bins of one round that may share a kind, and the first pieces that may lead to no bin.
const REPEATS: i64 = 3;
const MOST_MISSES: usize = 20;
/// From so many partial bins on, and up to the second number, they are remembered.
const MEMOISED: (usize, usize) = (if cfg!(test) { 0 } else { 300 }, 2 << 20);
/// The numbers of copies of one piece that are weighed at once.
const COPIES_AT_ONCE: i64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Some good bins that differ.
    Diverse { exact: bool },
    /// All bins, unless they are more than this.
    All(usize),
}

/// Some copies of a piece that could be added to a partial bin.
#[derive(Clone, Copy)]
struct Choice {
    /// No bin that starts so has a lower reduced cost.
    bound: i64,
    piece: usize,
    copies: i64,
    /// Whether it stands for any number of copies up to `copies`.
    or_fewer: bool,
}

/// A partial bin.
#[derive(Clone, Copy)]
struct Step {
    piece: usize,
    copies: i64,
    room: i64,
    /// Its reduced cost.
    cost: i64,
    /// Where its choices start, and where its changes to the terms do.
    choices: usize,
    changes: usize,
}

pub(super) struct Search<'a, R> {
    query: Query<'a>,
    line: &'a CostSegment,
    table: Table<'a, R>,
    found: &'a mut Bins,
    /// Only bins below this are of interest.
    limit: i64,
    lists: bool,
    path: Vec<Step>,
    /// Those of each step in turn, the best last.
    choices: Vec<Choice>,
    /// For each term, the shares since its last step; and the values that the path has replaced.
    sums: Vec<i64>,
    changes: Vec<(u32, i64)>,
    /// For each piece, the number of reasons not to take it.
    barred: Vec<u32>,
    nodes: usize,
    /// The least cost at which each state has been searched.
    seen: FxHashMap<Box<[i64]>, i64>,
    state: Vec<i64>,
}

impl<'a, R: Rows> Search<'a, R> {
    pub fn new(
        query: Query<'a>,
        line: &'a CostSegment,
        table: Table<'a, R>,
        found: &'a mut Bins,
    ) -> Self {
        Self {
            query,
            line,
            barred: vec![0; table.pieces.pieces.len()],
            table,
            found,
            limit: query.limit,
            lists: false,
            path: Vec::new(),
            choices: Vec::new(),
            sums: vec![0; query.duals.terms.len()],
            changes: Vec::new(),
            nodes: 0,
            seen: FxHashMap::default(),
            state: Vec::new(),
        }
    }

    /// Returns a bound on the reduced costs, and whether the search came to its end.
    pub fn run(mut self, goal: Goal) -> Result<(i64, bool), Stopped> {
        self.branch()?;
        let bound = self.choices.last().map_or(self.limit, |best| best.bound);
        let exact = match goal {
            Goal::All(most) => {
                self.lists = true;
                return Ok((bound, self.descend(20 * most, most)?));
            }
            Goal::Diverse { exact } => exact,
        };
        let (starts, known) = (std::mem::take(&mut self.choices), self.found.len());
        self.diversify(&starts)?;
        if self.found.len() > known {
            return Ok((bound, false));
        }
        (self.choices, self.limit) = (starts, self.query.limit);
        let mut finished = self.descend(QUICK_NODES, usize::MAX)?;
        while !finished && exact && self.found.len() == known {
            finished = self.descend(QUICK_NODES, usize::MAX)?;
        }
        Ok((if finished { self.limit } else { bound }, finished))
    }

    /// Finds a good bin for each first piece. Pieces that many of those share are then left out,
    /// since the LP can use only few bins that compete for them.
    fn diversify(&mut self, starts: &[Choice]) -> Result<(), Stopped> {
        let mut uses = vec![0; self.query.data.kinds.len()];
        let mut misses = 0;
        for &start in starts.iter().rev() {
            if self.barred[start.piece] > 0 {
                continue;
            }
            let known = self.found.len();
            (self.limit, self.nodes) = (self.query.limit, 0);
            self.choices.push(start);
            self.descend(NODES_PER_START, usize::MAX)?;
            while !self.path.is_empty() {
                self.backtrack();
            }
            self.choices.clear();
            self.seen.clear();
            self.found.drain(known..self.found.len().max(known + 1) - 1);
            let Some((_, pattern)) = self.found.get(known) else {
                misses += 1;
                if misses > MOST_MISSES {
                    break;
                }
                continue;
            };

            for (kind, copies) in pattern.iter() {
                uses[kind] += copies;
                let pieces = &self.table.pieces.pieces;
                if uses[kind] >= REPEATS * copies
                    && let Ok(piece) = pieces.binary_search_by_key(&kind, |p| p.kinds[0] as usize)
                {
                    self.barred[piece] = 1;
                }
            }
        }
        Ok(())
    }

    /// Goes on for some nodes, or until more than `most` bins are found. Returns whether it ended.
    fn descend(&mut self, nodes: usize, most: usize) -> Result<bool, Stopped> {
        let last = self.nodes + nodes;
        while self.nodes < last && self.found.len() <= most {
            let own = self.path.last().map_or(0, |step| step.choices);
            if self.choices.len() > own
                && let Some(choice) = self.choices.pop().filter(|choice| choice.bound < self.limit)
            {
                self.nodes += 1;
                self.follow(choice, own)?;
            } else if self.path.is_empty() {
                return Ok(true);
            } else {
                self.backtrack();
            }
        }
        Ok(false)
    }

    fn follow(&mut self, choice: Choice, own: usize) -> Result<(), Stopped> {
        if choice.or_fewer {
            let (cost, room) = self.entering(choice.piece);
            self.offer(choice.piece, choice.copies, cost, room);
            self.choices[own..].sort_unstable_by_key(|choice| -choice.bound);
            return self.query.budget.spend(1000);
        }
        let Step { piece, room, cost, .. } = self.advance(choice);
        if cost - self.table.best_after(piece, room) >= self.limit || self.is_dominated() {
            self.backtrack();
            return self.query.budget.spend(40);
        }

        if cost < self.limit {
            self.record(cost);
        }
        self.branch()
    }

    fn record(&mut self, cost: i64) {
        let entries = self.path.iter().flat_map(|step| {
            self.piece(step.piece).kinds.iter().map(|&kind| (kind as usize, step.copies))
        });
        let pattern: Pattern = entries.collect();
        if !self.lists {
            self.limit = cost;
        } else if !self.line.sizes.contains(&pattern.size()) {
            return;
        }
        self.found.push((cost, pattern));
    }

    fn piece(&self, position: usize) -> &'a Piece {
        &self.table.pieces.pieces[position]
    }

    /// The group of the last piece taken.
    fn group(&self) -> Option<usize> {
        self.path.last().map(|step| self.piece(step.piece).group)
    }

    /// The cost and the room before a piece is added, but for any setup.
    fn before(&self, piece: &Piece) -> (i64, i64) {
        let Query { data, duals, .. } = self.query;
        match self.path.last() {
            Some(step) => (step.cost, step.room),
            None => (self.line.fixed + duals.first_costs[piece.kinds[0] as usize], data.capacity),
        }
    }

    /// The same with the least that its setup costs.
    fn entering(&self, piece: usize) -> (i64, i64) {
        let piece = self.piece(piece);
        let ((cost, room), group) = (self.before(piece), &self.table.pieces.groups[piece.group]);
        let is_set_up = self.group() == Some(piece.group);
        if is_set_up { (cost, room) } else { (cost - group.max_profit, room - group.setup) }
    }

    /// Lists the ways to extend the path that could lead below the limit.
    fn branch(&mut self) -> Result<(), Stopped> {
        let (pieces, own, last) =
            (self.table.pieces, self.choices.len(), self.path.last().copied());
        let (current, mut work) = (self.group(), 50);
        for (index, group) in pieces.groups.iter().enumerate().skip(current.unwrap_or(0)) {
            let mut positions = group.pieces.clone();
            if let Some(step) = last {
                if current == Some(index) {
                    positions.start = if group.exclusive { positions.end } else { step.piece + 1 };
                } else if step.cost - self.table.best_from_group(index, step.room) >= self.limit {
                    break;
                }
            }
            let (mut cost, room) = self.entering(group.pieces.start);
            work += positions.len();
            for position in positions {
                let piece = &pieces.pieces[position];
                if piece.weight > room || self.barred[position] > 0 {
                    continue;
                }
                work += 12;
                if last.is_none() {
                    cost = self.entering(position).0;
                } else if cost - self.table.best_from(position, room) >= self.limit {
                    break;
                }
                let fitting = if piece.most == 1 { None } else { room.checked_div(piece.weight) };
                self.offer(position, piece.most.min(fitting.unwrap_or(i64::MAX)), cost, room);
            }
        }
        self.choices[own..].sort_unstable_by_key(|choice| -choice.bound);
        self.query.budget.spend(work + 20 * (self.choices.len() - own))
    }

    /// Lists up to `most` copies of a piece, given the cost and the room after its setup.
    #[inline]
    fn offer(&mut self, position: usize, most: i64, cost: i64, room: i64) {
        let Piece { weight, max_profit, .. } = *self.piece(position);
        let rest = (most - COPIES_AT_ONCE).max(0);
        for copies in rest + 1..most + 1 {
            let completion = self.table.best_after(position, room - copies * weight);
            let bound = cost - copies * max_profit - completion;
            if bound < self.limit {
                self.choices.push(Choice { bound, piece: position, copies, or_fewer: false });
            }
        }
        if rest > 0 {
            let apart = max_profit.max(rest * max_profit) + self.table.best_after(position, room);
            let bound = cost - apart.min(self.table.best_from(position, room));
            self.choices.push(Choice { bound, piece: position, copies: rest, or_fewer: true });
        }
    }

    fn advance(&mut self, Choice { piece: position, copies, .. }: Choice) -> Step {
        let (piece, changes) = (self.piece(position), self.changes.len());
        let (mut cost, mut room) = self.before(piece);
        if self.group() != Some(piece.group) {
            let group = &self.table.pieces.groups[piece.group];
            (cost, room) = (cost - group.profit, room - group.setup);
            for &term in &self.query.duals.section_shares[group.section] {
                cost += self.add_share(term, 1);
            }
        }
        for &(term, share) in &piece.shares {
            cost += self.add_share(term, share.of(copies));
        }
        piece.excludes.iter().for_each(|&later| self.barred[later as usize] += 1);
        (cost, room) = (cost - copies * piece.profit, room - copies * piece.weight);
        let step =
            Step { piece: position, copies, room, cost, choices: self.choices.len(), changes };
        self.path.push(step);
        step
    }

    /// Returns what the share costs.
    fn add_share(&mut self, term: u32, share: i64) -> i64 {
        let Term { step, cost } = self.query.duals.terms[term as usize];
        let sum = &mut self.sums[term as usize];
        self.changes.push((term, *sum));
        *sum += share;
        let steps = if *sum < step { 0 } else { *sum / step };
        *sum -= steps * step;
        steps * cost
    }

    fn backtrack(&mut self) {
        let Some(step) = self.path.pop() else { return };
        self.choices.truncate(step.choices);
        for (term, sum) in self.changes.drain(step.changes..).rev() {
            self.sums[term as usize] = sum;
        }
        let excludes = &self.piece(step.piece).excludes;
        excludes.iter().for_each(|&later| self.barred[later as usize] -= 1);
    }

    /// Whether a partial bin with the same future and no higher cost has been searched.
    fn is_dominated(&mut self) -> bool {
        if self.lists || self.nodes < MEMOISED.0 || self.path.len() < 3 {
            return false;
        }
        let Step { piece: last, room, cost, .. } = self.path[self.path.len() - 1];
        self.state.clear();
        for &(term, _) in &self.changes {
            let (sum, end) = (self.sums[term as usize], self.table.pieces.term_ends[term as usize]);
            self.state.extend((sum > 0 && end > last + 1).then_some(i64::from(term) << 32 | sum));
        }
        for step in &self.path {
            let bars = self.piece(step.piece).excludes.iter().any(|&later| later as usize > last);
            self.state.extend(bars.then_some(-1 - step.piece as i64));
        }
        self.state.sort_unstable();
        self.state.dedup();
        self.state.extend([last as i64, room]);
        let has_room = self.seen.len() < MEMOISED.1;
        match self.seen.get_mut(&self.state[..]) {
            Some(least) if *least <= cost => return true,
            Some(least) => *least = cost,
            None if has_room => _ = self.seen.insert(self.state[..].into(), cost),
            None => {}
        }
        false
    }
}
