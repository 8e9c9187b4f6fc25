//! First solutions. All assume that every item fits a bin.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pickproof_budget::Budget;
use pickproof_instances::Variant;
use pickproof_pricing::packing::{PackingData, Pattern};

use super::item_kinds::{Bins, ItemKinds};
use super::load::{Load, repeat};

/// The most copies that are coloured one by one.
const MOST_COLOURED: i64 = 1 << 18;

/// The solutions of the greedy methods that suit the variant.
pub fn greedy(item_kinds: &ItemKinds, budget: &Budget) -> Vec<Bins> {
    let (data, demands) = (&item_kinds.data, item_kinds.demands());
    let mut all = vec![first_fit(data, 0..data.kinds.len(), &mut demands.clone(), budget)];
    if data.sections.len() > 1 || !item_kinds.due_dates.is_empty() {
        all.push(first_fit(data, by_falling_weight(data), &mut demands.clone(), budget));
    }
    match item_kinds.instance.variant() {
        Variant::Conflicts { .. } if demands.iter().sum::<i64>() <= MOST_COLOURED => {
            all.push(balanced_colouring(data, budget));
        }
        Variant::Concave { .. } => {
            all.extend([match_half(data), next_fit_increasing(data, demands)]);
        }
        _ => {}
    }
    all
}

fn by_falling_weight(data: &PackingData) -> Vec<usize> {
    let mut order = Vec::from_iter(0..data.kinds.len());
    order.sort_by_key(|&kind| Reverse(data.kinds[kind].weight));
    order
}

/// The least weight in each part of a list, as a complete binary tree.
struct Lightest(Vec<i64>);

impl Lightest {
    fn set(&mut self, position: usize, weight: i64) {
        let mut node = self.0.len() / 2 + position;
        self.0[node] = weight;
        while node > 1 {
            node /= 2;
            self.0[node] = self.0[2 * node].min(self.0[2 * node + 1]);
        }
    }

    /// The first position from `start` on whose weight is at most `room`.
    fn next(&self, start: usize, room: i64) -> Option<usize> {
        let leaves = self.0.len() / 2;
        let mut node = Some(leaves + start).filter(|_| start < leaves)?;
        while self.0[node] > room {
            node = Some((node >> node.trailing_ones()) + 1).filter(|&next| next > 1)?;
        }
        while node < leaves {
            node = 2 * node + usize::from(self.0[2 * node] > room);
        }
        Some(node - leaves)
    }
}

/// First fit of what is left of some kinds, bin by bin. Once the budget has ended, a bin is closed
/// at the first kind that it must not take, which keeps the time near linear.
pub fn first_fit(
    data: &PackingData,
    order: impl IntoIterator<Item = usize>,
    left: &mut [i64],
    budget: &Budget,
) -> Bins {
    let order: Vec<usize> = order.into_iter().filter(|&kind| left[kind] > 0).collect();
    let mut tree = Lightest(vec![i64::MAX; 2 * order.len().next_power_of_two()]);
    for (position, &kind) in order.iter().enumerate() {
        tree.set(position, data.kinds[kind].weight);
    }
    let mut bins = Vec::new();
    while tree.next(0, data.capacity).is_some() {
        let (mut load, mut start, mut taken) = (Load::new(data), 0, Vec::new());
        while let Some(position) = tree.next(start, load.room) {
            let (kind, in_time) = (order[position], budget.spend(30).is_ok());
            match load.takes(data, kind).min(left[kind]) {
                0 if in_time => {}
                0 => break,
                copies => {
                    load.push(data, kind, copies);
                    taken.push(position);
                }
            }
            start = position + 1;
        }
        bins.push(repeat(load.pattern(), left));
        taken.retain(|&position| left[order[position]] == 0);
        taken.into_iter().for_each(|position| tree.set(position, i64::MAX));
    }
    bins
}

/// Spreads each group over the lightest colours, and packs each colour by itself (Adany and others;
/// Doron-Arad, Kulik and Shachnai). A kind without a group may join any colour.
pub fn balanced_colouring(data: &PackingData, budget: &Budget) -> Bins {
    let copies = |kinds: std::ops::Range<usize>| {
        kinds.flat_map(|kind| std::iter::repeat_n(kind, data.kinds[kind].demand as usize))
    };
    let groups = data.sections.iter().filter(|section| section.exclusive);
    let count = groups.map(|group| copies(group.kinds.clone()).count()).max().unwrap_or(1);
    let mut lightest: BinaryHeap<_> = (0..count).map(|colour| Reverse((0, colour))).collect();
    let mut colours = vec![Vec::new(); count];
    for section in &data.sections {
        let mut used = Vec::new();
        for kind in copies(section.kinds.clone()) {
            let Reverse((weight, colour)) =
                lightest.pop().expect("no group has more copies than there are colours");
            colours[colour].push(kind);
            used.push(Reverse((weight + data.kinds[kind].weight, colour)));
            if !section.exclusive {
                lightest.extend(used.pop());
            }
        }
        lightest.extend(used);
    }
    let mut left = vec![0; data.kinds.len()];
    let pack = |mut kinds: Vec<usize>| {
        kinds.iter().for_each(|&kind| left[kind] += 1);
        kinds.dedup();
        kinds.sort_by_key(|&kind| Reverse(data.kinds[kind].weight));
        first_fit(data, kinds, &mut left, budget)
    };
    colours.into_iter().flat_map(pack).collect()
}

