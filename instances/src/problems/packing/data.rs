//! The data of bin packing and its variants.

use std::collections::BTreeSet;
use std::fmt::Display;

use crate::{Decimal, Id, InvalidInstance, MAX_WEIGHT, Problem, Scale, getters, require};

/// The most items, each of which may have copies.
pub const MAX_ITEMS: usize = 1_000_000;
/// The most copies of all items together, and the latest due date.
pub const MAX_COPIES: i64 = 1_000_000_000;
/// The most pairs of items in conflict.
pub const MAX_CONFLICTS: usize = 10_000_000;
/// The limit on each cost, in cost units.
const MAX_COST: i64 = 1 << 30;

/// Something to pack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item<Number = i64> {
    /// Its name in the input.
    pub id: Id,
    /// The weight of one copy.
    pub weight: Number,
    /// The number of copies.
    pub count: i64,
}

/// What a bin spends when it holds any item of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetupClass<Number = i64> {
    /// The class's name in the input.
    pub id: Id,
    /// The capacity that the setup takes.
    pub weight: Number,
    /// Its cost.
    pub cost: Number,
}

/// What holds besides the capacity. Items are given by their positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variant<Number = i64> {
    /// Each bin costs 1.
    Classic,
    /// Each bin costs 1, and some items must lie in different bins.
    Conflicts {
        /// Disjoint lists of items. A bin holds at most one copy from each.
        groups: Vec<Vec<usize>>,
        /// Two different items each, which share no bin.
        pairs: Vec<[usize; 2]>,
    },
    /// A bin's cost is concave in the number of its copies.
    Concave {
        /// The costs for 1, 2, … copies. The last holds for any more.
        costs: Vec<Number>,
    },
    /// A bin spends capacity and cost on each class that it holds.
    Setups {
        /// The cost of a bin before its setups.
        bin_cost: Number,
        /// The classes.
        classes: Vec<SetupClass<Number>>,
        /// The class of each item.
        class_of: Vec<usize>,
    },
    /// One bin is processed in each period, from 1.
    DueDates {
        /// The cost of a bin.
        bin_cost: Number,
        /// The cost of each period of the greatest lateness, which may be negative.
        lateness_cost: Number,
        /// The due date of each item.
        due: Vec<i64>,
    },
}

/// Put all copies of all items into bins of one capacity, at the least cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinPacking {
    weight_scale: Scale,
    cost_scale: Scale,
    capacity: i64,
    items: Vec<Item>,
    variant: Variant,
}

impl BinPacking {
    /// Validates the data, and scales it to integers. An item may be too heavy for any bin.
    pub fn new(
        capacity: Decimal,
        items: Vec<Item<Decimal>>,
        variant: Variant<Decimal>,
    ) -> Result<Self, InvalidInstance> {
        let count = items.len();
        require!(count <= MAX_ITEMS, "{count} items: at most {MAX_ITEMS} are supported");
        require!(capacity > 0.into(), "the capacity {capacity} is not positive");
        let (mut names, mut copies) = (BTreeSet::new(), 0);
        for Item { id, count, .. } in &items {
            require!(names.insert(id), "item {id} is listed twice");
            require!(*count > 0, "item {id} has {count} copies");
            copies = count.saturating_add(copies);
        }
        require!(copies <= MAX_COPIES, "the items have more than {MAX_COPIES} copies in all");

        let (setup_weights, costs) = variant.numbers();
        let weights = items.iter().map(|item| item.weight).chain(setup_weights).chain([capacity]);
        let (weight_scale, cost_scale) = (Scale::fitting(weights), Scale::fitting(costs));
        let capacity = units(weight_scale, capacity, MAX_WEIGHT, "the capacity")?;
        let item = |Item { id, weight, count }| {
            let name = format_args!("the weight of item {id}");
            Ok(Item { weight: units(weight_scale, weight, MAX_WEIGHT, name)?, id, count })
        };
        let items: Vec<Item> = items.into_iter().map(item).collect::<Result<_, _>>()?;
        let variant = variant.scaled(&items, weight_scale, cost_scale)?;
        // A result could not state a cost with more digits.
        require!(
            variant.dearest(&items) < 10i128.pow(18),
            "a bin for each copy would cost 10^18 times the finest decimal unit, {}, or more",
            cost_scale.to_decimal(1)
        );
        Ok(Self { weight_scale, cost_scale, capacity, items, variant })
    }

    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        match self.variant {
            Variant::Classic => Problem::BinPacking,
            Variant::Conflicts { .. } => Problem::ConflictPacking,
            Variant::Concave { .. } => Problem::ConcavePacking,
            Variant::Setups { .. } => Problem::SetupPacking,
            Variant::DueDates { .. } => Problem::LatenessPacking,
        }
    }

    getters! {
        /// The scale of all weights.
        weight_scale: Scale,
        /// The scale of all costs.
        cost_scale: Scale,
        /// What a bin can take.
        capacity: i64,
        /// The items, as the input lists them.
        items: &[Item],
        /// The variant. Groups and pairs rise, each within itself and by their first items.
        variant: &Variant,
    }
}

