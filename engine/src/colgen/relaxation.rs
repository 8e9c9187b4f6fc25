//! The LP relaxation as one thread holds it.

use std::sync::Arc;

use pickproof_budget::{Budget, Share, Stopped};

use super::pool::ColumnPool;
use crate::bounds::{Domain, Fixings};
use crate::lp::{Backends, Status};
use crate::master::{RestrictedMaster, Snapshot};
use crate::model::{MasterProblem, Plugins, Program, Tuning};
use crate::outcome::Counts;
use crate::threads::NodeThreads;
use crate::timers::{Phase, Timers};

/// What is the same on all threads.
pub struct Setup<'a> {
    pub backends: Backends<'a>,
    pub program: Arc<Program>,
    pub tuning: Tuning,
    /// The denominator of the multipliers.
    pub scale: i64,
}

/// A problem with its plug-ins, its restricted master and its pool of columns.
pub struct Relaxation<'a, 'p, M: MasterProblem> {
    pub setup: &'a Setup<'a>,
    pub problem: &'a mut M,
    pub plugins: &'a mut Plugins<'p, M>,
    pub budget: &'a Budget<'a>,
    pub master: RestrictedMaster<'a, M>,
    pub columns: ColumnPool<M::Column>,
    /// The columns generated since the last turn, if there are other workers to tell.
    pub unshared: Option<Vec<Arc<M::Column>>>,
    pub threads: NodeThreads<'p, M>,
    /// Of the last heuristic and the last exact pricing.
    pub(super) pricing_work: [u64; 2],
    pub counts: Counts,
    pub timers: Timers,
}

impl<'a, 'p, M: MasterProblem> Relaxation<'a, 'p, M> {
    /// One without columns, on one thread.
    pub fn new(
        setup: &'a Setup<'a>,
        problem: &'a mut M,
        plugins: &'a mut Plugins<'p, M>,
        budget: &'a Budget<'a>,
    ) -> Self {
        Self {
            master: RestrictedMaster::new(problem, Arc::clone(&setup.program), &setup.backends),
            columns: ColumnPool::new(setup.tuning.keeps_columns),
            unshared: None,
            threads: NodeThreads::new(1),
            pricing_work: [0; 2],
            counts: Counts::default(),
            timers: Timers::default(),
            setup,
            problem,
            plugins,
            budget,
        }
    }

    pub fn solve_lp(&mut self, iteration_limit: Option<u32>) -> Result<Status, Stopped> {
        let _timer = self.timers.start(Phase::Lp);
        self.master.solve(self.problem, iteration_limit, self.budget)
    }

    /// Makes the LP that of a domain, from a snapshot if there is one.
    pub fn enter(&mut self, start: Option<&Snapshot<M>>, domain: &Domain<M>) {
        let _timer = self.timers.start(Phase::Lp);
        start.inspect(|start| self.master.restore(self.problem, start));
        self.master.restrict(self.problem, domain, &Fixings::none());
    }

    /// Keeps columns in the pool.
    pub fn remember(&mut self, columns: Vec<M::Column>) -> Vec<Arc<M::Column>> {
        columns.into_iter().map(|column| self.columns.insert(column)).collect()
    }

    /// Adds those of the columns that the LP lacks, and returns how many that is.
    pub fn add_columns(&mut self, columns: Vec<Arc<M::Column>>) -> usize {
        self.master.add_columns(self.problem, columns)
    }

    /// Runs a job of so many pieces and about so much work in shares, each on a thread of the node.
    pub fn in_shares<R: Send>(
        &mut self,
        pieces: usize,
        work: u64,
        job: impl Fn(Share, &mut M, &mut Plugins<'p, M>, &Budget) -> R + Sync,
    ) -> Vec<R> {
        let shares = self.threads.shares(pieces, work);

        if shares == 1 {
            return vec![job(Share::WHOLE, self.problem, self.plugins, self.budget)];
        }
        let others = self.threads.forks(shares - 1, self.problem, self.plugins);
        let own = [(&mut *self.problem, &mut *self.plugins)];
        let job = |share, (problem, plugins), budget: &Budget| job(share, problem, plugins, budget);
        self.budget.in_parallel(own.into_iter().chain(others), job)
    }

    pub fn counted(&self) -> Counts {
        let (lp_solves, lp_iterations) = (self.master.solves, self.master.iterations);
        let phases = self.timers.times();
        self.counts.followed_by(Counts { lp_solves, lp_iterations, phases, ..Counts::default() })
    }

    /// Runs a job in shares, each on a copy of the solved LP unless there is only one.
    pub fn on_copies<R: Send>(
        &mut self,
        pieces: usize,
        work: u64,
        job: impl Fn(&mut Relaxation<M>, Share) -> R + Sync,
    ) -> Vec<R> {
        if self.threads.shares(pieces, work) == 1 {
            return vec![job(self, Share::WHOLE)];
        }
        let (setup, lp) = (self.setup, self.master.snapshot());
        let done = self.in_shares(pieces, work, |share, problem, plugins, budget| {
            let mut copy = Relaxation::new(setup, problem, plugins, budget);
            copy.master.restore(copy.problem, &lp);
            // The caller's timer runs meanwhile.
            (job(&mut copy, share), Counts { phases: Default::default(), ..copy.counted() })
        });
        self.counts = done.iter().fold(self.counts, |sum, share| sum.followed_by(share.1));
        done.into_iter().map(|share| share.0).collect()
    }
}
