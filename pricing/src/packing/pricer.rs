//! Solving a pricing problem: the choice of table, and a search under each line of the costs.

use pickproof_budget::Stopped;

use super::pieces::Pieces;
use super::rows::{Dense, Sparse};
use super::search::{Goal, Search};
use super::table::{Table, rows_for};
use super::{Bins, CostSegment, Query};

/// A table of up to so many cells is dense. Up to the second number, it is if labels prove many.
const DENSE_CELLS: (usize, usize) = (1 << 20, 80 << 20);
const MOST_LABELS: usize = 24 << 20;

/// What pricing found.
pub struct Found {
    /// Those below the limit, cheapest first.
    pub patterns: Bins,
    /// No bin has a lower reduced cost. `None` if a quick search found nothing and gave up.
    pub least: Option<i64>,
}

/// Keeps the tables' memory from one problem to the next.
#[derive(Clone, Default)]
pub struct Pricer {
    dense: Dense,
    sparse: Sparse,
    /// Whether the last labels took longer than a dense table would have.
    prefers_dense: bool,
    /// If set, all tables are sparse and have at most so many labels.
    pub(super) forced_labels: Option<usize>,
}

impl Pricer {
    /// Finds bins below the limit. With `exact`, it finds one whenever there is one.
    pub fn price(&mut self, query: Query, exact: bool) -> Result<Found, Stopped> {
        let (mut patterns, mut least, mut complete) = (Vec::new(), query.limit, true);
        for line in &query.duals.lines {
            let exact = exact && patterns.is_empty();
            let (bound, finished) = self.by_cases(query, line, exact, &mut patterns)?;
            (least, complete) = (least.min(bound), complete && finished);
        }
        for (cost, pattern) in &mut patterns {
            *cost = query.duals.reduced_cost(query.data, pattern, i64::MAX);
        }
        patterns.sort_unstable();
        patterns.dedup();
        Ok(Found { least: (complete || !patterns.is_empty()).then_some(least), patterns })
    }

    /// All bins below the limit, unless they are more than `most` or hard to find.
    pub fn list(&mut self, query: Query, most: usize) -> Result<Option<Bins>, Stopped> {
        let mut patterns = Vec::new();
        for line in &query.duals.lines {
            if !self.run(query, line, Goal::All(most), &mut patterns)?.1 {
                return Ok(None);
            }
        }
        Ok(Some(patterns))
    }

    /// The table is blind to terms on several sections. Where that makes the search long, it splits
    /// on whether one of them is active, and so gets tables that see more.
    fn by_cases(
        &mut self,
        query: Query,
        line: &CostSegment,
        exact: bool,
        found: &mut Bins,
    ) -> Result<(i64, bool), Stopped> {
        let (known, coupled) = (found.len(), query.duals.most_coupled());
        let goal = Goal::Diverse { exact: exact && coupled.is_none() };
        let (bound, finished) = self.run(query, line, goal, found)?;
        let Some((section, at_stake)) = coupled.filter(|_| !finished && found.len() == known)
        else {
            return Ok((bound, finished));
        };
        // A penalty that only an active section pays back lifts all other bins to the limit.
        let penalty = query.limit - bound + at_stake;
        let penalised = CostSegment { fixed: line.fixed + penalty, ..line.clone() };
        let mut duals = query.duals.given(section, true);
        duals.section_costs[section] -= penalty;
        let with = self.by_cases(Query { duals: &duals, ..query }, &penalised, exact, found)?;

        let (duals, mut rules) = (query.duals.given(section, false), query.rules.clone());
        rules.left.resize(query.data.kinds.len(), i64::MAX);
        rules.left[query.data.sections[section].kinds.clone()].fill(0);
        let exact = exact && found.len() == known;
        let without =
            self.by_cases(Query { duals: &duals, rules: &rules, ..query }, line, exact, found)?;
        Ok((bound.max(with.0.min(without.0)), with.1 && without.1))
    }

    /// Searches under one line of the costs. Returns a bound on the reduced costs under that line,
    /// and whether the search came to its end.
    fn run(
        &mut self,
        query: Query,
        line: &CostSegment,
        goal: Goal,
        found: &mut Bins,
    ) -> Result<(i64, bool), Stopped> {
        let Query { data, duals, limit, budget, .. } = query;
        let pieces = Pieces::new(query, line, matches!(goal, Goal::All(_)));
        budget.spend(60 * data.kinds.len() + data.conflicts.iter().map(Vec::len).sum::<usize>())?;
        let rows = rows_for(&pieces);
        let cells = rows.saturating_mul(data.capacity as usize + 1);
        let most_cells = if self.prefers_dense { DENSE_CELLS.1 } else { DENSE_CELLS.0 };
        if cells <= most_cells && self.forced_labels.is_none() {
            self.dense.reset(data.capacity, rows);
            let table = Table::fill(&pieces, &mut self.dense, budget)?;
            return Search::new(query, line, table, found).run(goal);
        }

        let (start, each) = (budget.work(), pieces.pieces.iter());
        let each = each.map(|piece| (piece.weight, piece.max_profit, piece.most));
        self.sparse.prefix_bound.reset(data.capacity, each);
        let setups: i64 = pieces.groups.iter().map(|group| group.max_profit.max(0)).sum();
        let first = duals.first_costs.iter().copied().min().unwrap_or(0);
        let wanted = line.fixed + first - setups - limit;
        self.sparse.reset(data.capacity, rows, wanted, self.forced_labels.unwrap_or(MOST_LABELS));
        let table = Table::fill(&pieces, &mut self.sparse, budget)?;
        self.prefers_dense = cells <= DENSE_CELLS.1 && budget.work() - start > cells as u64;
        let result = Search::new(query, line, table, found).run(goal);
        if self.prefers_dense {
            self.sparse = Sparse::default();
        }
        result
    }
}
