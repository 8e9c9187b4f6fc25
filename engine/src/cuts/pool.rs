//! The pool of the cuts found so far.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::bounds::AddedRow;
use crate::model::{Constraint, MasterProblem, Point};

/// The most cuts that are remembered.
const REMEMBERED: usize = 1000;
/// The violation from which a remembered cut returns to the LP.
const VIOLATION: f64 = 0.1;
/// The latest cuts. All are valid at every node.
#[derive(Clone)]
pub struct CutPool<M: MasterProblem> {
    cuts: VecDeque<Arc<AddedRow<M>>>,
    known: FxHashMap<M::Constraint, Arc<AddedRow<M>>>,
}

impl<M: MasterProblem> CutPool<M> {
    pub fn new() -> Self {
        Self { cuts: VecDeque::new(), known: FxHashMap::default() }
    }

    pub fn insert(&mut self, problem: &M, cut: M::Constraint) -> Arc<AddedRow<M>> {
        self.known.get(&cut).cloned().unwrap_or_else(|| {
            let added = AddedRow::new(problem, cut);
            self.adopt(&added);
            added
        })
    }

    pub fn adopt(&mut self, added: &Arc<AddedRow<M>>) {
        if self.known.contains_key(&added.constraint) {
            return;
        }
        if self.cuts.len() == REMEMBERED {
            self.cuts.pop_front().map(|oldest| self.known.remove(&oldest.constraint));
        }
        self.known.insert(added.constraint.clone(), Arc::clone(added));
        self.cuts.push_back(Arc::clone(added));
    }

    pub fn len(&self) -> usize {
        self.cuts.len()
    }

    /// The most violated cuts.
    pub fn violated(&self, problem: &M, point: &Point<M>, most: usize) -> Vec<M::Constraint> {
        let violation = |AddedRow { constraint: cut, row, .. }: &AddedRow<M>| {
            let variables =
                row.terms.iter().map(|&(index, factor)| factor as f64 * point.variables[index]);
            let columns =
                point.columns.iter().map(|(column, x)| cut.coefficient(problem, column) as f64 * x);
            let value: f64 = variables.clone().chain(columns).sum();
            let below = row.lower.map_or(0.0, |lower| lower as f64 - value);
            let excess = below.max(row.upper.map_or(0.0, |upper| value - upper as f64));
            // Rows on variables may have huge terms, so their excess counts in thousandths of the
            // largest.
            excess / variables.map(f64::abs).fold(1000.0, f64::max) * 1000.0
        };
        let scored = self.cuts.iter().map(|added| (violation(added), &added.constraint));
        let mut found: Vec<_> = scored.filter(|(violation, _)| *violation > VIOLATION).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().take(most).map(|(_, cut)| cut.clone()).collect()
    }
}
