//! Separation: the problem's separators, and the pool.

mod pool;

use std::sync::Arc;

use crate::bounds::AddedRow;
use crate::colgen::Relaxation;
use crate::model::{MasterProblem, PluginResult, Point};
use crate::timers::Phase;
pub use pool::CutPool;

/// The most cuts that return from the pool at a node.
const RETURNING: usize = 15;

/// Which cuts to look for.
#[derive(Clone, Copy)]
pub enum Separation<'a, M: MasterProblem> {
    /// Those that raise the bound, also from a pool if one is given.
    Strengthening(Option<&'a CutPool<M>>),
    /// Those without which an integer point is no solution.
    Lazy,
}

impl<M: MasterProblem> Relaxation<'_, '_, M> {
    /// Cuts that a point violates.
    pub fn separate(
        &mut self,
        point: &Point<M>,
        at_root: bool,
        kind: Separation<M>,
    ) -> PluginResult<Vec<M::Constraint>> {
        let _timer = self.timers.start(Phase::Separation);
        let (separators, pool) = match kind {
            Separation::Strengthening(pool) => (&mut self.plugins.separators, pool),
            Separation::Lazy => (&mut self.plugins.lazy_separators, None),
        };
        let mut cuts = Vec::new();
        for separator in separators {
            cuts.append(&mut separator.separate(self.problem, point, at_root, self.budget)?);
        }
        if let Some(pool) = pool {
            self.budget.spend(10 * pool.len() * point.columns.len())?;
            cuts.extend(pool.violated(self.problem, point, RETURNING));
        }
        Ok(cuts)
    }

    /// Adds cuts to the pool, and to the LP those that it lacks. Returns the latter.
    pub fn add_cuts(
        &mut self,
        pool: &mut CutPool<M>,
        cuts: Vec<M::Constraint>,
    ) -> Vec<Arc<AddedRow<M>>> {
        let _timer = self.timers.start(Phase::Separation);
        let mut fresh: Vec<Arc<AddedRow<M>>> = Vec::new();
        for cut in cuts {
            let added = pool.insert(self.problem, cut);
            if !self.master.has_cut(&added) && !fresh.iter().any(|other| Arc::ptr_eq(other, &added))
            {
                fresh.push(added);
            }
        }
        self.counts.cuts += fresh.len() as u64;
        self.master.add_cuts(self.problem, fresh.clone());
        fresh
    }
}
