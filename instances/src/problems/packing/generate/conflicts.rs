//! Instances of bin packing with conflicts.

use super::{UniformItems, decimal, json_text, single_items};
use crate::{
    Decimal, InvalidInstance, MAX_ITEMS, Random, Variant, named_choices, recipe, require,
    require_count,
};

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
        pub items: UniformItems = UniformItems::default(),
        /// How the edges are drawn.
        pub rule: EdgeRule = EdgeRule::Threshold,
        /// The rule's density, from 0 to 1.
        pub density: Decimal = Decimal::literal("0.3"),
    }
}

impl ConflictGraph {
    /// The instance as `conflicts` text, with each edge at its smaller id.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { items, rule, density, seed } = *self;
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
        pub items: UniformItems = UniformItems::default(),
        /// The number of groups to draw from.
        pub groups: usize = 4,
    }
}

impl ConflictGroups {
    /// The instance as `json` text.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { items, groups: count, seed } = *self;
        let mut random = Random::new(seed);
        let weights = items.draw(MAX_ITEMS, &mut random)?;
        require_count(count, "groups", MAX_ITEMS)?;
        let mut groups = vec![Vec::new(); count];
        (0..items.count).for_each(|item| groups[random.within(0..count)].push(item));
        let variant = Variant::Conflicts { groups, pairs: Vec::new() };
        json_text(decimal(items.capacity), single_items(&weights), variant)
    }
}
