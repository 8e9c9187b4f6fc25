//! Dual bounds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Proof;
use super::tasks::{PendingColumnSet, PricingTask};
use super::tree::{Restriction, Sides};
use crate::format::DualBound;
use crate::{Interval, Model, no_overflow, product};

/// All that holds at a node, gathered from its path to the root.
pub(super) struct Scope<M: Model> {
    node: u64,
    pub variables: Vec<Interval>,
    counts: Vec<Interval>,
    rules: Vec<(M::Rule, bool)>,
    expression_rows: BTreeMap<u64, Sides>,
}

/// A dual bound, which holds if its task succeeds.
pub(super) struct Evaluated<M: Model> {
    /// What the terms of an offending solution can exceed those of the bound by, in total.
    pub slack: i128,
    /// The reduced costs of the variables.
    pub reduced_costs: Vec<i128>,
    pub task: PricingTask<M>,
}

impl<M: Model> Proof<'_, M> {
    /// The node's scope, or `None` if a range is empty, so that the node holds no solution.
    pub(super) fn scope(&self, node: u64) -> Option<Scope<M>> {
        let mut variables: Vec<_> = self.variables.iter().map(|variable| variable.range).collect();
        let mut counts = self.blocks.clone();
        let (mut rules, mut expression_rows) = (Vec::new(), BTreeMap::new());
        for restriction in self.tree.path(node).flat_map(|node| &node.restrictions) {
            match restriction {
                Restriction::Variable(variable, range) => variables[*variable].intersect(*range),
                Restriction::Count(block, range) => counts[*block].intersect(*range),
                Restriction::Rule(rule, value) => rules.push((rule.clone(), *value)),
                Restriction::Sides(row, sides) => _ = expression_rows.insert(*row, *sides),
            }
        }
        let empty = variables.iter().chain(&counts).any(|range| range.is_empty());
        (!empty).then_some(Scope { node, variables, counts, rules, expression_rows })
    }

    /// Computes the slack of a bound, and states its pricing problems.
    pub(super) fn evaluate(
        &self,
        scope: &Scope<M>,
        bound: &DualBound,
    ) -> Result<Evaluated<M>, String> {
        let DualBound { scale, ref multipliers, ref least, within } = *bound;
        require!(scale >= 0, "the scale {scale} is negative");
        require!(self.target.is_some() || scale == 0, "a claim of infeasibility needs the scale 0");
        require!(multipliers.is_sorted_by(|a, b| a.0 < b.0), "the multipliers' rows do not rise");
        let (given, blocks) = (least.len(), self.blocks.len());
        require!(given == blocks, "`least` has {given} numbers for {blocks} blocks");
        let within = within.map(|set| self.set(scope.node, set)).transpose()?;

        let mut slack = no_overflow(self.target.unwrap_or(0).checked_mul(scale.into()))?;
        let mut reduced_costs: Vec<_> =
            self.variables.iter().map(|variable| product(scale, variable.cost)).collect();
        let mut rows = vec![Vec::new(); blocks];
        for &(number, multiplier) in multipliers {
            let missing = || format!("row {number} does not exist at this node");
            let (terms, sides) = self.rows.get(&number).ok_or_else(missing)?;
            let sides = sides.or_else(|| scope.expression_rows.get(&number).copied());
            let (lower, upper) = sides.ok_or_else(missing)?;
            let (side, name) = match multiplier {
                0 => continue,
                1.. => (lower, "lower"),
                _ => (upper, "upper"),
            };
            let side = side.ok_or_else(|| {
                format!("row {number} has the multiplier {multiplier} but no {name} side")
            })?;
            subtract(&mut slack, product(multiplier, side))?;
            for &(variable, coefficient) in &terms.variables {
                subtract(&mut reduced_costs[variable], product(multiplier, coefficient))?;
            }
            for block in self.model.blocks_in(&terms.columns, 0..blocks) {
                rows[block].push((Arc::clone(terms), multiplier));
            }
        }
        for (range, &reduced) in scope.variables.iter().zip(&reduced_costs) {
            subtract(&mut slack, no_overflow(range.least_product(reduced))?)?;
        }
        for (range, &least) in scope.counts.iter().zip(least) {
            subtract(&mut slack, no_overflow(range.least_product(least.into()))?)?;
        }

        let (least, rules, within) = (least.clone(), scope.rules.clone(), within.cloned());
        Ok(Evaluated {
            slack,
            reduced_costs,
            task: PricingTask { scale, rows, least, rules, within, lists: None },
        })
    }

    /// A set speaks only of the solutions in its own node, so it serves only there and below.
    fn set(&self, node: u64, number: u64) -> Result<&PendingColumnSet<M::Column>, String> {
        let set = self.tree.path(node).find_map(|node| node.sets.get(&number));
        set.ok_or_else(|| format!("set {number} is not defined at this node or above it"))
    }
}

fn subtract(total: &mut i128, term: i128) -> Result<(), String> {
    *total = no_overflow(total.checked_sub(term))?;
    Ok(())
}
