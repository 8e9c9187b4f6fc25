//! The multipliers and rules of one aisle, as what each class and each group adds to the reduced
//! cost of a filling.

use pickproof_instances::{Length, Policy};
use pickproof_proof::{Pricing, Total, product};

use super::{AislesModel, Coefficients};
use crate::problems::storage::{AisleCut, AisleExpression, AisleRule};

pub(super) struct ClassPrices {
    /// A bit for each group that needs the class.
    pub groups: usize,
    /// The counts that the rules allow.
    pub fewest: usize,
    pub most: usize,
    /// What each article adds if some of these groups do not cross, and if all of them do.
    pub front: i128,
    pub crossed: i128,
}

/// What a group adds, or `None` for a mode that is ruled out.
pub(super) struct GroupPrices {
    /// If it does not cross, for each total count `j` at the end of its turn.
    pub turn: Vec<Option<i128>>,
    pub cross: Option<i128>,
}

pub(super) fn of_classes(model: &AislesModel, pricing: &Pricing<AislesModel>) -> Vec<ClassPrices> {
    let here = pricing.block;
    let unpriced = model.classes.iter().map(|class| ClassPrices {
        groups: class.groups,
        fewest: 0,
        most: class.size,
        front: 0,
        crossed: 0,
    });
    let mut classes: Vec<_> = unpriced.collect();
    for &(row, y) in pricing.rows {
        let y = i128::from(y);
        match *row {
            Coefficients::Class(class) => {
                checked!(classes[class].front -= y);
                checked!(classes[class].crossed -= y);
            }
            Coefficients::Cut(AisleCut { class, front, crossed, .. }) => {
                checked!(classes[class].front += y * i128::from(front >> here & 1));
                checked!(classes[class].crossed += y * i128::from(crossed >> here & 1));
            }
            _ => {}
        }
    }
    for &(rule, value) in pricing.rules {
        match *rule {
            AisleRule::Holds { class, aisle, count } if aisle == here && value => {
                classes[class].fewest = classes[class].fewest.max(count);
            }
            AisleRule::Holds { class, aisle, count } if aisle == here => {
                classes[class].most = classes[class].most.min(checked!(count - 1));
            }
            _ => {}
        }
    }
    classes
}

pub(super) fn of_group(
    model: &AislesModel,
    pricing: &Pricing<AislesModel>,
    own: usize,
) -> GroupPrices {
    let here = pricing.block;
    let (mut entering, mut crossing, mut reaching) = (0, 0, Vec::new());
    for &(row, y) in pricing.rows {
        let y = i128::from(y);
        match *row {
            Coefficients::Enters { group, aisle } if (group, aisle) == (own, here) => {
                checked!(entering += y)
            }
            Coefficients::Crosses { group, aisle } if (group, aisle) == (own, here) => {
                checked!(crossing += y)
            }
            Coefficients::Expression(AisleExpression::Reaching { aisle, depth })
                if aisle == here =>
            {
                reaching.push((depth, y));
            }
            _ => {}
        }
    }
    let allows = |enters: bool, crosses: bool| {
        pricing.rules.iter().all(|&(rule, value)| match *rule {
            AisleRule::Enters { group, aisle } if (group, aisle) == (own, here) => enters == value,
            AisleRule::Crosses { group, aisle } if (group, aisle) == (own, here) => {
                crosses == value
            }
            AisleRule::Circles { group } if group == own => value || !crosses,
            _ => true,
        })
    };
    let (may_skip, may_return) = (allows(false, false), allows(true, false));
    let may_cross = allows(true, true) && model.policy != Policy::Return;

    let group = &model.groups[own];
    let returning = |reach: Length| {
        let won = reaching.iter().filter(|row| reach >= row.0).map(|row| row.1).total();
        let length = checked!(2 * group.weight * reach);
        checked!(product(pricing.scale, length) + entering - won)
    };
    // With `j = 0` there is no slot, and `None` is less than any depth.
    let slots = [None].into_iter().chain(model.slots[here].iter().copied().map(Some));
    let turn = slots.map(|slot| match slot.max(group.fixed[here]) {
        None => may_skip.then_some(0),
        Some(reach) => may_return.then(|| returning(reach)),
    });
    GroupPrices { turn: turn.collect(), cross: may_cross.then_some(checked!(entering + crossing)) }
}
