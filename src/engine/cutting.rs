//! Rounds of cuts, and the pool of those found so far.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::domain::Derived;
use super::model::{Effort, Model, Point};
use super::search::{Exit, Search};
use super::tree::Node;

/// The most cuts that are remembered.
const REMEMBERED: usize = 1000;
/// The violation from which a remembered cut returns to the LP.
const VIOLATION: f64 = 0.1;
/// The most remembered cuts that return at a node.
const RETURNING: usize = 15;

/// The latest cuts. All are valid at every node.
pub struct CutPool<M: Model> {
    cuts: VecDeque<Arc<Derived<M>>>,
    known: FxHashMap<M::Cut, Arc<Derived<M>>>,
}

impl<M: Model> Clone for CutPool<M> {
    fn clone(&self) -> Self {
        Self { cuts: self.cuts.clone(), known: self.known.clone() }
    }
}

impl<M: Model> CutPool<M> {
    pub fn new() -> Self {
        Self { cuts: VecDeque::new(), known: FxHashMap::default() }
    }

    pub fn insert(&mut self, model: &M, cut: M::Cut) -> Arc<Derived<M>> {
        self.known.get(&cut).cloned().unwrap_or_else(|| {
            let derived = Derived::new(model, cut);
            self.adopt(&derived);
            derived
        })
    }

    pub fn adopt(&mut self, derived: &Arc<Derived<M>>) {
        if self.known.contains_key(&derived.cut) {
            return;
        }
        if self.cuts.len() == REMEMBERED {
            self.cuts.pop_front().map(|oldest| self.known.remove(&oldest.cut));
        }
        self.known.insert(derived.cut.clone(), Arc::clone(derived));
        self.cuts.push_back(Arc::clone(derived));
    }

    /// The most violated cuts.
    fn violated(&self, model: &M, point: &Point<M>, most: usize) -> Vec<M::Cut> {
        let violation = |Derived { cut, row, .. }: &Derived<M>| {
            let variables =
                row.terms.iter().map(|&(index, factor)| factor as f64 * point.variables[index]);
            let columns = point
                .columns
                .iter()
                .map(|(column, x)| model.cut_coefficient(cut, column) as f64 * x);
            let value: f64 = variables.clone().chain(columns).sum();
            let below = row.lower.map_or(0.0, |lower| lower as f64 - value);
            let excess = below.max(row.upper.map_or(0.0, |upper| value - upper as f64));
            // Rows on variables may have huge terms, so their excess counts in thousandths of the
            // largest.
            excess / variables.map(f64::abs).fold(1000.0, f64::max) * 1000.0
        };
        let scored = self.cuts.iter().map(|derived| (violation(derived), &derived.cut));
        let mut found: Vec<_> = scored.filter(|(violation, _)| *violation > VIOLATION).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().take(most).map(|(_, cut)| cut.clone()).collect()
    }
}

impl<M: Model> Search<'_, '_, M> {
    /// Adds cuts to the solved LP and solves it again, for as long as that narrows the gap.
    pub fn tighten(&mut self, node: &mut Node<M>) -> Result<(), Exit> {
        let at_root = node.depth == 0;
        let (least_share, patience) =
            if at_root { self.tactics.root_cuts } else { self.tactics.node_cuts };
        let mut weak_rounds = 0;
        for round in 0.. {
            let point = self.master.point();
            let mut cuts = self.model.separate(&point, at_root, self.budget)?;
            if round == 0 {
                self.budget.spend(10 * self.cuts.cuts.len() * point.columns.len())?;
                cuts.extend(self.cuts.violated(self.model, &point, RETURNING));
            }
            if cuts.is_empty() {
                break;
            }
            self.master.drop_idle_cuts(self.tactics.idle_rounds);
            self.add_cuts(cuts);
            self.relax(node, Effort::Quick)?;
            log::trace!(
                "cut round {round}: LP {:.1}, {} rows",
                node.estimate,
                self.master.row_count()
            );

            // The incumbent may be far from optimal, so a gap counts as at most 1 % of the bound.
            let cap = 0.01 * point.objective.abs() + self.shape.grid as f64;
            let gap =
                self.horizon(node).map_or(cap, |horizon| cap.min(horizon as f64 - point.objective));
            weak_rounds += u32::from(node.estimate - point.objective <= least_share * gap.max(0.0));
            if weak_rounds >= patience {
                break;
            }
        }
        Ok(())
    }

    /// Adds those of the cuts that the LP lacks, and returns how many that is.
    pub fn add_cuts(&mut self, cuts: Vec<M::Cut>) -> usize {
        let mut fresh: Vec<Arc<Derived<M>>> = Vec::new();
        for cut in cuts {
            let derived = self.cuts.insert(self.model, cut);
            if !self.master.has_cut(&derived)
                && !fresh.iter().any(|other| Arc::ptr_eq(other, &derived))
            {
                fresh.push(derived);
            }
        }
        let count = fresh.len();
        self.counts.cuts += count as u64;
        self.news.iter_mut().for_each(|news| news.cuts.extend_from_slice(&fresh));
        self.master.add_cuts(self.model, fresh);
        count
    }
}
