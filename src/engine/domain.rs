//! The part of a model that a node covers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::model::{Model, Range, Row, Shape, Split};
use super::recorder::Number;

/// A row beyond the model's own: a cut, or the expression of a branch.
pub struct Derived<M: Model> {
    pub cut: M::Cut,
    pub row: Row,
    /// Its number in the certificate, once it is there.
    pub number: Number,
}

impl<M: Model> Derived<M> {
    pub fn new(model: &M, cut: M::Cut) -> Arc<Self> {
        let row = model.cut_row(&cut);
        #[cfg(test)]
        let row = super::faults::cut(row);
        Arc::new(Self { row, cut, number: Number::default() })
    }
}

/// A row's lower and upper side.
pub type Sides = (Option<i64>, Option<i64>);

/// A branch: the quantity is at most `at` on side 0, and more on side 1.
pub struct Branch<M: Model> {
    pub split: Split<M::Rule, Arc<Derived<M>>>,
    pub at: i64,
}

impl<M: Model> Branch<M> {
    pub fn new(model: &M, split: &Split<M::Rule, M::Cut>, at: i64) -> Self {
        let split = match split {
            Split::Variable(variable) => Split::Variable(*variable),
            Split::Count(block) => Split::Count(*block),
            Split::Rule(rule) => Split::Rule(rule.clone()),
            Split::Expression(cut) => Split::Expression(Derived::new(model, cut.clone())),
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

/// What branching and fixing have left of the model.
pub struct Domain<M: Model> {
    pub ranges: Vec<Range>,
    pub counts: Vec<Range>,
    pub rules: Vec<(M::Rule, bool)>,
    pub expressions: Vec<(Arc<Derived<M>>, Sides)>,
}

impl<M: Model> Clone for Domain<M> {
    fn clone(&self) -> Self {
        Self {
            ranges: self.ranges.clone(),
            counts: self.counts.clone(),
            rules: self.rules.clone(),
            expressions: self.expressions.clone(),
        }
    }
}

impl<M: Model> Domain<M> {
    pub fn whole(shape: &Shape) -> Self {
        let (ranges, counts) = (shape.ranges.clone(), shape.blocks.clone());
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

    pub fn admits(&self, model: &M, column: &M::Column) -> bool {
        self.rules.iter().all(|(rule, holds)| model.admits(rule, *holds, column))
    }
}

/// What a dive has decided about single columns. No bound is proven under any such decision.
pub struct Fixings<M: Model> {
    /// The columns with a positive least value, and those values.
    pub taken: Vec<Arc<M::Column>>,
    pub least: FxHashMap<Arc<M::Column>, i64>,
    /// The columns that must not exceed their least value.
    pub forbidden: Vec<Arc<M::Column>>,
    /// What the columns taken add to each of the model's rows. Empty if there are none.
    pub used: Vec<i64>,
}

impl<M: Model> Clone for Fixings<M> {
    fn clone(&self) -> Self {
        Self {
            taken: self.taken.clone(),
            least: self.least.clone(),
            forbidden: self.forbidden.clone(),
            used: self.used.clone(),
        }
    }
}

impl<M: Model> Fixings<M> {
    pub fn none() -> Self {
        Self {
            taken: Vec::new(),
            least: FxHashMap::default(),
            forbidden: Vec::new(),
            used: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty() && self.forbidden.is_empty()
    }

    /// Raises a column's least value.
    pub fn take(&mut self, model: &M, shape: &Shape, column: &Arc<M::Column>, times: i64) {
        let before = self.least.insert(Arc::clone(column), times);
        self.taken.extend(before.is_none().then(|| Arc::clone(column)));
        let more = times - before.unwrap_or(0);
        self.used.resize(shape.rows.len(), 0);
        model.column_entries(column, |row, value| self.used[row] += more * value);
    }

    /// Whether a column may exceed its least value.
    pub fn admit(&self, model: &M, column: &M::Column) -> bool {
        (self.used.is_empty() || model.column_fits(&self.used, column))
            && !self.forbidden.iter().any(|forbidden| **forbidden == *column)
    }
}
