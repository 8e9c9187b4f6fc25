//! The pricing problems of a step. Nothing else in a proof depends on their answers, except later
//! pricing within an enumerated set. So other threads can solve them while the proof is read on.

use std::sync::mpsc::sync_channel;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{Builder, scope};

use super::columns::{ColumnSet, MAX_SET_BYTES, MemoryQuota, price};
use crate::{Model, Pricing, Rejection, Terms, no_overflow};

/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// An enumerated set, once it is listed. `None` if its step was rejected.
pub(super) type PendingColumnSet<Column> = Arc<OnceLock<Option<ColumnSet<Column>>>>;

/// A row with its multiplier.
pub(super) type Weighted<M> = (Arc<Terms<<M as Model>::Coefficients>>, i64);

pub(super) struct PricingTask<M: Model> {
    pub scale: i64,
    /// For each block, its rows and its least reduced cost.
    pub rows: Vec<Vec<Weighted<M>>>,
    pub least: Vec<i64>,
    pub rules: Vec<(M::Rule, bool)>,
    pub within: Option<PendingColumnSet<M::Column>>,
    /// A set to list, and by how much its columns may exceed the least.
    pub lists: Option<(PendingColumnSet<M::Column>, i128)>,
}

impl<M: Model> PricingTask<M> {
    fn run(self, model: &M, quota: &MemoryQuota) -> Result<(), String> {
        let within =
            self.within.as_ref().map(|set| set.wait().as_ref().ok_or("its set was rejected"));
        let within = within.transpose()?;
        let rules = Vec::from_iter(self.rules.iter().map(|(rule, holds)| (rule, *holds)));
        // The slack rests on `least`, so pricing is due even where a negative slack keeps nothing.
        let margin = self.lists.as_ref().map_or(-1, |(_, slack)| (*slack).max(-1));
        let mut columns = Vec::new();
        for (block, (&least, rows)) in self.least.iter().zip(&self.rows).enumerate() {
            let rows = Vec::from_iter(
                rows.iter().map(|(terms, multiplier)| (&terms.columns, *multiplier)),
            );
            let pricing = Pricing { block, scale: self.scale, rows: &rows, rules: &rules };
            let limit = no_overflow(margin.checked_add(least.into()))?;
            let within = within.map(|set| &set[block]);
            columns.push(price(model, &pricing, within, least.into(), limit, quota)?);
        }
        if let Some((set, _)) = &self.lists {
            set.get_or_init(|| Some(columns));
        }
        Ok(())
    }
}

/// However a task ends, none that waits for its set may wait for ever.
impl<M: Model> Drop for PricingTask<M> {
    fn drop(&mut self) {
        self.lists.iter().for_each(|(set, _)| _ = set.set(None));
    }
}

/// Takes a task, and what to report if it fails, but for the cause. Fails if some task has.
pub(super) type Submit<'a, M> = dyn FnMut(PricingTask<M>, Rejection) -> Result<(), Rejection> + 'a;

/// Runs `read` and all the tasks that it submits. The result is the rejection of the earliest line,
/// and so does not depend on the threads.
pub(super) fn with_threads<M: Model>(
    model: &M,
    threads: usize,
    read: impl FnOnce(&mut Submit<M>) -> Result<(), Rejection>,
) -> Result<(), Rejection> {
    let quota = MemoryQuota::new(MAX_SET_BYTES.into());
    let earliest = Mutex::new(None::<Rejection>);
    let earliest = || earliest.lock().unwrap_or_else(PoisonError::into_inner);
    let is_first =
        |known: &Option<Rejection>, line| known.as_ref().is_none_or(|known| line < known.line);
    let run = |(task, step): (PricingTask<M>, Rejection)| {
        if !is_first(&earliest(), step.line) {
            return;
        }
        if let (Err(cause), mut known) = (task.run(model, &quota), earliest())
            && is_first(&known, step.line)
        {
            *known = Some(Rejection { cause, ..step });
        }
    };
    let outcome = scope(|scope| {
        // Tasks start in order, so the one that lists a set is under way before any waits for it.
        let (sender, receiver) = sync_channel(checked!(4 * threads));
        let others = if threads > 1 { threads } else { 0 };
        for receiver in std::iter::repeat_n(Arc::new(Mutex::new(receiver)), others) {
            let next = move || receiver.lock().ok()?.recv().ok();
            let _ = Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || std::iter::from_fn(next).for_each(run));
        }
        read(&mut |task, step| {
            // Without any other thread, the task comes back.
            sender.send((task, step)).unwrap_or_else(|unsent| run(unsent.0));
            earliest().clone().map_or(Ok(()), Err)
        })
    });
    // No task comes from a later line than that at which the reading ended.
    earliest().take().map_or(outcome, Err)
}
