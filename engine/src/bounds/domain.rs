//! The part of a problem that a node covers.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use crate::model::{BranchingRule, Column, Constraint, MasterProblem, Program, Range, Row, Split};

/// The number of a row or a set in the certificate, once it is there. Only the one recorder
/// touches it.
#[derive(Default)]
pub struct ProofNumber(AtomicU64);

impl ProofNumber {
    pub(super) fn get(&self) -> Option<u64> {
        self.0.load(Ordering::Relaxed).checked_sub(1)
    }

    pub(super) fn set(&self, number: Option<u64>) {
        self.0.store(number.map_or(0, |number| number + 1), Ordering::Relaxed);
    }
}

/// A row beyond the problem's own: a cut, or the expression of a branch.
pub struct AddedRow<M: MasterProblem> {
    pub constraint: M::Constraint,
    pub row: Row,
    /// Its number in the certificate, once it is there.
    pub number: ProofNumber,
}

impl<M: MasterProblem> AddedRow<M> {
    pub fn new(problem: &M, constraint: M::Constraint) -> Arc<Self> {
        let row = constraint.row(problem);
        #[cfg(any(test, feature = "testing"))]
        let row = crate::faults::cut(row);
        Arc::new(Self { row, constraint, number: ProofNumber::default() })
    }
}

/// A row's lower and upper side.
pub type Sides = (Option<i64>, Option<i64>);

/// A branch: the quantity is at most `at` on side 0, and more on side 1.
pub struct Branch<M: MasterProblem> {
    pub split: Split<M::Rule, Arc<AddedRow<M>>>,
    pub at: i64,
}

impl<M: MasterProblem> Branch<M> {
    pub fn new(problem: &M, split: &Split<M::Rule, M::Constraint>, at: i64) -> Self {
        let split = match split {
            Split::Variable(variable) => Split::Variable(*variable),
            Split::Count(block) => Split::Count(*block),
            Split::Rule(rule) => Split::Rule(rule.clone()),
            Split::Expression(of) => Split::Expression(AddedRow::new(problem, of.clone())),
        };
        // Whatever value the LP gave it, a rule is 0 or 1, and no quantity is near the end of the integers.
        let at = if matches!(split, Split::Rule(_)) { 0 } else { at.clamp(-1 << 53, 1 << 53) };
        Self { split, at }
    }

    /// The part of a range that lies on one side.
    pub fn half(&self, (lower, upper): Range, side: usize) -> Range {
        if side == 1 { (lower.max(self.at + 1), upper) } else { (lower, upper.min(self.at)) }
    }
}

/// What branching and fixing have left of the problem.
#[derive(Clone)]
pub struct Domain<M: MasterProblem> {
    pub ranges: Vec<Range>,
    pub counts: Vec<Range>,
    pub rules: Vec<(M::Rule, bool)>,
    pub expressions: Vec<(Arc<AddedRow<M>>, Sides)>,
}

impl<M: MasterProblem> Domain<M> {
    pub fn whole(program: &Program) -> Self {
        let (ranges, counts) = (program.ranges.clone(), program.blocks.clone());
        Self { ranges, counts, rules: Vec::new(), expressions: Vec::new() }
    }

    pub fn child(&self, branch: &Branch<M>, side: usize) -> Self {
        let (Branch { split, at }, above) = (branch, side == 1);
        let halve = |range: &mut Range| *range = branch.half(*range, side);
        let mut child = self.clone();
        match split {
            Split::Variable(variable) => halve(&mut child.ranges[*variable]),
            Split::Count(block) => halve(&mut child.counts[*block]),
            Split::Rule(rule) => child.rules.push((rule.clone(), above)),
            Split::Expression(row) => {
                let sides = (above.then_some(at + 1), (!above).then_some(*at));
                child.expressions.push((Arc::clone(row), sides));
            }
        }
        child
    }

    pub fn admits(&self, problem: &M, column: &M::Column) -> bool {
        self.rules.iter().all(|(rule, holds)| rule.admits(problem, *holds, column))
    }
}

/// What a dive has decided about single columns. No bound is proven under any such decision.
#[derive(Clone)]
pub struct Fixings<M: MasterProblem> {
    /// The columns with a positive least value, and those values.
    pub taken: Vec<Arc<M::Column>>,
    pub least: FxHashMap<Arc<M::Column>, i64>,
    /// The columns that must not exceed their least value.
    pub forbidden: Vec<Arc<M::Column>>,
    /// What the columns taken add to each of the problem's rows. Empty if there are none.
    pub used: Vec<i64>,
}

impl<M: MasterProblem> Fixings<M> {
    pub fn none() -> Self {
        let (taken, least, forbidden, used) = Default::default();
        Self { taken, least, forbidden, used }
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty() && self.forbidden.is_empty()
    }

    /// Raises a column's least value.
    pub fn take(&mut self, problem: &M, program: &Program, column: &Arc<M::Column>, times: i64) {
        let before = self.least.insert(Arc::clone(column), times);
        self.taken.extend(before.is_none().then(|| Arc::clone(column)));
        let more = times - before.unwrap_or(0);
        self.used.resize(program.rows.len(), 0);
        column.entries(problem, |row, value| self.used[row] += more * value);
    }

    /// Whether a column may exceed its least value.
    pub fn admit(&self, problem: &M, column: &M::Column) -> bool {
        (self.used.is_empty() || column.fits(problem, &self.used))
            && !self.forbidden.iter().any(|forbidden| **forbidden == *column)
    }
}
