//! The sweep over the stages, with the partial bins that may still come within the limit.

use super::label::{Label, remove_dominated};
use super::plan::{CompletionBound, Plan};
use super::{Effort, Goal};
use crate::problems::packing::Column;

/// The most partial bins at once.
const MAX_PARTIAL_BINS: usize = 1 << 23;
/// The size of a batch where bins are not compared, or memory is short.
const SMALL_BATCH: usize = 1 << 10;

/// Partial bins that are swept together.
struct Batch {
    position: usize,
    bins: Vec<Label>,
    /// Whether it also has the empty bin, which is neither bounded nor compared.
    has_empty: bool,
}

pub(super) struct Sweep<'a, B> {
    plan: &'a Plan<'a>,
    bound: &'a B,
    goal: Goal,
    effort: Effort,
    /// For each mark, some position from which it bars a bin.
    bars: Vec<usize>,
    /// The batches that wait, and the number of their bins.
    waiting: Vec<Batch>,
    waiting_bins: usize,
    steps_left: usize,
}

impl<'a, B: CompletionBound> Sweep<'a, B> {
    pub fn new(plan: &'a Plan<'a>, bound: &'a B, goal: Goal, effort: Effort) -> Self {
        let bars = vec![usize::MAX; plan.expiry.len()];
        let waiting = vec![Batch { position: 0, bins: Vec::new(), has_empty: true }];
        Self { plan, bound, goal, effort, bars, waiting, waiting_bins: 0, steps_left: 0 }
    }

    /// Visits bins within the limit. Returns whether it met its goal within the `steps`.
    pub fn run(
        mut self,
        steps: usize,
        mut visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<bool, String> {
        self.steps_left = steps;
        while let Some(batch) = self.waiting.pop() {
            checked!(self.waiting_bins -= batch.bins.len());
            self.finish(batch, &mut visit)?;
        }
        Ok(self.steps_left > 0)
    }

    /// Takes a batch to the end, but for the parts that it leaves waiting.
    fn finish(
        &mut self,
        Batch { position: start, mut bins, has_empty }: Batch,
        visit: &mut impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        let plan = self.plan;
        let (mut children, mut fewest) = (Vec::new(), bins.len());
        for (position, stage) in plan.stages.iter().enumerate().skip(start) {
            bins.retain(|bin| {
                self.bound.reaches(plan.state(position, bin.class), bin.room, bin.missing)
            });
            self.steps_left = self.steps_left.saturating_sub(bins.len());
            if self.steps_left == 0 || (bins.is_empty() && !has_empty) {
                break;
            }
            // Bins are compared only when they have grown by half, which spreads the cost.
            fewest = fewest.min(bins.len());
            if self.goal == Goal::Any && checked!(2 * bins.len()) > checked!(3 * fewest) {
                remove_dominated(&mut bins, plan, position);
                fewest = bins.len();
            }
            while bins.len() > self.batch_size() {
                let bins = bins.split_off(bins.len() / 2);
                checked!(self.waiting_bins += bins.len());
                self.waiting.push(Batch { position, bins, has_empty: false });
            }

            stage.barred_by.iter().for_each(|&mark| self.bars[mark] = position);
            let empty = has_empty.then(|| Label::empty(plan, position));
            for bin in bins.iter().chain(&empty) {
                self.extend(bin, position, &mut children, visit)?;
            }
            bins.append(&mut children);
        }
        Ok(())
    }

    fn batch_size(&self) -> usize {
        let is_large = self.goal == Goal::Any && self.waiting_bins < MAX_PARTIAL_BINS / 8;
        if is_large { self.effort.batch } else { self.effort.batch.min(SMALL_BATCH) }
    }

    /// Adds each promising number of copies of a stage to a bin.
    fn extend(
        &mut self,
        bin: &Label,
        position: usize,
        children: &mut Vec<Label>,
        visit: &mut impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        let (plan, bound) = (self.plan, self.bound);
        let stage = &plan.stages[position];
        let (bundle, after) = (&stage.bundle, plan.after(stage));
        let promises = |state, room, missing| missing <= 0 || bound.reaches(state, room, missing);

        // The room after the first copy, and at most what is then missing.
        let (weight, gain) = stage.first_copy(bin.class == stage.class);
        let (room, missing) = (checked!(bin.room - weight), checked!(bin.missing - gain));
        if room < 0 {
            return Ok(());
        }
        let more = match checked!(bundle.most - 1) {
            0 => 0,
            more => room.checked_div(bundle.weight).map_or(more, |fitting| fitting.min(more)),
        };
        let next = if more == 0 { after } else { plan.state(position, stage.class) };
        if !promises(next, room, missing) || bin.has_any(|mark| self.bars[mark] == position) {
            return Ok(());
        }

        // The most profitable number comes first. So once one fails even without taking any
        // room, all the rest do.
        for index in 0..=more {
            self.steps_left = self.steps_left.saturating_sub(1);
            let further = if bundle.profit > 0 { checked!(more - index) } else { index };
            let missing = checked!(missing - bundle.profit * i128::from(further));
            if self.steps_left == 0 {
                break;
            }
            if more > 0 && !promises(after, checked!(room - bundle.weight * further), missing) {
                if promises(after, room, missing) {
                    continue;
                }
                break;
            }
            let Some(child) = bin.with(plan, position, checked!(1 + further)) else { continue };
            if child.missing <= 0 {
                visit(child.column(plan))?;
            }
            if bound.reaches(after, child.room, child.missing) {
                let held = checked!(self.waiting_bins + children.len());
                require!(held < MAX_PARTIAL_BINS, "the search has over {MAX_PARTIAL_BINS} bins");
                children.push(child);
            }
        }
        Ok(())
    }
}
