//! Instances of the bin packing problems.

use std::ops::Range;

use super::data::{BinPacking, Item, MAX_COPIES, MAX_ITEMS, Variant, lateness_costs};
use crate::{
    Decimal, Family, Id, InvalidInstance, Random, named_choices, recipe, require, require_count,
};

/// Keeps every draw within a word of 32 bits.
const MAX_CAPACITY: usize = 1_000_000_000;

recipe! {
    /// Items with whole weights drawn uniformly from a range within the capacity. The defaults are
    /// those of Falkenauer's smallest uniform class.
    pub struct UniformItems {
        /// The number of items.
        #[arg(long = "items")]
        pub count: usize as N = 120,
        /// What a bin can take.
        pub capacity: usize as N = 150,
        /// The least weight.
        pub min_weight: usize as N = 20,
        /// The greatest weight.
        pub max_weight: usize as N = 100,
    }
}

impl UniformItems {
    /// The weights, unless there are more than `most`.
    fn draw(self, most: usize, random: &mut Random) -> Result<Vec<usize>, InvalidInstance> {
        let Self { count, capacity, min_weight, max_weight } = self;
        require_count(count, "items", most)?;
        require_capacity(capacity, 1)?;
        require!(
            1 <= min_weight && min_weight <= max_weight && max_weight <= capacity,
            "the weights are {min_weight} to {max_weight}: they must be a range within 1 to the \
             capacity, {capacity}"
        );
        Ok((0..count).map(|_| random.within(min_weight..max_weight + 1)).collect())
    }
}

recipe! {
    /// Uniform weights, with or without demands.
    pub struct ClassicPacking {
        /// The items and the capacity.
        #[command(flatten)]
        pub items: UniformItems,
        /// Give each item from 1 to N copies.
        pub max_demand: Option<usize> as N,
    }
}

impl ClassicPacking {
    /// The instance as `bpplib` text, or as `cutting-stock` text if it has demands.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { items, max_demand } = *self;
        let mut random = Random::new(seed);
        let weights = items.draw(MAX_ITEMS, &mut random)?;
        let lines = match max_demand {
            None => one_a_line(&weights),
            Some(most) => {
                require_count(most, "copies of an item", MAX_COPIES as usize / items.count)?;
                let line = |weight| format!("{weight} {}\n", random.within(1..most + 1));
                weights.iter().map(line).collect()
            }
        };
        Ok(format!("{}\n{}\n{lines}", items.count, items.capacity))
    }
}

recipe! {
    /// After Falkenauer (1996): triplets of items that fill a bin of 1,000 exactly, in random
    /// order.
    pub struct Triplets {
        /// The number of bins, which is the optimum.
        pub bins: usize as N = 20,
    }
}

impl Triplets {
    const CAPACITY: usize = 1000;

    /// The instance as `bpplib` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        require_count(self.bins, "bins", MAX_ITEMS / 3)?;
        let mut random = Random::new(seed);
        let triplet = |_| {
            let first = random.within(380..491);
            let room = Self::CAPACITY - first;
            let second = random.within(250..room / 2 + 1);
            [first, second, room - second]
        };
        let mut weights: Vec<_> = (0..self.bins).flat_map(triplet).collect();
        random.shuffle(&mut weights);
        Ok(format!("{}\n{}\n{}", weights.len(), Self::CAPACITY, one_a_line(&weights)))
    }
}

/// A complete graph on so many items stays within [`crate::MAX_CONFLICTS`].
const MAX_GRAPH_ITEMS: usize = 4000;
/// A number from 0 to 1 is held as a whole number of these parts.
const PARTS: usize = 1_000_000_000;

named_choices! {
    /// How the edges of a conflict graph of density d are drawn.
    EdgeRule {
        /// After Gendreau, Laporte and Semet: each item draws a number from 0 to 1, and two are in
        /// conflict if their mean is below d. The expected share of such pairs is 2d² up to
        /// d = 0.5, and 1 - 2(1 - d)² above.
        Threshold = "threshold",
        /// Each pair is in conflict with probability d, whatever the others are.
        Random = "random",
    }
}

recipe! {
    /// Uniform weights and a random conflict graph.
    pub struct ConflictGraph {
        /// The items and the capacity.
        #[command(flatten)]
        pub items: UniformItems,
        /// How the edges are drawn.
        #[arg(long, value_parser = crate::one_of::<EdgeRule>(EdgeRule::NAMES))]
        pub rule: EdgeRule = EdgeRule::Threshold,
        /// The rule's parameter, from 0 to 1.
        pub density: Decimal as X = Decimal::literal("0.3"),
    }
}

impl ConflictGraph {
    /// The instance as `conflicts` text, with each edge at its smaller id.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { items, rule, density } = *self;
        let parts = density.checked_mul(decimal(PARTS)).and_then(Decimal::to_integer).unwrap_or(-1);
        require!(
            (0..=PARTS as i64).contains(&parts),
            "the density is {density}: it must be from 0 to 1, with at most 9 decimals"
        );
        let parts = parts as usize;
        let mut random = Random::new(seed);
        let weights = items.draw(MAX_GRAPH_ITEMS, &mut random)?;
        let levels = Vec::from_iter(weights.iter().map(|_| random.within(0..PARTS)));

