//! Threads within one node, for as long as the tree is too small to give each a node of its own.

use pickproof_pricing::{Budget, Share};

use super::model::Model;
use super::search::Search;

/// Copies of the model, made when they are first needed.
pub struct Crew<M> {
    pub threads: usize,
    forks: Vec<M>,
}

impl<M: Model> Crew<M> {
    pub fn new(threads: usize) -> Self {
        Self { threads, forks: Vec::new() }
    }

    /// Into how many shares to cut a job of so many pieces and about so much work.
    fn shares(&self, pieces: usize, work: u64) -> usize {
        if work < Share::LEAST_WORK { 1 } else { self.threads.min(pieces).max(1) }
    }

    /// Runs a job in shares, of which the first has the model itself.
    pub fn run<R: Send>(
        &mut self,
        model: &mut M,
        pieces: usize,
        work: u64,
        budget: &Budget,
        job: impl Fn(Share, &mut M, &Budget) -> R + Sync,
    ) -> Vec<R> {
        let shares = self.shares(pieces, work);
        if shares == 1 {
            return vec![job(Share::WHOLE, model, budget)];
        }
        while self.forks.len() + 1 < shares {
            self.forks.push(model.fork((self.threads + self.forks.len()) as u64));
        }
        budget.in_parallel([model].into_iter().chain(&mut self.forks).take(shares), job)
    }
}

impl<M: Model> Search<'_, '_, M> {
    /// Runs a job in shares, each on a copy of the solved LP unless there is only one.
    pub fn on_copies<R: Send>(
        &mut self,
        pieces: usize,
        work: u64,
        job: impl Fn(&mut Search<M>, Share) -> R + Sync,
    ) -> Vec<R> {
        if self.crew.shares(pieces, work) == 1 {
            return vec![job(self, Share::WHOLE)];
        }
        let (setup, lp) = (self.setup, self.master.snapshot());
        let done = self.crew.run(self.model, pieces, work, self.budget, |share, model, budget| {
            let mut copy = Search::new(setup, model, budget);
            copy.master.restore(copy.model, &lp);
            (job(&mut copy, share), copy.counted())
        });
        self.counts = done.iter().fold(self.counts, |sum, share| sum.followed_by(share.1));
        done.into_iter().map(|share| share.0).collect()
    }
}
