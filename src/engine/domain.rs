//! The part of a model that a node covers.

use std::cell::Cell;
use std::rc::Rc;

use super::model::{Model, Range, Row, Shape, Split};

/// A row beyond the model's own: a cut, or the expression of a branch.
pub struct Derived<M: Model> {
    pub cut: M::Cut,
    pub row: Row,
    /// Its number in the certificate, once it is there.
    pub number: Cell<Option<u64>>,
}

impl<M: Model> Derived<M> {
    pub fn new(model: &M, cut: M::Cut) -> Rc<Self> {
        Rc::new(Self { row: model.cut_row(&cut), cut, number: Cell::new(None) })
    }
}

/// A row's lower and upper side.
pub type Sides = (Option<i64>, Option<i64>);

/// A branch: the quantity is at most `at` on side 0, and more on side 1.
pub struct Branch<M: Model> {
    pub split: Split<M::Rule, Rc<Derived<M>>>,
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
        Self { split, at }
    }
}

/// What branching and fixing have left of the model.
pub struct Domain<M: Model> {
    pub ranges: Vec<Range>,
    pub counts: Vec<Range>,
    pub rules: Vec<(M::Rule, bool)>,
    pub expressions: Vec<(Rc<Derived<M>>, Sides)>,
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

    pub fn child(&self, Branch { split, at }: &Branch<M>, side: usize) -> Self {
        let above = side == 1;
        let halve = |range: &mut Range| match above {
            true => range.0 = range.0.max(at + 1),
            false => range.1 = range.1.min(*at),
        };
        let mut child = self.clone();
        match split {
            Split::Variable(variable) => halve(&mut child.ranges[*variable]),
            Split::Count(block) => halve(&mut child.counts[*block]),
            Split::Rule(rule) => child.rules.push((rule.clone(), above)),
            Split::Expression(row) => {
                let sides = (above.then_some(at + 1), (!above).then_some(*at));
                child.expressions.push((Rc::clone(row), sides));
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
    pub taken: Vec<Rc<M::Column>>,
    pub forbidden: Vec<Rc<M::Column>>,
}

impl<M: Model> Fixings<M> {
    pub fn none() -> Self {
        Self { taken: Vec::new(), forbidden: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty() && self.forbidden.is_empty()
    }
}
