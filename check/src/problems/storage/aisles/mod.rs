//! The model `aisles`: each aisle has one filling, and each group of orders has one outline.
//!
//! No reduced cost overflows 128 bits. The scale times a cost is below 2^121. A line holds fewer
//! than 2^26 multipliers and a coefficient is below 2^18, so the rows add less than 2^107.

mod data;
mod fillings;
mod outlines;
mod prices;

use data::{Class, Group};
use outlines::Outline;
use pickproof_instances::{Length, Policy};
use pickproof_proof::{
    BestColumn, Interval, Model, Pricing, Row, Terms, Variable, cast, require_rising,
};

use crate::problems::storage::{AisleCut, AisleExpression, AisleRule};

/// What a row counts in the fillings and the outlines.
#[derive(Clone, Copy)]
pub(crate) enum Coefficients {
    Class(usize),
    Enters { group: usize, aisle: usize },
    Crosses { group: usize, aisle: usize },
    Cut(AisleCut),
    Expression(AisleExpression),
}

pub(crate) struct AislesModel {
    policy: Policy,
    classes: Vec<Class>,
    groups: Vec<Group>,
    /// For each aisle, the rising depths of its slots.
    slots: Vec<Vec<Length>>,
    /// The outlines that the policy allows. They are the same for all groups.
    outlines: Vec<Outline>,
    /// The cost of the loose orders.
    constant: Length,
    grid: Length,
}

impl AislesModel {
    fn aisles(&self) -> usize {
        self.slots.len()
    }

    fn require_group(&self, group: usize) -> Result<(), String> {
        require_rising("group", [group], self.groups.len())
    }

    fn require_class(&self, class: usize) -> Result<&Class, String> {
        self.classes.get(class).ok_or_else(|| format!("there is no class {class}"))
    }

    fn require_aisle(&self, aisle: usize) -> Result<(), String> {
        require_rising("aisle", [aisle], self.aisles())
    }

    fn require_aisles(&self, set: u16) -> Result<(), String> {
        set.checked_ilog2().map_or(Ok(()), |last| self.require_aisle(last as usize))
    }
}

impl Model for AislesModel {
    type Cut = AisleCut;
    type Rule = AisleRule;
    type Expression = AisleExpression;
    type Column = BestColumn;
    type Coefficients = Coefficients;

    fn grid(&self) -> i64 {
        self.grid
    }

    fn variables(&self) -> Vec<Variable> {
        vec![Variable { cost: self.constant, range: Interval::ONE, integer: true }]
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval::ONE; checked!(self.aisles() + self.groups.len())]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        let mut rows = Vec::new();
        for (class, &Class { size, .. }) in self.classes.iter().enumerate() {
            rows.push(Terms::of_columns(Coefficients::Class(class)).at_least(cast(size)));
        }
        for group in 0..self.groups.len() {
            for aisle in 0..self.aisles() {
                rows.push(Terms::of_columns(Coefficients::Enters { group, aisle }).at_least(0));
                rows.push(Terms::of_columns(Coefficients::Crosses { group, aisle }).at_least(0));
            }
        }
        rows
    }

    /// The group has a pick wherever an article of the class lies. So if any of them counts, the
    /// outline's coefficient is the size of the class, and no more than that many count.
    fn cut(&self, cut: AisleCut) -> Result<Row<Coefficients>, String> {
        let AisleCut { group, class, front, crossed } = cut;
        self.require_group(group)?;
        let needed = self.require_class(class)?.groups >> group & 1 == 1;
        require!(needed, "group {group} does not need class {class}");
        self.require_aisles(front | crossed)?;
        Ok(Terms::of_columns(Coefficients::Cut(cut)).at_least(0))
    }

    fn expression(&self, of: AisleExpression) -> Result<Terms<Coefficients>, String> {
        match of {
            AisleExpression::Visitors { entered, crossed } => {
                self.require_aisles(entered | crossed)?
            }
            AisleExpression::Reaching { aisle, .. } => self.require_aisle(aisle)?,
        }
        Ok(Terms::of_columns(Coefficients::Expression(of)))
    }

    fn rule(&self, rule: &AisleRule) -> Result<(), String> {
        match *rule {
            AisleRule::Enters { group, aisle } | AisleRule::Crosses { group, aisle } => {
                self.require_group(group)?;
                self.require_aisle(aisle)
            }
            AisleRule::Circles { group } => self.require_group(group),
            AisleRule::Holds { class, aisle, count } => {
                let size = self.require_class(class)?.size;
                require!((1..=size).contains(&count), "the count {count} is not from 1 to {size}");
                self.require_aisle(aisle)
            }
        }
    }

    fn lists_columns(&self) -> bool {
        false
    }

    fn reduced_costs(
        &self,
        _: &Pricing<Self>,
    ) -> Result<impl FnMut(&BestColumn) -> Option<i128>, String> {
        Ok(|best: &BestColumn| Some(best.reduced_cost))
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        _: i128,
        mut visit: impl FnMut(BestColumn) -> Result<(), String>,
    ) -> Result<(), String> {
        let (name, least) = match pricing.block.checked_sub(self.aisles()) {
            None => (format!("filling of aisle {}", pricing.block), fillings::least(self, pricing)),
            Some(own) => (format!("outline of group {own}"), outlines::least(self, pricing, own)),
        };
        least.map_or(Ok(()), |reduced_cost| visit(BestColumn { name, reduced_cost }))
    }
}

#[cfg(test)]
mod tests;
