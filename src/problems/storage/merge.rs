//! Interchangeable articles become classes, and orders with the same free articles groups.

use std::hash::Hash;

use pickproof_check::problems::storage::{Merge, MergeLine};
use pickproof_instances::Length;
use pickproof_pricing::storage::Place;
use rustc_hash::FxHashMap;

use super::Storage;
use super::tours::Tours;

/// The most columns of a group whose orders differ in their fixed locations. No labelling prices
/// the sum of different tours, so all its columns are listed.
const LISTED_COLUMNS: f64 = 5000.0;
/// Beyond these, the LP could not be solved and the model has no classes.
const MOST_COEFFICIENTS: usize = 5_000_000;
const MOST_ROWS: usize = 250_000;

/// Demands that share a pricing block.
#[derive(Clone)]
pub struct Group {
    pub demands: Vec<usize>,
    /// The number of their free articles.
    pub stops: usize,
    /// The classes of those.
    pub classes: Vec<usize>,
}

#[derive(Clone)]
pub struct Merged {
    /// The articles of each class.
    pub classes: Vec<Vec<usize>>,
    pub groups: Vec<Group>,
    /// The demands in no group, each with the class of its one free article if it has any.
    pub loose: Vec<(usize, Option<usize>)>,
}

/// The items that have each key, in the order in which the keys first occur.
pub fn equal_keys<K: Clone + Eq + Hash>(
    items: impl Iterator<Item = (usize, K)>,
) -> Vec<(K, Vec<usize>)> {
    let (mut positions, mut lists) = (FxHashMap::default(), Vec::new());
    for (item, key) in items {
        let position = *positions.entry(key.clone()).or_insert(lists.len());
        if position == lists.len() {
            lists.push((key, Vec::new()));
        }
        lists[position].1.push(item);
    }
    lists
}

fn classes(storage: &Storage) -> Vec<Vec<usize>> {
    let keyed = storage.used().map(|article| (article, &storage.users[article]));
    equal_keys(keyed).into_iter().map(|(_, articles)| articles).collect()
}

impl Merged {
    /// Classes for all used articles, and a group for each demand that has one.
    pub fn of_equal_orders(storage: &Storage) -> Self {
        Self::new(storage, classes(storage), |stops| (stops > 0).then_some(1))
    }

    /// The smallest model `routes`.
    pub fn of_equal_articles(storage: &Storage) -> Self {
        let (places, classes) = (storage.places.len(), classes(storage));
        let tours = storage.demands.iter().filter(|demand| demand.free.len() > 1).count();
        let uses: usize = classes.iter().map(|class| 1 + storage.users[class[0]].len()).sum();
        let is_too_large = uses * places > MOST_COEFFICIENTS || tours * places > MOST_ROWS;
        if is_too_large || storage.shortage.is_some() {
            return Self::new(storage, Vec::new(), |stops| (stops > 0).then_some(1));
        }
        Self::new(storage, classes, |stops| {
            let slots: usize = storage.room.iter().map(|&room| room.min(stops)).sum();
            let columns: f64 =
                (0..stops).map(|taken| (slots - taken) as f64 / (taken + 1) as f64).product();
            (stops > 1).then_some(if columns <= LISTED_COLUMNS { usize::MAX } else { 1 })
        })
    }

    /// `group_size` gives the most demands of a group with so many stops, or `None` if they are loose.
    fn new(
        storage: &Storage,
        classes: Vec<Vec<usize>>,
        group_size: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut class_of = vec![None; storage.users.len()];
        for (class, articles) in classes.iter().enumerate() {
            articles.iter().for_each(|&article| class_of[article] = Some(class));
        }
        let mut merged = Self { classes, groups: Vec::new(), loose: Vec::new() };
        let keyed = storage.demands.iter().map(|demand| &demand.free).enumerate();
        for (free, alike) in equal_keys(keyed) {
            let mut classes: Vec<usize> =
                free.iter().filter_map(|&article| class_of[article]).collect();
            classes.sort_unstable();
            classes.dedup();
            let group = |demands: &[usize]| Group {
                demands: demands.to_vec(),
                stops: free.len(),
                classes: classes.clone(),
            };
            let loose = |&demand: &usize| (demand, classes.first().copied());
            match group_size(free.len()) {
                Some(size) => merged.groups.extend(alike.chunks(size).map(group)),
                None => merged.loose.extend(alike.iter().map(loose)),
            }
        }
        merged
    }

    /// The length of the tours without a free article.
    pub fn constant(&self, storage: &Storage) -> Length {
        let (mut tours, settled) =
            (storage.tours(), self.loose.iter().filter(|loose| loose.1.is_none()));
        settled.map(|&(demand, _)| storage.cost(&mut tours, &storage.demands[demand], [])).sum()
    }

    /// As a certificate states it.
    pub fn line(&self, storage: &Storage) -> serde_json::Value {
        let orders = |group: &Group| {
            let orders = group.demands.iter().flat_map(|&demand| &storage.demands[demand].orders);
            let mut orders: Vec<usize> = orders.copied().collect();
            orders.sort_unstable();
            orders
        };
        let groups = self.groups.iter().map(orders).collect();
        serde_json::json!(MergeLine { merge: Merge { classes: self.classes.clone(), groups } })
    }
}

impl Storage<'_> {
    /// The number of a group's orders.
    pub(super) fn weight(&self, group: &Group) -> i64 {
        group.demands.iter().map(|&demand| self.demands[demand].weight()).sum()
    }

    /// The length of all tours of a group.
    pub(super) fn group_cost(&self, tours: &mut Tours, group: &Group, stops: &[Place]) -> Length {
        let cost = |&demand: &usize| self.cost(tours, &self.demands[demand], stops.iter().copied());
        group.demands.iter().map(cost).sum()
    }
}
