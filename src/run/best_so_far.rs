//! The best bound and the best solution of a run, whatever their source, and its checkpoints.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use super::certificate::{self, Costed, ProvenBound};
use crate::Instance;
use crate::output::OutputFile;

pub struct BestSoFar<'a> {
    pub instance: &'a Instance,
    proven: RefCell<Option<ProvenBound>>,
    best: RefCell<Option<Costed>>,
    /// The certificate's path, and the time between two checkpoints.
    checkpoints: Option<(&'a Path, Duration)>,
    written_at: Cell<Instant>,
    has_changed: Cell<bool>,
}

impl<'a> BestSoFar<'a> {
    pub fn new(instance: &'a Instance, checkpoints: Option<(&'a Path, Duration)>) -> Self {
        let (proven, best, has_changed) = Default::default();
        let written_at = Cell::new(Instant::now());
        Self { instance, proven, best, checkpoints, written_at, has_changed }
    }

    /// Keeps what is at least as good as all before. A later proof of the same bound is further on.
    pub fn note(&self, proven: Option<ProvenBound>, solution: Option<Costed>) {
        let (mut own, mut best) = (self.proven.borrow_mut(), self.best.borrow_mut());
        if let Some(proven) = proven.filter(|new| own.as_ref().is_none_or(|old| !old.is_above(new)))
        {
            *own = Some(proven);
        }
        if let Some(solution) =
            solution.filter(|new| best.as_ref().is_none_or(|old| new.0 <= old.0))
        {
            *best = Some(solution);
        }
        self.has_changed.set(true);
    }

    pub fn contents(&self) -> (Option<ProvenBound>, Option<Costed>) {
        (self.proven.borrow().clone(), self.best.borrow().clone())
    }

    pub fn lower(&self) -> Option<i64> {
        self.proven.borrow().as_ref()?.lower
    }

    pub fn upper(&self) -> Option<i64> {
        self.best.borrow().as_ref().map(|best| best.0)
    }

    pub fn has_checkpoints(&self) -> bool {
        self.checkpoints.is_some()
    }

    pub fn is_due(&self) -> bool {
        self.checkpoints.is_some_and(|(_, interval)| self.written_at.get().elapsed() >= interval)
    }

    /// Writes a checkpoint if one is due. A failure leaves the last one as it was.
    pub fn tick(&self) -> io::Result<()> {
        let (proven, best) = (self.proven.borrow(), self.best.borrow());
        let Some(((path, _), proven)) = self.checkpoints.zip(proven.as_ref()) else {
            return Ok(());
        };
        if !self.is_due() || !self.has_changed.take() {
            return Ok(());
        }
        let written = OutputFile::claim(path)
            .and_then(|file| certificate::write(path, file, self.instance, proven, best.as_ref()));
        self.written_at.set(Instant::now());
        written
    }
}