/// The number in units of the scale, which must be from 0 to `most`.
fn units(
    scale: Scale,
    number: Decimal,
    most: i64,
    name: impl Display,
) -> Result<i64, InvalidInstance> {
    require!(number >= 0.into(), "{name}, {number}, is negative");
    scale.to_units(number).filter(|&units| units <= most).ok_or_else(|| {
        let (power, unit) = (most.ilog2(), scale.to_decimal(1));
        InvalidInstance(format!(
            "{name}, {number}, is above 2^{power} times the finest decimal unit, {unit}"
        ))
    })
}

impl Variant {
    /// At least the absolute cost of any solution.
    fn dearest(&self, items: &[Item]) -> i128 {
        let total = |each: &dyn Fn(usize) -> i64| -> i128 {
            (0..items.len()).map(|at| i128::from(items[at].count) * i128::from(each(at))).sum()
        };
        match self {
            Self::Classic | Self::Conflicts { .. } => total(&|_| 1),
            Self::Concave { costs } => total(&|_| costs[0]),
            Self::Setups { bin_cost, classes, class_of } => {
                total(&|item| bin_cost + classes[class_of[item]].cost)
            }
            Self::DueDates { bin_cost, lateness_cost, due } => {
                let early =
                    i128::from(*lateness_cost) * i128::from(*due.iter().min().unwrap_or(&0));
                total(&|_| bin_cost + lateness_cost).max(early)
            }
        }
    }
}

impl Variant<Decimal> {
    /// The weights and the costs.
    fn numbers(&self) -> (Vec<Decimal>, Vec<Decimal>) {
        match self {
            Self::Classic | Self::Conflicts { .. } => (Vec::new(), Vec::new()),
            Self::Concave { costs } => (Vec::new(), costs.clone()),
            Self::Setups { bin_cost, classes, .. } => (
                classes.iter().map(|class| class.weight).collect(),
                classes.iter().map(|class| class.cost).chain([*bin_cost]).collect(),
            ),
            Self::DueDates { bin_cost, lateness_cost, .. } => {
                (Vec::new(), vec![*bin_cost, *lateness_cost])
            }
        }
    }

