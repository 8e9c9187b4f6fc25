//! The least cost of a packing with setups, by the sets of classes that shared bins connect.

use pickproof_proof::{Total, cast};

use super::PackingModel;
use super::records::MAX_COMPONENT_CLASSES;

/// A class that has items.
struct Class {
    /// The weight of its copies, and the fewest bins in which it is active.
    total: u128,
    fewest: u128,
    setup_weight: u128,
    setup_cost: u128,
}

impl PackingModel<'_> {
    /// No sum here reaches 2^120.
    pub(super) fn least_cost_of_components(&self) -> Result<u128, String> {
        let all = self.classes.iter().zip(self.class_totals()).zip(self.fewest_setups());
        let classes = Vec::from_iter(all.filter_map(|((class, total), fewest)| {
            let (setup_weight, setup_cost) = (cast(class.weight), cast(class.cost));
            Some(Class { total: total?, fewest, setup_weight, setup_cost })
        }));
        require!(
            (1..=MAX_COMPONENT_CLASSES).contains(&classes.len()),
            "the cut needs 1 to {MAX_COMPONENT_CLASSES} classes with items"
        );
        // By a bit for each class: the least cost of a set, however it falls into components.
        let mut least = vec![0; checked!(1 << classes.len())];
        for set in 1..least.len() {
            let members = classes.iter().enumerate().filter(|(class, _)| set >> class & 1 == 1);
            least[set] =
                self.least_cost_if_connected(&Vec::from_iter(members.map(|(_, class)| class)));
            let mut part = checked!(set - 1) & set;
            while part != 0 {
                least[set] = least[set].min(checked!(least[part] + least[set ^ part]));
                part = checked!(part - 1) & set;
            }
        }
        Ok(least[checked!(least.len() - 1)])
    }

    /// A connected graph of `n` classes and `k` bins has at least `n + k - 1` edges, which are setups.
    fn least_cost_if_connected(&self, classes: &[&Class]) -> u128 {
        let sum = |term: fn(&Class) -> u128| classes.iter().map(|class| term(class)).total();
        let least =
            |term: fn(&Class) -> u128| classes.iter().map(|class| term(class)).min().unwrap_or(0);
        let (capacity, links) = (cast(self.capacity), checked!(classes.len() as u128 - 1));
        let (setups, lightest) = (sum(|class| class.fewest), least(|class| class.setup_weight));
        let load = sum(|class| checked!(class.total + class.fewest * class.setup_weight));

        let mut bins =
            classes.iter().map(|class| class.fewest).fold(load.div_ceil(capacity), u128::max);
        if lightest < capacity {
            let net_load = checked!(load + links * lightest - setups * lightest);
            bins = bins.max(net_load.div_ceil(checked!(capacity - lightest)));
        }
        let further = checked!(links + bins).saturating_sub(setups);
        let bin_cost: u128 = cast(self.costs.before_setups(1));
        let setup_costs = sum(|class| checked!(class.fewest * class.setup_cost));
        let (bins, further) = (bins.min(1 << 80), further.min(1 << 80));
        checked!(bin_cost * bins + setup_costs + further * least(|class| class.setup_cost))
    }
}
