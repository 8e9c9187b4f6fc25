//! The recursion that finds the least reduced cost of an aisle's fillings.
//!
//! A state is the set of groups that have had their turn, and the total count of the classes that
//! they need. What the other groups and classes add depends on nothing else.

use pickproof_proof::Pricing;

use super::AislesModel;
use super::prices::{self, ClassPrices};

/// The value of a state that no filling passes. Nothing is ever added to it.
const UNREACHED: i128 = i128::MAX;

/// The least reduced cost of the block's fillings, unless the rules leave none.
pub(super) fn least(model: &AislesModel, pricing: &Pricing<AislesModel>) -> Option<i128> {
    let classes = prices::of_classes(model, pricing);
    let groups: Vec<_> =
        (0..model.groups.len()).map(|group| prices::of_group(model, pricing, group)).collect();
    let width = checked!(model.slots[pricing.block].len() + 1);
    let mut states = vec![UNREACHED; checked!(width << groups.len())];
    states[0] = 0;

    let (mut least, mut values) = (UNREACHED, vec![UNREACHED; width]);
    for done in 0..1 << groups.len() {
        let waiting = (0..groups.len()).filter(|group| done >> group & 1 == 0);
        let open: Vec<_> = classes.iter().filter(|class| class.groups & done == 0).collect();

        // One more group has its turn, and chooses the classes that it is the first to need.
        for group in waiting.clone() {
            values.copy_from_slice(&states[checked!(done * width)..][..width]);
            for class in open.iter().filter(|class| class.groups >> group & 1 == 1) {
                add_class(&mut values, class, class.front);
            }
            let after = done | 1 << group;
            let next = &mut states[checked!(after * width)..][..width];
            for ((next, &value), &turn) in next.iter_mut().zip(&values).zip(&groups[group].turn) {
                if let Some(turn) = turn {
                    *next = plus(value, turn).min(*next);
                }
            }
        }

        // Or all waiting groups cross, and with them all that need an open class.
        let add = |sum, group: usize| Some(checked!(sum + groups[group].cross?));
        if let Some(crossing) = waiting.clone().try_fold(0, add) {
            values.copy_from_slice(&states[checked!(done * width)..][..width]);
            open.iter().for_each(|class| add_class(&mut values, class, class.crossed));
            least = values.iter().map(|&value| plus(value, crossing)).fold(least, i128::min);
        }
    }
    (least != UNREACHED).then_some(least)
}

/// Lets the least value of each total count include a class, at a price for each article.
fn add_class(values: &mut [i128], class: &ClassPrices, price: i128) {
    let first = checked!(price * class.fewest as i128);
    // A total passes its value only upwards, so going down each is read without the class.
    for total in (0..values.len()).rev() {
        let value = std::mem::replace(&mut values[total], UNREACHED);
        if value != UNREACHED {
            let mut value = checked!(value + first);
            for next in values[total..].iter_mut().take(checked!(class.most + 1)).skip(class.fewest)
            {
                *next = value.min(*next);
                checked!(value += price);
            }
        }
    }
}

fn plus(value: i128, term: i128) -> i128 {
    if value == UNREACHED { UNREACHED } else { checked!(value + term) }
}