    fn scaled(
        self,
        items: &[Item],
        weight_scale: Scale,
        cost_scale: Scale,
    ) -> Result<Variant, InvalidInstance> {
        let cost = |number, name: &str| units(cost_scale, number, MAX_COST, name);
        Ok(match self {
            Self::Classic => Variant::Classic,
            Self::Conflicts { groups, pairs } => conflicts(items, groups, pairs)?,
            Self::Concave { costs } => {
                Variant::Concave { costs: concave_table(&costs).map_err(|(_, invalid)| invalid)? }
            }
            Self::Setups { bin_cost, classes, class_of } => {
                require!(bin_cost > 0.into(), "the bin cost {bin_cost} is not positive");
                require!(classes.len() <= MAX_ITEMS, "there are over {MAX_ITEMS} classes");
                let is_class = |&class: &usize| class < classes.len();
                require!(
                    class_of.len() == items.len() && class_of.iter().all(is_class),
                    "each item needs one of the {} classes",
                    classes.len()
                );
                let mut names = BTreeSet::new();
                let setup = |SetupClass { id, weight, cost: own }: SetupClass<Decimal>| {
                    require!(names.insert(id.clone()), "class {id} is listed twice");
                    let name = format_args!("the setup weight of class {id}");
                    let weight = units(weight_scale, weight, MAX_WEIGHT, name)?;
                    let cost = cost(own, &format!("the setup cost of class {id}"))?;
                    Ok(SetupClass { id, weight, cost })
                };
                let classes = classes.into_iter().map(setup).collect::<Result<_, _>>()?;
                Variant::Setups { bin_cost: cost(bin_cost, "the bin cost")?, classes, class_of }
            }
            Self::DueDates { bin_cost, lateness_cost, due } => {
                require!(!items.is_empty(), "without an item there is no lateness");
                require!(due.len() == items.len(), "each item needs a due date");
                for (Item { id, .. }, due) in items.iter().zip(&due) {
                    require!(
                        (0..=MAX_COPIES).contains(due),
                        "the due date of item {id}, {due}, is not from 0 to {MAX_COPIES}"
                    );
                }
                let bin_cost = cost(bin_cost, "the bin cost")?;
                let lateness_cost = cost(lateness_cost, "the lateness cost")?;
                require!(bin_cost + lateness_cost > 0, "bins and lateness both cost nothing");
                Variant::DueDates { bin_cost, lateness_cost, due }
            }
        })
    }
}

/// Checks the conflicts, and puts them in their canonical order.
fn conflicts(
    items: &[Item],
    mut groups: Vec<Vec<usize>>,
    mut pairs: Vec<[usize; 2]>,
) -> Result<Variant, InvalidInstance> {
    let mut named = groups.iter().flatten().chain(pairs.iter().flatten());
    require!(named.all(|&item| item < items.len()), "a conflict names an item that does not exist");
    let mut grouped = vec![false; items.len()];
    for &item in groups.iter().flatten() {
        let id = &items[item].id;
        require!(!std::mem::replace(&mut grouped[item], true), "item {id} is in two groups");
    }
    for pair in &mut pairs {
        require!(pair[0] != pair[1], "item {} is in conflict with itself", items[pair[0]].id);
        pair.sort_unstable();
    }
    groups.retain(|group| !group.is_empty());
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    pairs.sort_unstable();
    pairs.dedup();
    require!(pairs.len() <= MAX_CONFLICTS, "at most {MAX_CONFLICTS} conflicts are supported");
    Ok(Variant::Conflicts { groups, pairs })
}

/// The costs on their coarsest scale, or the position of the first that is wrong, and why.
pub(crate) fn concave_table(costs: &[Decimal]) -> Result<Vec<i64>, (usize, InvalidInstance)> {
    if !(1..=MAX_ITEMS).contains(&costs.len()) {
        let cause = format!("the cost table needs 1 to {MAX_ITEMS} entries");
        return Err((0, InvalidInstance(cause)));
    }
    let scale = Scale::fitting(costs.iter().copied());
    let (mut last, mut last_step) = (0, i64::MAX);
    let mut entry = |count: usize, cost: Decimal| {
        let own = units(scale, cost, MAX_COST, format_args!("cost entry {count}"))?;
        let step = own - last;
        let [before, rise, last_rise] =
            [last, step, last_step].map(|units| scale.to_decimal(units));
        require!(count > 1 || own > 0, "cost entry 1, for a bin with one item, is not positive");
        require!(step >= 0, "cost entry {count}, {cost}, is below the one before, {before}");
        require!(
            step <= last_step,
            "cost entry {count}, {cost}, is not concave: it adds {rise}, the one before {last_rise}"
        );
        (last, last_step) = (own, step);
        Ok(own)
    };
    let placed = |(at, &cost)| entry(at + 1, cost).map_err(|invalid| (at, invalid));
    costs.iter().enumerate().map(placed).collect()
}

/// The costs of a bin and of lateness, which sum to 1, from the second.
pub(crate) fn lateness_costs(weight: Decimal) -> Result<[Decimal; 2], InvalidInstance> {
    require!(
        (0.into()..=1.into()).contains(&weight),
        "the lateness weight is {weight}: it must be from 0 to 1"
    );
    let rest = weight.checked_mul((-1).into()).and_then(|negated| negated.checked_add(1.into()));
    Ok([rest.expect("a number from 0 to 1 with no more digits"), weight])
}
