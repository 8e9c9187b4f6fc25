//! What to branch on: first which groups cross at all, and then the aisles of groups and classes.

use pickproof_check::problems::storage::{AisleExpression, AisleRule};
use pickproof_engine::{Candidate, Point, Split};

use super::floor::Mode;
use super::{Aisles, Column, Inequality};
use crate::problems::storage::in_turns;

/// Whether the value of a rule allows this mode to `own`, which is a group and an aisle.
pub fn allows(rule: AisleRule, holds: bool, own: (usize, usize), mode: Mode) -> bool {
    match rule {
        AisleRule::Enters { group, aisle } if (group, aisle) == own => {
            (mode != Mode::Skips) == holds
        }
        AisleRule::Crosses { group, aisle } if (group, aisle) == own => {
            (mode == Mode::Crosses) == holds
        }
        AisleRule::Circles { group } if group == own.0 => holds || mode != Mode::Crosses,
        _ => true,
    }
}

impl Aisles<'_> {
    /// The value of a rule's quantity in any solution with this column, if that settles it.
    pub(super) fn rule_value(&self, rule: AisleRule, column: &Column) -> Option<bool> {
        let mode = |group: usize, aisle: usize| match column.block {
            block if block == aisle => Some(column.modes.get(group)),
            block => (block == self.aisles() + group).then(|| column.modes.get(aisle)),
        };
        match rule {
            AisleRule::Enters { group, aisle } => Some(mode(group, aisle)? != Mode::Skips),
            AisleRule::Crosses { group, aisle } => Some(mode(group, aisle)? == Mode::Crosses),
            AisleRule::Circles { group } if column.block < self.aisles() => {
                (column.modes.get(group) == Mode::Crosses).then_some(true)
            }
            AisleRule::Circles { group } => {
                (column.block == self.aisles() + group).then_some(column.modes.crossed != 0)
            }
            AisleRule::Holds { class, aisle, count } => {
                (column.block == aisle).then(|| column.count(class) >= count)
            }
        }
    }

    pub(super) fn expression_value(&self, expression: AisleExpression, column: &Column) -> i64 {
        match expression {
            AisleExpression::Visitors { entered, crossed } => {
                let visits = column.modes.entered & entered | column.modes.crossed & crossed != 0;
                i64::from(visits && column.block >= self.aisles())
            }
            AisleExpression::Reaching { aisle, depth } => {
                let reaching = column.reaches.iter().filter(|&&reach| reach >= depth);
                if column.block == aisle { reaching.count() as i64 } else { 0 }
            }
        }
    }

    pub(super) fn branching_candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let by_rule = |block: usize, rule: AisleRule| {
            let holding = point.columns.iter().filter(|(column, _)| {
                column.block == block && self.rule_value(rule, column) == Some(true)
            });
            Candidate::fractional(Split::Rule(rule), holding.map(|(_, value)| value).sum())
        };
        let by_expression = |of: AisleExpression| {
            let columns = point.columns.iter();
            let values = columns.map(|(column, x)| x * self.expression_value(of, column) as f64);
            Candidate::fractional(Split::Expression(Inequality::Expression(of)), values.sum())
        };

        let circling: Vec<_> = (0..self.groups())
            .filter_map(|group| by_rule(self.aisles() + group, AisleRule::Circles { group }))
            .collect();
        let all = (1u16 << self.aisles()) - 1;
        if !circling.is_empty() {
            return in_turns([circling], |_| 1.0);
        }

        let [mut modes, mut shared, mut private, mut visitors, mut reaching] = Default::default();
        for (aisle, floor) in self.floor.aisles.iter().enumerate() {
            let rules = (0..self.groups()).flat_map(|group| {
                [AisleRule::Enters { group, aisle }, AisleRule::Crosses { group, aisle }]
            });
            Vec::extend(&mut modes, rules.filter_map(|rule| by_rule(aisle, rule)));
            for (class, articles) in self.merged.classes.iter().enumerate() {
                let rules =
                    (1..=articles.len()).map(|count| AisleRule::Holds { class, aisle, count });
                let list =
                    if self.users[class].is_power_of_two() { &mut private } else { &mut shared };
                Vec::extend(list, rules.filter_map(|rule| by_rule(aisle, rule)));
            }
            // Where orders are much alike, a branch on one of them only makes others take its part.
            let sets = [1 << aisle, all >> aisle << aisle]
                .map(|entered| AisleExpression::Visitors { entered, crossed: 0 });
            Vec::extend(&mut visitors, sets.into_iter().filter_map(by_expression));
            let runs = floor.slots.chunk_by(|a, b| a.depth == b.depth);
            let depths = runs.map(|run| AisleExpression::Reaching { aisle, depth: run[0].depth });
            Vec::extend(&mut reaching, depths.filter_map(by_expression));
        }
        if modes.is_empty() && shared.is_empty() {
            return in_turns([private], |_| 1.0);
        }
        in_turns([modes, shared, visitors, reaching], |_| 1.0)
    }
}
