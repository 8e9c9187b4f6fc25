//! Threads within one node, for as long as the tree is too small to give each a node of its own.

use pickproof_budget::Share;

use crate::model::{MasterProblem, Plugins};

/// The clones with which a further thread works.
pub fn fork<'p, M: MasterProblem>(
    problem: &M,
    plugins: &Plugins<'p, M>,
    thread: usize,
) -> (M, Plugins<'p, M>) {
    let mut clone = problem.clone();
    clone.reseed(thread as u64);
    (clone, plugins.clone())
}

/// The threads of a node, whose clones are made when they are first needed.
pub struct NodeThreads<'p, M: MasterProblem> {
    pub count: usize,
    forks: Vec<(M, Plugins<'p, M>)>,
}

impl<'p, M: MasterProblem> NodeThreads<'p, M> {
    pub fn new(count: usize) -> Self {
        Self { count, forks: Vec::new() }
    }

    /// Into how many shares to cut a job of so many pieces and about so much work.
    pub fn shares(&self, pieces: usize, work: u64) -> usize {
        if work < Share::LEAST_WORK { 1 } else { self.count.min(pieces).max(1) }
    }

    /// The clones of so many further threads.
    pub fn forks<'s>(
        &'s mut self,
        count: usize,
        problem: &M,
        plugins: &Plugins<'p, M>,
    ) -> impl Iterator<Item = (&'s mut M, &'s mut Plugins<'p, M>)> + use<'s, 'p, M> {
        while self.forks.len() < count {
            self.forks.push(fork(problem, plugins, self.count + self.forks.len()));
        }
        self.forks.iter_mut().take(count).map(|(problem, plugins)| (problem, plugins))
    }
}
