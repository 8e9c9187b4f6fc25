//! A column, and the multipliers and rules of its block, sorted by what they mean for it.
//!
//! Nothing overflows 128 bits. The scale times a cost is below 2^121. A line holds fewer than 2^26
//! multipliers, a coefficient is below 2^18, and a column has fewer than 2^10 stops, so what all
//! stops gain stays below 2^117 even if each counts every row.

use std::fmt;

use pickproof_instances::Length;
use pickproof_proof::{Pricing, product};

use super::{Coefficients, RoutesModel};
use crate::problems::storage::StorageRule;

/// Where the free articles of a group lie.
pub(crate) struct Column {
    /// The place of each stop, rising.
    pub stops: Vec<usize>,
    pub cost: Length,
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the column with stops at the places {:?}", self.stops)
    }
}

/// What a column gains at one place.
#[derive(Clone, Default)]
pub(super) struct PlacePrices {
    /// The most stops: the place's room, or 0 if a rule forbids it.
    pub room: usize,
    /// The gain of each stop.
    pub prize: i128,
    /// The further gain of the first stop: the amounts of the sets of this place alone.
    pub amount: i128,
    /// The other sets that hold the place.
    pub sets: Vec<usize>,
}

/// A set of places that pays an amount to the columns that visit it, or that a rule demands.
pub(super) struct Set {
    pub amount: i128,
    pub demanded: bool,
}

pub(super) struct Prices {
    pub scale: i64,
    pub places: Vec<PlacePrices>,
    pub sets: Vec<Set>,
    /// The number of demanded sets.
    pub demands: usize,
}

impl Prices {
    pub fn new(model: &RoutesModel, pricing: &Pricing<RoutesModel>) -> Self {
        let rooms = model.places.iter().map(|place| place.room);
        let places = rooms.map(|room| PlacePrices { room, ..PlacePrices::default() }).collect();
        let mut prices = Self { scale: pricing.scale, places, sets: Vec::new(), demands: 0 };
        for &(coefficients, multiplier) in pricing.rows {
            match coefficients {
                &Coefficients::Stops { group, place } if group == pricing.block => {
                    checked!(prices.places[place].prize += i128::from(multiplier));
                }
                Coefficients::Visits { weights, places } => {
                    let Ok(own) = weights.binary_search_by_key(&pricing.block, |pair| pair.0)
                    else {
                        continue;
                    };
                    let amount = product(multiplier, weights[own].1);
                    match places[..] {
                        [place] => checked!(prices.places[place].amount += amount),
                        _ => prices.add_set(places, Set { amount, demanded: false }),
                    }
                }
                _ => {}
            }
        }
        for &(StorageRule::Visits { group, places }, visits) in pricing.rules {
            match (*group == pricing.block, visits) {
                (true, true) => prices.add_set(places, Set { amount: 0, demanded: true }),
                (true, false) => places.iter().for_each(|&place| prices.places[place].room = 0),
                (false, _) => {}
            }
        }
        prices
    }

    /// The reduced cost of a column, or `None` if it breaks a rule.
    pub fn reduced_cost(&self, column: &Column) -> Option<i128> {
        let mut reduced = product(self.scale, column.cost);
        let mut visited = vec![false; self.sets.len()];
        for stops in column.stops.chunk_by(|a, b| a == b) {
            let place = Some(&self.places[stops[0]]).filter(|place| stops.len() <= place.room)?;
            checked!(reduced -= place.amount + place.prize * stops.len() as i128);
            place.sets.iter().for_each(|&set| visited[set] = true);
        }
        for (set, visited) in self.sets.iter().zip(visited) {
            if visited {
                checked!(reduced -= set.amount);
            } else if set.demanded {
                return None;
            }
        }
        Some(reduced)
    }

    fn add_set(&mut self, places: &[usize], set: Set) {
        places.iter().for_each(|&place| self.places[place].sets.push(self.sets.len()));
        checked!(self.demands += usize::from(set.demanded));
        self.sets.push(set);
    }
}
