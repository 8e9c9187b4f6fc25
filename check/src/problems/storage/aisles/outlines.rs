//! The outlines of a group: their list, their lengths and their pricing.

use pickproof_instances::{Length, Policy, Warehouse};
use pickproof_proof::{Pricing, Total, product};

use super::{AislesModel, Coefficients};
use crate::problems::storage::{AisleCut, AisleExpression, AisleRule};

/// A bit for each aisle that is returned from, and for each that is crossed.
#[derive(Clone, Copy)]
pub(super) struct Modes {
    pub returned: u16,
    pub crossed: u16,
}

impl Modes {
    fn entering(aisles: u16) -> Self {
        Self { returned: aisles, crossed: aisles }
    }

    fn crossing(aisles: u16) -> Self {
        Self { returned: 0, crossed: aisles }
    }

    /// Whether the two share a mode in some aisle.
    fn meets(self, other: Self) -> bool {
        self.returned & other.returned | self.crossed & other.crossed != 0
    }
}

pub(super) struct Outline {
    pub modes: Modes,
    /// The cost for one order: a bound on its tour without the returns.
    pub length: Length,
}

/// The outlines that the policy allows, where no location is nearer than `margin` to the back.
pub(super) fn list(warehouse: &Warehouse, policy: Policy, margin: Length) -> Vec<Outline> {
    let (xs, depot, depth) = (warehouse.aisles(), warehouse.depot(), warehouse.depth());
    let mut outlines = Vec::new();
    for entered in 1..checked!(1u16 << xs.len()) {
        let (left, right) = (entered.trailing_zeros() as usize, entered.ilog2() as usize);
        let across = checked!(2 * (depot.spur + xs[right].max(depot.x) - xs[left].min(depot.x)));
        for crossed in (0..=entered).filter(|crossed| crossed & !entered == 0) {
            let returned = entered ^ crossed;
            let (n, u) = (entered.count_ones(), Length::from(crossed.count_ones()));
            // Two traversals lead to the back and home. Each further crossed aisle is traversed, or
            // has a pick that is reached from the back.
            let circle = checked!(2 * depth + (u - 2) * depth.min(checked!(2 * margin)));
            let along = match policy {
                _ if n == 1 => (u == 0).then_some(0),
                Policy::Return => (u == 0).then_some(0),
                Policy::SShape => {
                    (returned == u16::from(n % 2 == 1) << right).then_some(checked!(u * depth))
                }
                Policy::Midpoint | Policy::LargestGap => {
                    (returned & (1 << left | 1 << right) == 0).then_some(circle)
                }
                Policy::Optimal | Policy::Combined if u == 0 => Some(0),
                Policy::Optimal | Policy::Combined => (u >= 2).then_some(circle),
                other => unreachable!("the checker has no outlines for the policy {other}"),
            };
            let modes = Modes { returned, crossed };
            outlines.extend(along.map(|along| Outline { modes, length: checked!(across + along) }));
        }
    }
    outlines
}

/// The least reduced cost of the group's outlines, unless the rules leave none.
pub(super) fn least(
    model: &AislesModel,
    pricing: &Pricing<AislesModel>,
    group: usize,
) -> Option<i128> {
    // Each row and each rule asks only whether the outline meets some modes.
    let prize = |&(row, y): &(&Coefficients, i64)| {
        let (modes, coefficient) = counted(model, *row, group)?;
        Some((modes, checked!(i128::from(y) * coefficient)))
    };
    let prizes: Vec<_> = pricing.rows.iter().filter_map(prize).collect();
    let demand = |&(rule, value): &(&AisleRule, bool)| Some((asked(*rule, group)?, value));
    let demands: Vec<_> = pricing.rules.iter().filter_map(demand).collect();

    let factor = product(pricing.scale, model.groups[group].weight);
    let obeys = |outline: &&Outline| {
        demands.iter().all(|&(modes, value)| outline.modes.meets(modes) == value)
    };
    let reduced_cost = |outline: &Outline| {
        let won = prizes.iter().filter(|prize| outline.modes.meets(prize.0));
        checked!(factor * i128::from(outline.length) - won.map(|prize| prize.1).total())
    };
    model.outlines.iter().filter(obeys).map(reduced_cost).min()
}

/// The modes that give an outline of group `own` a coefficient in the row, and that coefficient.
fn counted(model: &AislesModel, row: Coefficients, own: usize) -> Option<(Modes, i128)> {
    match row {
        Coefficients::Enters { group, aisle } if group == own => {
            Some((Modes::entering(1 << aisle), 1))
        }
        Coefficients::Crosses { group, aisle } if group == own => {
            Some((Modes::crossing(1 << aisle), 1))
        }
        Coefficients::Cut(AisleCut { group, class, front, crossed }) if group == own => {
            // The class counts in `front` if one of its groups does not cross, which may be another.
            let class = &model.classes[class];
            let crossed = if class.groups == 1 << own { crossed } else { crossed | front };
            Some((Modes { returned: front, crossed }, class.size as i128))
        }
        Coefficients::Expression(AisleExpression::Visitors { entered, crossed }) => {
            Some((Modes { returned: entered, crossed: entered | crossed }, 1))
        }
        _ => None,
    }
}

/// The modes that give the rule the value 1, if it concerns the outlines of group `own`.
fn asked(rule: AisleRule, own: usize) -> Option<Modes> {
    match rule {
        AisleRule::Enters { group, aisle } if group == own => Some(Modes::entering(1 << aisle)),
        AisleRule::Crosses { group, aisle } if group == own => Some(Modes::crossing(1 << aisle)),
        AisleRule::Circles { group } if group == own => Some(Modes::crossing(u16::MAX)),
        _ => None,
    }
}
