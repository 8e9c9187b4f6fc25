//! The model `routes`: variables place the articles, and each group of orders has one column.

mod cuts;
mod pool;
mod prices;
mod search;

use std::cell::LazyCell;
use std::iter::repeat_n;
use std::ops::Range;

use pickproof_instances::{Length, MAX_ORDER_LINES, StorageAssignment};
use pickproof_proof::{Interval, Model, Pricing, Row, Terms, Total, Variable, cast, require_list};
use prices::{Column, Prices};
use search::Search;

use super::lengths::{self, Lengths, SharedLengths};
use super::merge::{Class, Group, Merged, Orders, total_over};
use super::places::{Place, places};
use crate::problems::storage::{Merge, StorageCut, StorageExpression, StorageRule};

/// The most variables, and the most rows before any cut.
const MAX_SIZE: u64 = 1 << 23;
/// The most coefficients of variables in these rows.
const MAX_ENTRIES: u64 = 1 << 25;

/// The coefficient of a column in a row. It is 0 for the groups that are not named.
pub(crate) enum Coefficients {
    Zero,
    /// The group's stops at the place.
    Stops {
        group: usize,
        place: usize,
    },
    /// The weight in the group's pair `(group, weight)`, if the column visits the places.
    Visits {
        weights: Vec<(usize, i64)>,
        places: Vec<usize>,
    },
}

pub(crate) struct RoutesModel {
    /// Whether the articles fit. If not, there are no places, classes or groups, and so no valid
    /// cuts, rules or expressions.
    fits: bool,
    places: Vec<Place>,
    merged: Merged,
    grid: Length,
    lengths: SharedLengths,
    /// The shortest tours to a single place, rising, each as often as its place has room.
    nearest: Vec<Length>,
}

impl RoutesModel {
    pub fn new(instance: &StorageAssignment, merge: &Merge) -> Result<Self, String> {
        let merged = Merged::new(instance, merge)?;
        let (fits, places, merged) = match places(instance) {
            Some(places) => (true, places, merged),
            None => (false, Vec::new(), Merged::default()),
        };
        require_size(&merged, places.len() as u64)?;

        let mut lengths = Lengths::new(instance.layout());
        let single = |place: &Place| (lengths.of([place.location]), place.room);
        let mut singles: Vec<_> = places.iter().map(single).collect();
        singles.sort_unstable();
        let nearest = singles.into_iter().flat_map(|(length, room)| repeat_n(length, room));
        let nearest = nearest.take(MAX_ORDER_LINES).collect();
        let grid = lengths::grid(instance.layout());
        Ok(Self { fits, places, merged, grid, lengths: SharedLengths::new(lengths), nearest })
    }

    fn variable(&self, class: usize, place: usize) -> usize {
        checked!(class * self.places.len() + place)
    }

    /// The sum, over the orders, of the tour length of their fixed locations and the places.
    fn cost(&self, orders: &Orders, places: &[usize]) -> Length {
        let stops = places.iter().map(|&place| self.places[place].location);
        self.lengths.with(|lengths| {
            total_over(orders, |fixed| lengths.of(fixed.iter().copied().chain(stops.clone())))
        })
    }

    /// No column of the group costs less. One of its `k` stops is no nearer than the `k`-th of
    /// `nearest`, and a tour is at least as long as that of any part of its locations.
    fn least_cost(&self, group: &Group) -> Length {
        let farthest = self.nearest[checked!(group.articles.len() - 1)];
        self.lengths.with(|lengths| {
            total_over(&group.orders, |fixed| lengths.of(fixed.iter().copied()).max(farthest))
        })
    }
}

impl Model for RoutesModel {
    type Cut = StorageCut;
    type Rule = StorageRule;
    type Expression = StorageExpression;
    type Column = Column;
    type Coefficients = Coefficients;

    fn grid(&self) -> i64 {
        self.grid
    }

