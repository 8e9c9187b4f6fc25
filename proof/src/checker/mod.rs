//! The steps of a proof, for any model.
//!
//! Each step keeps the invariant that every offending solution lies in an open node.

mod bound;
mod columns;
mod tasks;
mod tree;

use std::collections::BTreeMap;
use std::io::BufRead;
use std::sync::Arc;

use bound::Evaluated;
use tasks::{PendingColumnSet, PricingTask, Submit, with_threads};
use tree::{Restriction, Sides, Tree};

use crate::format::{DualBound, Split, Step};
use crate::{Interval, Lines, Model, Rejection, Row, Terms, Variable, no_overflow};

/// The name of a step that cannot be read.
const PROOF: &str = "proof";

/// Checks that no solution of the model costs less than `lower_bound`, in cost units, or, for
/// `None`, that it has no solution.
///
/// `steps` holds the lines of a certificate from the third on. A rejection counts them from 1.
///
/// # Panics
///
/// If the model's grid is not positive, or one of its rows names a variable that it does not have.
pub fn check_proof<M: Model>(
    model: &M,
    lower_bound: Option<i64>,
    steps: impl BufRead,
) -> Result<(), Rejection> {
    check_steps(model, lower_bound, Lines::new(steps), 1)
}

/// Like [`check_proof`], for the remaining lines, with the pricing problems on several threads.
pub fn check_steps<M: Model>(
    model: &M,
    lower_bound: Option<i64>,
    mut lines: Lines,
    threads: usize,
) -> Result<(), Rejection> {
    let mut proof = Proof::new(model, lower_bound);
    with_threads(model, threads, |submit| {
        while proof.next_step(&mut lines, submit)? {}
        proof.require_closed(&lines)
    })
}

/// Checks one of several proofs. It ends with the step that closes its last node.
pub fn check_steps_until_closed<M: Model>(
    model: &M,
    lower_bound: Option<i64>,
    lines: &mut Lines,
    threads: usize,
) -> Result<(), Rejection> {
    let mut proof = Proof::new(model, lower_bound);
    with_threads(model, threads, |submit| {
        while !proof.tree.is_closed() && proof.next_step(lines, submit)? {}
        proof.require_closed(lines)
    })
}

/// A row, whose sides are missing if it is that of an expression.
type Numbered<M> = (Arc<Terms<<M as Model>::Coefficients>>, Option<Sides>);

struct Proof<'a, M: Model> {
    model: &'a M,
    /// The most that an offending solution costs; `None` if every solution is offending.
    target: Option<i128>,
    variables: Vec<Variable>,
    blocks: Vec<Interval>,
    /// All rows so far. Those of expressions have no sides here, but get one from a node.
    rows: BTreeMap<u64, Numbered<M>>,
    tree: Tree<M>,
    last_set: Option<u64>,
    /// The pricing problems on which the step in hand rests.
    task: Option<PricingTask<M>>,
}

impl<'a, M: Model> Proof<'a, M> {
    fn new(model: &'a M, lower_bound: Option<i64>) -> Self {
        let grid = i128::from(model.grid());
        assert!(grid > 0, "the grid of a model must be positive");
        let on_grid = |cost: i128| checked!(cost.div_euclid(grid) * grid);
        let rows =
            model.rows().into_iter().map(|row| (Arc::new(row.terms), Some((row.lower, row.upper))));
        Self {
            model,
            target: lower_bound.map(|bound| checked!(i128::from(bound) - 1)).map(on_grid),
            variables: model.variables(),
            blocks: model.blocks(),
            rows: (0..).zip(rows).collect(),
            tree: Tree::new(),
            last_set: None,
            task: None,
        }
    }

    /// Checks the next line. Returns whether there was one.
    fn next_step(&mut self, lines: &mut Lines, submit: &mut Submit<M>) -> Result<bool, Rejection> {
        let Some(step) = lines.next(PROOF)? else { return Ok(false) };
        let (name, outcome) = match step {
            Step::Cut { row, inequality } => {
                (format!("cut of row {row}"), self.cut(row, inequality))
            }
            Step::Branch { node, on, at, children } => {
                (format!("branch at node {node}"), self.branch(node, on, at, children))
            }
            Step::Enumerate { node, set, bound } => {
                (format!("enumerate set {set} at node {node}"), self.enumerate(node, set, &bound))
            }
            Step::Fix { node, ranges, bound } => {
                (format!("fix at node {node}"), self.fix(node, &ranges, &bound))
            }
            Step::Leaf { node, unfinished: _, bound } => {
                (format!("leaf at node {node}"), self.leaf(node, &bound))
            }
        };
        if let Some(task) = self.task.take() {
            submit(task, lines.reject(&name, String::new()))?;
        }
        outcome.map(|()| true).map_err(|cause| lines.reject(&name, cause))
    }

    fn require_closed(&self, lines: &Lines) -> Result<(), Rejection> {
        match self.tree.first_open() {
            Some(node) => Err(lines.reject("end of proof", format!("node {node} is still open"))),
            None => Ok(()),
        }
    }

