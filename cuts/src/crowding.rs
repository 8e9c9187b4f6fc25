//! Crowding cuts: the orders that stay within some places must fit into them.

use rustc_hash::{FxHashMap, FxHashSet};

/// Of some orders, so many must leave a set of places, because the others' articles fill it.
pub struct CrowdingCut {
    /// The orders, by rising position in the list that was given.
    pub orders: Vec<usize>,
    /// How many of them must leave.
    pub leaving: usize,
    /// The distance from the LP's point.
    pub depth: f64,
}

impl CrowdingCut {
    /// The most orders to choose from. All their subsets are tried.
    pub const MOST_ORDERS: usize = 12;
    const LEAST_DEPTH: f64 = 0.02;

    /// How many of at most [`Self::MOST_ORDERS`] orders must leave places with so much room.
    pub fn leaving(orders: &[&[usize]], room: usize) -> usize {
        let fits = |subset: &usize| {
            let members = orders.iter().enumerate().filter(|(order, _)| subset >> order & 1 == 1);
            FxHashSet::from_iter(members.flat_map(|(_, articles)| *articles)).len() <= room
        };
        let staying = (0..1 << orders.len()).filter(fits).map(usize::count_ones).max();
        orders.len() - staying.unwrap_or(0) as usize
    }

    /// The deepest cut for places with so much room. Each order comes with its articles, and with
    /// the degree to which it stays within the places.
    pub fn separate(orders: &[(&[usize], f64)], room: usize) -> Option<Self> {
        let mut holders: FxHashMap<usize, usize> = FxHashMap::default();
        for (order, (articles, _)) in orders.iter().enumerate() {
            articles.iter().for_each(|&article| *holders.entry(article).or_default() |= 1 << order);
        }
        let members =
            |subset: usize| (0..orders.len()).filter(move |order| subset >> order & 1 == 1);
        // For each subset, the most of its orders that fit together, and the sum of their degrees.
        let (mut most, mut staying) = (vec![0; 1 << orders.len()], vec![0.0; 1 << orders.len()]);
        let mut best = (Self::LEAST_DEPTH, None);
        for subset in 1usize..1 << orders.len() {
            let size = subset.count_ones();
            most[subset] =
                members(subset).map(|order| most[subset ^ 1 << order]).max().unwrap_or(0);
            let articles = holders.values().filter(|&&own| own & subset != 0);
            if most[subset] + 1 == size && articles.count() <= room {
                most[subset] = size;
            }
            staying[subset] =
                staying[subset & (subset - 1)] + orders[subset.trailing_zeros() as usize].1;
            let depth = (staying[subset] - f64::from(most[subset])) / f64::from(size).sqrt();
            if depth > best.0 {
                best = (depth, Some(subset));
            }
        }
        let (depth, subset) = (best.0, best.1?);
        let leaving = (subset.count_ones() - most[subset]) as usize;
        Some(Self { orders: members(subset).collect(), leaving, depth })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_cut_is_tight_and_the_deepest_of_all() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let subsets = |of: &[usize]| {
            Vec::from_iter((0..1 << of.len()).map(|bits| {
                Vec::from_iter((0..of.len()).filter(|at| bits >> at & 1 == 1).map(|at| of[at]))
            }))
        };
        let mut found = 0;
        for _ in 0..200 {
            let articles: Vec<[usize; 3]> =
                (0..6).map(|_| [0; 3].map(|_| random.random_range(0..10))).collect();
            let orders: Vec<_> = articles.iter().map(|own| (&own[..], random.random())).collect();
            let room = random.random_range(2..9);
            let fits = |some: &Vec<usize>| {
                BTreeSet::from_iter(some.iter().flat_map(|&order| articles[order])).len() <= room
            };
            let most = |some: &[usize]| {
                subsets(some).into_iter().filter(fits).map(|fitting| fitting.len()).max().unwrap()
            };
            let depth = |some: &Vec<usize>| {
                (some.iter().map(|&order| orders[order].1).sum::<f64>() - most(some) as f64)
                    / (some.len() as f64).sqrt()
            };
            let deepest = subsets(&[0, 1, 2, 3, 4, 5])[1..].iter().map(depth).fold(0.0, f64::max);
            let Some(cut) = CrowdingCut::separate(&orders, room) else {
                assert!(deepest <= CrowdingCut::LEAST_DEPTH);
                continue;
            };
            assert_eq!(cut.leaving, cut.orders.len() - most(&cut.orders));
            assert!((cut.depth - deepest).abs() < 1e-9);
            found += 1;
        }
        assert!(found > 50);
    }
}