        let mut text = format!("{} {}\n", items.count, items.capacity);
        for (item, weight) in weights.iter().enumerate() {
            let is_in_conflict = |&other: &usize| match rule {
                EdgeRule::Threshold => levels[item] + levels[other] < 2 * parts,
                EdgeRule::Random => random.within(0..PARTS) < parts,
            };
            let others = (item + 1..items.count).filter(is_in_conflict);
            let others: String = others.map(|other| format!(" {}", other + 1)).collect();
            text += &format!("{} {weight}{others}\n", item + 1);
        }
        Ok(text)
    }
}

recipe! {
    /// Uniform weights, and for each item a uniformly drawn group, of which a bin holds one item.
    pub struct ConflictGroups {
        /// The items and the capacity.
        #[command(flatten)]
        pub items: UniformItems,
        /// The number of groups.
        pub groups: usize as N = 4,
    }
}

impl ConflictGroups {
    /// The instance as `json` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { items, groups: count } = *self;
        let mut random = Random::new(seed);
        let weights = items.draw(MAX_ITEMS, &mut random)?;
        require_count(count, "groups", MAX_ITEMS)?;
        let mut groups = vec![Vec::new(); count];
        (0..items.count).for_each(|item| groups[random.within(0..count)].push(item));
        let variant = Variant::Conflicts { groups, pairs: Vec::new() };
        json_text(decimal(items.capacity), single_items(&weights), variant)
    }
}

named_choices! {
    /// What a bin with k items costs, until the cost stops rising.
    CostCurve {
        /// k, which gives the family min(k, q) of Epstein and Levin.
        Linear = "linear",
        /// The square root of k. Each rise is rounded to hundredths, since rounding the costs
        /// themselves would not keep them concave.
        SquareRoot = "square-root",
    }
}

impl CostCurve {
    /// What the k-th item adds, in hundredths.
    fn rise(self, k: usize) -> i64 {
        match self {
            Self::Linear => 100,
            // IEEE 754 fixes the result of each of these operations.
            Self::SquareRoot => {
                (100.0 / ((k as f64).sqrt() + (k as f64 - 1.0).sqrt())).round() as i64
            }
        }
    }
}

recipe! {
    /// Uniform weights, and a bin cost that is concave in the number of items.
    pub struct ConcaveCosts {
        /// The items and the capacity.
        #[command(flatten)]
        pub items: UniformItems,
        /// How the cost grows.
        #[arg(long, value_parser = crate::one_of::<CostCurve>(CostCurve::NAMES))]
        pub curve: CostCurve = CostCurve::Linear,
        /// The number of items from which on it grows no more [default: 3 if linear].
        pub flat_from: Option<usize> as N,
    }
}

impl ConcaveCosts {
    /// The instance as `json` text. Its table ends where no bin can hold more items.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { items, curve, flat_from } = *self;
        let weights = items.draw(MAX_ITEMS, &mut Random::new(seed))?;
        let flat_from = flat_from.unwrap_or(if curve == CostCurve::Linear { 3 } else { MAX_ITEMS });
        require_count(flat_from, "items before the cost is flat", MAX_ITEMS)?;

        let hundredth: Decimal = Decimal::literal("0.01");
        let mut hundredths = 0;
        let cost = |k| {
            hundredths += curve.rise(k);
            hundredth.checked_mul(hundredths.into()).expect("a cost of at most the items")
        };
        let entries = flat_from.min(items.count).min(items.capacity / items.min_weight);
        let variant = Variant::Concave { costs: (1..=entries).map(cost).collect() };
        json_text(decimal(items.capacity), single_items(&weights), variant)
    }
}

named_choices! {
    /// The two levels of a weight, as shares of the capacity.
    WeightLevel {
        /// 5 % to 15 % for an item, 1 % to 10 % for a setup.
        Light = "light",
        /// 15 % to 30 % for an item, 10 % to 20 % for a setup.
        Heavy = "heavy",
    }
}

recipe! {
    /// After Baldacci et al., whose set has 25, 50, 75, 100 or 200 items in 5 or 10 classes, a
    /// capacity of 200, 1,000 or 10,000, and both levels of the other three factors. Each class
    /// gets at least one item.
    pub struct Setups {
        /// The number of items.
        pub items: usize as N = 25,
        /// The number of classes.
        pub classes: usize as N = 5,
        /// What a bin can take.
        pub capacity: usize as N = 200,
        /// Items weigh 5 to 15 % of that, or 15 to 30 %.
        #[arg(long, value_parser = crate::one_of::<WeightLevel>(WeightLevel::NAMES))]
        pub item_weights: WeightLevel = WeightLevel::Light,
        /// Setups weigh 1 to 10 % of it, or 10 to 20 %.
        #[arg(long, value_parser = crate::one_of::<WeightLevel>(WeightLevel::NAMES))]
        pub setup_weights: WeightLevel = WeightLevel::Light,
        /// Let a bin cost 10 and each setup 1 to 5.
        #[arg(long)]
        pub setup_costs: bool,
    }
}

