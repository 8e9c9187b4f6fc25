//! An upper bound on what the remaining stops of a column can gain among some places.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prices::Prices;

/// The stops that a partial column has so far.
pub(super) struct StopCounts {
    /// How many are at each place.
    pub at_place: Vec<usize>,
    /// How many are in each set.
    pub in_set: Vec<usize>,
}

/// What one more stop at a place would bring to a partial column.
#[derive(Clone, Copy, Default)]
pub(super) struct Offer {
    /// The prize, with the place's own amount if it has no stop yet.
    pub own: i128,
    /// The sum of the positive amounts of the unvisited sets that hold the place.
    pub bonus: i128,
    /// The sum of their negative amounts, negated.
    pub penalty: i128,
    /// How many of these sets are demanded.
    pub demands: usize,
}

/// The places at which a partial column may make its remaining stops.
pub(super) struct Pool {
    /// The best possible stops without their bonus, and the best ones with it.
    own: Best,
    with_bonus: Best,
    /// The unvisited sets that meet the pool, their positive amounts, and how many are demanded.
    met: Vec<bool>,
    bonus: i128,
    demands: usize,
    /// The most demands that one stop meets.
    most_demands: usize,
}

impl Pool {
    /// An empty pool for a positive number of stops.
    pub fn new(prices: &Prices, stops: usize) -> Self {
        let (own, with_bonus) = (Best::new(stops), Best::new(stops));
        let met = vec![false; prices.sets.len()];
        Self { own, with_bonus, met, bonus: 0, demands: 0, most_demands: 0 }
    }

    /// Adds a place that has room for another stop, and returns the offer of that stop.
    pub fn add(&mut self, prices: &Prices, counts: &StopCounts, place: usize) -> Offer {
        let (at, stops) = (&prices.places[place], counts.at_place[place]);
        let own = checked!(at.prize + if stops == 0 { at.amount } else { 0 });
        let mut offer = Offer { own, ..Offer::default() };
        for &number in at.sets.iter().filter(|&&set| counts.in_set[set] == 0) {
            let set = &prices.sets[number];
            let (bonus, demands) = (set.amount.max(0), usize::from(set.demanded));
            checked!(offer.bonus += bonus);
            checked!(offer.penalty += bonus - set.amount);
            checked!(offer.demands += demands);
            if !std::mem::replace(&mut self.met[number], true) {
                checked!(self.bonus += bonus);
                checked!(self.demands += demands);
            }
        }
        self.most_demands = self.most_demands.max(offer.demands);
        let with_bonus = checked!(own + offer.bonus);
        for (best, next) in [(&mut self.own, own), (&mut self.with_bonus, with_bonus)] {
            best.add(next, 1);
            // Any stop after the next one brings only the prize.
            best.add(at.prize, checked!(at.room - stops - 1));
        }
        offer
    }

    /// The most that the stops can gain if the offer's stop, which is in the pool, is among them.
    /// `None` if they lack the room, or cannot meet the `missing` demands.
    pub fn most_gain(&self, offer: &Offer, missing: usize) -> Option<i128> {
        let demands = checked!(offer.demands + (self.own.count - 1) * self.most_demands);
        if self.demands.min(demands) < missing {
            return None;
        }
        // A set pays once. The first bound lets it pay at each of its places, and the second lets
        // every set pay that meets the pool. Both leave out the penalties of the other stops.
        let by_place = self.with_bonus.sum_with(checked!(offer.own + offer.bonus))?;
        let by_set = checked!(self.own.sum_with(offer.own)? + self.bonus);
        Some(checked!(by_place.min(by_set) - offer.penalty))
    }
}

/// The `count` greatest of some values.
struct Best {
    count: usize,
    values: BinaryHeap<Reverse<i128>>,
    sum: i128,
}

impl Best {
    fn new(count: usize) -> Self {
        Self { count, values: BinaryHeap::with_capacity(count), sum: 0 }
    }

    fn add(&mut self, value: i128, copies: usize) {
        for _ in 0..copies {
            match self.last() {
                Some(last) if last >= value => return,
                Some(last) => {
                    self.values.pop();
                    checked!(self.sum -= last);
                }
                None => {}
            }
            self.values.push(Reverse(value));
            checked!(self.sum += value);
        }
    }

    /// The `count`-th greatest value, if there are that many.
    fn last(&self) -> Option<i128> {
        self.values.peek().filter(|_| self.values.len() == self.count).map(|last| last.0)
    }

    /// The greatest sum of `count` values that include this one, which has been added.
    fn sum_with(&self, value: i128) -> Option<i128> {
        self.last().map(|last| checked!(self.sum - last + value.min(last)))
    }
}
