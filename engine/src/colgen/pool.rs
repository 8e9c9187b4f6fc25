//! Columns that are known but not in the LP, and pricing them by inspection.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::model::{Column, Duals, MasterProblem};

/// The most generated columns that are remembered.
const REMEMBERED: usize = 20_000;

/// The columns that pricing has generated, the oldest of which are forgotten.
#[derive(Clone)]
pub struct ColumnPool<C> {
    columns: VecDeque<Arc<C>>,
    known: FxHashSet<Arc<C>>,
    in_use: bool,
}

impl<C: Eq + std::hash::Hash> ColumnPool<C> {
    pub fn new(in_use: bool) -> Self {
        Self { columns: VecDeque::new(), known: FxHashSet::default(), in_use }
    }

    /// Returns the pool's own copy.
    pub fn insert(&mut self, column: impl Into<Arc<C>>) -> Arc<C> {
        let column = column.into();
        if !self.in_use {
            return column;
        }
        if let Some(known) = self.known.get(&column) {
            return Arc::clone(known);
        }
        if self.columns.len() == REMEMBERED {
            self.columns.pop_front().map(|oldest| self.known.remove(&oldest));
        }
        self.known.insert(Arc::clone(&column));
        self.columns.push_back(Arc::clone(&column));
        column
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &C> {
        self.columns.iter().map(Arc::as_ref)
    }
}

/// The columns that a scan found below their blocks' limits.
pub struct Inspection<'a, C> {
    /// Each with how far below the limit it is.
    found: Vec<(i64, &'a C)>,
    /// For each block, the least reduced cost seen, or else its limit.
    pub least: Vec<i64>,
    /// Whether the scan reached the end.
    pub complete: bool,
    pub work: usize,
}

/// Scans columns for reduced costs below each block's limit, and stops early after many finds.
pub fn inspect<'a, M: MasterProblem>(
    problem: &M,
    duals: &Duals<M>,
    limits: &[i64],
    columns: impl Iterator<Item = &'a M::Column>,
    admits: impl Fn(&M::Column) -> bool,
) -> Inspection<'a, M::Column> {
    const ENOUGH: usize = 1500;
    let mut scan =
        Inspection { found: Vec::new(), least: limits.to_vec(), complete: true, work: 0 };
    for column in columns {
        let block = column.block();
        let reduced_cost = column.reduced_cost(problem, duals, limits[block]);
        scan.work += 15;
        if reduced_cost < limits[block] && admits(column) {
            scan.least[block] = scan.least[block].min(reduced_cost);
            scan.found.push((limits[block] - reduced_cost, column));
            if scan.found.len() == ENOUGH {
                scan.complete = false;
                break;
            }
        }
    }
    scan
}

impl<'a, C> Inspection<'a, C> {
    /// The best wanted columns, leaving out those that only repeat rows which better ones have served.
    pub fn varied<M: MasterProblem<Column = C>>(
        &mut self,
        problem: &M,
        rows: usize,
        wanted: impl Fn(&C) -> bool,
    ) -> Vec<&'a C>
    where
        C: Column<M>,
    {
        const REPEATS: u32 = 2;
        self.found.sort_by_key(|(depth, _)| std::cmp::Reverse(*depth));
        let mut uses = vec![0; rows];
        let mut chosen = Vec::new();
        for &(_, column) in &self.found {
            let mut fewest = u32::MAX;
            column.entries(problem, |row, _| fewest = fewest.min(uses[row]));
            if (fewest < REPEATS || fewest == u32::MAX) && wanted(column) {
                column.entries(problem, |row, _| uses[row] += 1);
                chosen.push(column);
            }
        }
        chosen
    }
}