impl Setups {
    /// The instance as `setups` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { items, classes, capacity, setup_costs, .. } = *self;
        require_count(items, "items", MAX_ITEMS)?;
        require_count(classes, "classes", items)?;
        require_capacity(capacity, 100)?;
        let item_weights = self.weights(self.item_weights, [5, 15, 30]);
        let setup_weights = self.weights(self.setup_weights, [1, 10, 20]);

        let mut random = Random::new(seed);
        let weights = Vec::from_iter((0..items).map(|_| random.within(item_weights.clone())));
        let mut sizes = vec![1; classes];
        (classes..items).for_each(|_| sizes[random.within(0..classes)] += 1);
        let class_line = |size: &usize| {
            let (weight, cost) = (random.within(setup_weights.clone()), random.within(1..6));
            format!("{} {weight} {size}\n", if setup_costs { -(cost as i64) } else { 0 })
        };
        let class_lines: String = sizes.iter().map(class_line).collect();
        let bin_cost = if setup_costs { 10 } else { 1 };
        Ok(format!(
            "{items} {classes} {capacity} {bin_cost}\n{class_lines}{}",
            one_a_line(&weights)
        ))
    }

    /// The whole numbers between the first two percentages of the capacity, or the last two.
    fn weights(&self, level: WeightLevel, percentages: [u64; 3]) -> Range<usize> {
        let [least, most] =
            [0, 1].map(|end| percentages[level as usize + end] * self.capacity as u64);
        least.div_ceil(100) as usize..(most / 100) as usize + 1
    }
}

/// Changes the seed. Otherwise due dates would rise with weights that were drawn from the same one.
const OWN_STREAM: u64 = 1 << 63;

recipe! {
    /// After Arbib and Marinelli: a whole due date for each copy, drawn uniformly from 0 to a
    /// limit.
    pub struct DueDates {
        /// The latest due date, which the authors derive from the LP bound on the bins.
        #[arg(skip)]
        pub latest: i64,
        /// Let lateness cost X and a bin 1 - X.
        pub lateness_weight: Decimal as X = Decimal::literal("0.5"),
    }
}

impl DueDates {
    /// A classic instance with due dates added, as `json` text.
    ///
    /// An item with one copy keeps its id. The copies of any other become `id/0`, `id/1` and so on.
    pub fn generate(&self, seed: u64, packing: &BinPacking) -> Result<String, InvalidInstance> {
        let Self { latest, lateness_weight } = *self;
        let problem = packing.problem();
        require!(
            *packing.variant() == Variant::Classic,
            "due dates can be added to bin-packing, not to {problem}"
        );
        require!(
            (0..=MAX_COPIES).contains(&latest),
            "the latest due date is {latest}: it must be from 0 to {MAX_COPIES}"
        );
        let [bin_cost, lateness_cost] = lateness_costs(lateness_weight)?;
        let copies = packing.items().iter().map(|item| item.count as usize).sum();
        require_count(copies, "copies of items", MAX_ITEMS)?;

        let scale = packing.weight_scale();
        let mut items = Vec::with_capacity(copies);
        for Item { id, weight, count } in packing.items() {
            let name =
                |copy| if *count > 1 { Id::Text(format!("{id}/{copy}")) } else { id.clone() };
            let weight = scale.to_decimal(*weight);
            items.extend((0..*count).map(|copy| Item { id: name(copy), weight, count: 1 }));
        }
        let mut random = Random::new(seed ^ OWN_STREAM);
        let due = (0..copies).map(|_| random.within(0..latest as usize + 1) as i64).collect();
        let variant = Variant::DueDates { bin_cost, lateness_cost, due };
        json_text(scale.to_decimal(packing.capacity()), items, variant)
    }
}

fn require_capacity(capacity: usize, least: usize) -> Result<(), InvalidInstance> {
    require!(
        (least..=MAX_CAPACITY).contains(&capacity),
        "the capacity is {capacity}: it must be from {least} to {MAX_CAPACITY}"
    );
    Ok(())
}

fn decimal(number: usize) -> Decimal {
    (number as i64).into()
}

/// One copy of each weight, named by its position.
fn single_items(weights: &[usize]) -> Vec<Item<Decimal>> {
    let item = |(id, &weight): (u64, _)| Item { id: id.into(), weight: decimal(weight), count: 1 };
    (0..).zip(weights).map(item).collect()
}

fn json_text(
    capacity: Decimal,
    items: Vec<Item<Decimal>>,
    variant: Variant<Decimal>,
) -> Result<String, InvalidInstance> {
    Ok(BinPacking::new(capacity, items, variant)?.to_native_json())
}

fn one_a_line(weights: &[usize]) -> String {
    weights.iter().map(|weight| format!("{weight}\n")).collect()
}