    fn variables(&self) -> Vec<Variable> {
        let integer =
            |cost, lower, upper| Variable { cost, range: Interval { lower, upper }, integer: true };
        let mut variables = Vec::new();
        for class in &self.merged.classes {
            for (place, &Place { room, .. }) in self.places.iter().enumerate() {
                let most = cast(class.size.min(room));
                variables.push(integer(self.cost(&class.loose, &[place]), 0, most));
            }
        }
        variables.extend(self.fits.then(|| integer(self.cost(&self.merged.constant, &[]), 1, 1)));
        variables
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval::ONE; self.merged.groups.len()]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        if !self.fits {
            return vec![Terms::of_columns(Coefficients::Zero).at_least(1)];
        }
        let (Merged { classes, groups, .. }, places) = (&self.merged, 0..self.places.len());
        let sum = |variables| Terms { variables, columns: Coefficients::Zero };
        let mut rows = Vec::new();
        for (class, &Class { size, .. }) in classes.iter().enumerate() {
            let terms = sum(places.clone().map(|at| (self.variable(class, at), 1)).collect());
            rows.push(terms.equal_to(cast(size)));
        }
        for place in places.clone() {
            let terms = sum((0..classes.len()).map(|c| (self.variable(c, place), 1)).collect());
            rows.push(terms.at_most(cast(self.places[place].room)));
        }
        let linked = groups.iter().enumerate().filter(|(_, group)| !group.needs.is_empty());
        for (group, Group { needs, .. }) in linked {
            for place in places.clone() {
                let variables = needs.iter().map(|&c| (self.variable(c, place), -1)).collect();
                let columns = Coefficients::Stops { group, place };
                rows.push(Terms { variables, columns }.at_least(0));
            }
        }
        rows
    }

    fn cut(&self, cut: StorageCut) -> Result<Row<Coefficients>, String> {
        match cut {
            StorageCut::Linking { group, class, places } => self.linking(group, class, places),
            StorageCut::Crowding { groups, places } => self.crowding(groups, places),
        }
    }

    fn expression(&self, of: StorageExpression) -> Result<Terms<Coefficients>, String> {
        match of {
            StorageExpression::Stored { class, places } => {
                require_list("place", &places, self.places.len())?;
                require!(class < self.merged.classes.len(), "there is no class {class}");
                let variables = places.iter().map(|&at| (self.variable(class, at), 1)).collect();
                Ok(Terms { variables, columns: Coefficients::Zero })
            }
            StorageExpression::Visitors { groups, places } => {
                self.require_visits(&groups, &places)?;
                let weights = groups.into_iter().map(|group| (group, 1)).collect();
                Ok(Terms::of_columns(Coefficients::Visits { weights, places }))
            }
        }
    }

    fn rule(&self, StorageRule::Visits { group, places }: &StorageRule) -> Result<(), String> {
        self.require_visits(&[*group], places)
    }

    fn blocks_in(&self, row: &Coefficients, _: Range<usize>) -> impl Iterator<Item = usize> {
        let (one, several) = match row {
            Coefficients::Zero => (None, &[][..]),
            Coefficients::Stops { group, .. } => (Some(*group), &[][..]),
            Coefficients::Visits { weights, .. } => (None, &weights[..]),
        };
        one.into_iter().chain(several.iter().map(|&(group, _)| group))
    }

    fn heap_bytes(column: &Column) -> usize {
        size_of_val(&column.stops[..])
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Column) -> Option<i128>, String> {
        // At a valid leaf the search finds no column, so this is never needed.
        let prices = LazyCell::new(|| Prices::new(self, pricing));
        Ok(move |column: &Column| prices.reduced_cost(column))
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        Search::new(self, pricing, limit).run(visit)
    }
}

/// Refuses a model that is too large to allocate.
fn require_size(merged: &Merged, places: u64) -> Result<(), String> {
    let classes = merged.classes.len() as u64;
    let needs = merged.groups.iter().map(|group| group.needs.len() as u64);
    let linked = needs.clone().filter(|&count| count > 0).count() as u64;
    for (what, count, most) in [
        ("variables", checked!(classes * places + 1), MAX_SIZE),
        ("rows", checked!(classes + places + linked * places), MAX_SIZE),
        ("coefficients", checked!((2 * classes + needs.total()) * places), MAX_ENTRIES),
    ] {
        require!(count <= most, "the model has {count} {what}, above the checker's limit {most}");
    }
    Ok(())
}

#[cfg(test)]
mod tests;
