//! The statement of a pricing problem.

use pickproof_budget::Budget;

use super::{Duals, PackingData};

/// What branching and diving have decided.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Kinds of one copy each, which a bin holds both or neither of. If either has a setup, they
    /// must be of one section.
    pub together: Vec<[usize; 2]>,
    /// Kinds that share no bin.
    pub apart: Vec<[usize; 2]>,
    /// For each kind, the copies that are left. Empty if all are.
    pub left: Vec<i64>,
}

/// One pricing problem.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// What there is to pack.
    pub data: &'a PackingData,
    /// The master's duals.
    pub duals: &'a Duals,
    /// What the bins must obey.
    pub rules: &'a Rules,
    /// Bins are wanted whose reduced cost is below this.
    pub limit: i64,
    /// The run's budget.
    pub budget: &'a Budget<'a>,
}