/// Next fit from the lightest kind up. The kinds must be in the order of falling weight.
pub fn next_fit_increasing(data: &PackingData, mut left: Vec<i64>) -> Bins {
    let (mut bins, mut end) = (Vec::new(), data.kinds.len());
    while let Some(lightest) = left[..end].iter().rposition(|&copies| copies > 0) {
        end = lightest + 1;
        let mut load = Load::new(data);
        for kind in (0..end).rev().filter(|&kind| left[kind] > 0) {
            let copies = load.takes(data, kind).min(left[kind]);
            load.push(data, kind, copies);
            if copies < left[kind] {
                break;
            }
        }
        bins.push(repeat(load.pattern(), &mut left));
    }
    bins
}

/// Pairs the lighter half of the big items with the heaviest small ones that fit, and packs the
/// rest by next fit increasing (Epstein and Levin).
pub fn match_half(data: &PackingData) -> Bins {
    let mut left: Vec<i64> = data.kinds.iter().map(|kind| kind.demand).collect();
    let first_small = data.kinds.partition_point(|kind| 2 * kind.weight > data.capacity);
    let mut unpaired = (left[..first_small].iter().sum::<i64>() + 1) / 2;
    let (mut bins, mut bigs, mut small) = (Vec::new(), first_small, first_small);
    while unpaired > 0 && small < left.len() {
        let big = bigs - 1;
        if left[small] == 0 || data.kinds[big].weight + data.kinds[small].weight > data.capacity {
            small += 1;
            continue;
        }
        let count = unpaired.min(left[big]).min(left[small]);
        bins.push(([(big, 1), (small, 1)].into_iter().collect(), count));
        (unpaired, left[big], left[small]) =
            (unpaired - count, left[big] - count, left[small] - count);
        bigs -= usize::from(left[big] == 0);
    }
    bins.extend(next_fit_increasing(data, left));
    bins
}

/// Takes up to `count` bins of a pattern, without the copies that are no longer left.
pub fn take(pattern: &Pattern, mut count: i64, left: &mut [i64], bins: &mut Bins) {
    while count > 0 {
        let rest: Pattern =
            pattern.iter().map(|(kind, copies)| (kind, copies.min(left[kind]))).collect();
        let times = rest.iter().map(|(kind, copies)| count.min(left[kind] / copies)).min();
        let Some(times) = times else { return };
        rest.iter().for_each(|(kind, copies)| left[kind] -= times * copies);
        count -= times;
        bins.push((rest, times));
    }
}

/// The whole bins of an LP point, then those of its other patterns that are still complete, and
/// first fit for the rest.
pub fn rounding(kinds: &ItemKinds, mut columns: Vec<(&Pattern, f64)>, budget: &Budget) -> Bins {
    let (mut left, mut bins) = (kinds.demands(), Vec::new());
    for (pattern, value) in &mut columns {
        let whole = (*value + 1e-5).floor();
        take(pattern, whole as i64, &mut left, &mut bins);
        *value -= whole;
    }
    columns.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (pattern, _) in columns.into_iter().take_while(|(_, value)| *value > 0.5) {
        let is_complete = pattern.iter().all(|(kind, copies)| copies <= left[kind]);
        take(pattern, is_complete.into(), &mut left, &mut bins);
    }
    bins.extend(first_fit(&kinds.data, 0..left.len(), &mut left, budget));
    bins
}

#[cfg(test)]
mod tests {
    use pickproof_check::violations::Evaluate;
    use pickproof_instances::{BinPacking, Item};
    use rand::{Rng, SeedableRng};

    use super::*;

    fn instance(items: &[(i64, i64)], variant: Variant<crate::Decimal>) -> BinPacking {
        let item = |(&(weight, count), id): (&(i64, i64), u64)| Item {
            id: id.into(),
            weight: weight.into(),
            count,
        };
        BinPacking::new(100.into(), items.iter().zip(0..).map(item).collect(), variant).unwrap()
    }

    fn count(bins: &Bins) -> i64 {
        bins.iter().map(|(_, count)| count).sum()
    }

    #[test]
    fn every_method_packs_all_items_and_colouring_keeps_its_guarantee() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let item = |_| (random.random_range(0..=100), random.random_range(1..5));
            let items = Vec::from_iter((0..12).map(item));
            let grouped =
                Variant::Conflicts { groups: vec![vec![0, 1, 2], vec![3, 4]], pairs: Vec::new() };
            for variant in [grouped, Variant::Concave { costs: vec![2.into(), 3.into()] }] {
                let instance = instance(&items, variant);
                let item_kinds = ItemKinds::new(&instance, false);
                for bins in greedy(&item_kinds, &Budget::unlimited()) {
                    let solution = crate::Solution::Bins(item_kinds.named(&bins));
                    let cost = Evaluate::evaluate(&instance, &solution);
                    assert_eq!(cost, Ok(item_kinds.total_cost(&bins)));
                }
                let weight: i64 = items.iter().map(|item| item.0 * item.1).sum();
                let largest = [&items[..3], &items[3..5]]
                    .map(|group| group.iter().map(|item| item.1).sum::<i64>());
                let coloured = count(&balanced_colouring(&item_kinds.data, &Budget::unlimited()));
                assert!(100 * coloured <= 2 * weight + 100 * largest[0].max(largest[1]));
            }
        }
    }

    #[test]
    fn match_half_pairs_half_of_the_big_items() {
        let instance = instance(&[(60, 8), (35, 8)], Variant::Classic);
        let item_kinds = ItemKinds::new(&instance, false);
        let matched = match_half(&item_kinds.data);
        let plain = next_fit_increasing(&item_kinds.data, item_kinds.demands());
        assert_eq!((count(&matched), count(&plain)), (4 + 2 + 4, 4 + 8));
    }
}