    fn cut(&mut self, row: u64, cut: M::Cut) -> Result<(), String> {
        let Row { terms, lower, upper } = self.model.cut(cut)?;
        self.add_row(row, terms, Some((lower, upper)))
    }

    fn branch(
        &mut self,
        node: u64,
        on: Split<M::Rule, M::Expression>,
        at: i64,
        children: [u64; 2],
    ) -> Result<(), String> {
        let above = no_overflow(at.checked_add(1))?;
        let halves =
            [Interval { lower: i64::MIN, upper: at }, Interval { lower: above, upper: i64::MAX }];
        let restrictions = match on {
            Split::Variable(variable) => {
                self.require_integer(variable)?;
                halves.map(|half| Restriction::Variable(variable, half))
            }
            Split::Count(block) => {
                require!(block < self.blocks.len(), "there is no block {block}");
                halves.map(|half| Restriction::Count(block, half))
            }
            Split::Rule(rule) => {
                require!(at == 0, "a rule is split at 0, not at {at}");
                self.model.rule(&rule)?;
                [false, true].map(|value| Restriction::Rule(rule.clone(), value))
            }
            Split::Expression { row, of } => {
                self.add_row(row, self.model.expression(of)?, None)?;
                [(None, Some(at)), (Some(above), None)].map(|sides| Restriction::Sides(row, sides))
            }
        };
        self.tree.split(node, children, restrictions)
    }

    fn leaf(&mut self, node: u64, bound: &DualBound) -> Result<(), String> {
        self.tree.open(node)?;
        if let Some(scope) = self.scope(node) {
            let Evaluated { slack, task, .. } = self.evaluate(&scope, bound)?;
            self.task = Some(task);
            require!(slack < 0, "the bound is too weak: its slack {slack} is not negative");
        }
        self.tree.close(node);
        Ok(())
    }

    fn enumerate(&mut self, node: u64, set: u64, bound: &DualBound) -> Result<(), String> {
        require!(self.model.lists_columns(), "the checker cannot list the columns of this model");
        self.tree.open_or_ancestor(node)?;
        if let Some(last) = self.last_set.replace(set) {
            require!(set > last, "set {set} is not above set {last}");
        }
        // A node with an empty range needs no set, since no bound is read there or below.
        if let Some(scope) = self.scope(node) {
            let Evaluated { slack, mut task, .. } = self.evaluate(&scope, bound)?;
            let columns = PendingColumnSet::default();
            task.lists = Some((Arc::clone(&columns), slack));
            self.task = Some(task);
            self.tree.open_or_ancestor(node)?.sets.insert(set, columns);
        }
        Ok(())
    }

    fn fix(
        &mut self,
        node: u64,
        ranges: &[(usize, i64, i64)],
        bound: &DualBound,
    ) -> Result<(), String> {
        self.tree.open(node)?;
        ranges.iter().try_for_each(|&(variable, ..)| self.require_integer(variable))?;
        if let Some(scope) = self.scope(node) {
            let Evaluated { slack, reduced_costs, task } = self.evaluate(&scope, bound)?;
            self.task = Some(task);
            for &(variable, lower, upper) in ranges {
                let (old, reduced) = (scope.variables[variable], reduced_costs[variable]);
                // The bound counts the variable at the end `cheapest` of its range. With the right
                // sign, values beyond `value` exceed the bound by even more than `value` does.
                let exclude = |value: i128, cheapest: i64, sign: i128| {
                    let excess =
                        no_overflow(reduced.checked_mul(checked!(value - i128::from(cheapest))))?;
                    require!(
                        reduced.signum() == sign && excess > slack,
                        "the reduced cost {reduced} and the slack {slack} do not exclude the value \
                         {value} of variable {variable}"
                    );
                    Ok(())
                };
                if upper < old.upper {
                    exclude(checked!(i128::from(upper) + 1), old.lower, 1)?;
                }
                if lower > old.lower {
                    exclude(checked!(i128::from(lower) - 1), old.upper, -1)?;
                }
            }
        }
        let narrowed = ranges.iter().map(|&(variable, lower, upper)| {
            Restriction::Variable(variable, Interval { lower, upper })
        });
        self.tree.open(node)?.restrictions.extend(narrowed);
        Ok(())
    }

    fn add_row(
        &mut self,
        row: u64,
        terms: Terms<M::Coefficients>,
        sides: Option<Sides>,
    ) -> Result<(), String> {
        if let Some((&last, _)) = self.rows.last_key_value() {
            require!(row > last, "row {row} is not above row {last}");
        }
        self.rows.insert(row, (Arc::new(terms), sides));
        Ok(())
    }

    fn require_integer(&self, variable: usize) -> Result<(), String> {
        let integer = self.variables.get(variable).is_some_and(|variable| variable.integer);
        require!(integer, "there is no integer variable {variable}");
        Ok(())
    }
}
