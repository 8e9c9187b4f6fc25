//! The depth-first search for a group's columns whose reduced cost is at most a limit.
//!
//! A partial column has a list of candidate places. Its child makes one more stop at one of them,
//! and keeps that one and those before it as candidates, so each column is reached once. The cost
//! never falls on the way down, and a [`Pool`] bounds what is gained.

use pickproof_instances::Length;
use pickproof_proof::{Pricing, product};

use super::RoutesModel;
use super::pool::{Offer, Pool, StopCounts};
use super::prices::{Column, Prices};
use crate::problems::storage::merge::Group;

/// What the search knows of a partial column.
#[derive(Clone, Copy)]
struct Partial {
    /// No column below it costs less.
    cost: Length,
    /// What its stops gain.
    gain: i128,
    /// The number of demanded sets that it does not visit.
    missing: usize,
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    place: usize,
    /// The cost of the stops so far and one at this place.
    cost: Length,
    offer: Offer,
}

/// A partial column on the path of the search, whose candidates are the first `end` of the list.
struct Level {
    partial: Partial,
    end: usize,
    /// The number of children begun. The pool holds their places.
    begun: usize,
    pool: Pool,
}

pub(super) struct Search<'a> {
    model: &'a RoutesModel,
    group: &'a Group,
    prices: Prices,
    limit: i128,
    /// One list serves all levels. A child reorders and overwrites only the entries up to its own,
    /// and of those its parent needs no more than which places they are.
    candidates: Vec<Candidate>,
    /// The current partial column, in two forms.
    stops: Vec<usize>,
    counts: StopCounts,
}

impl<'a> Search<'a> {
    pub fn new(model: &'a RoutesModel, pricing: &Pricing<RoutesModel>, limit: i128) -> Self {
        let prices = Prices::new(model, pricing);
        let (places, sets) = (prices.places.len(), prices.sets.len());
        let candidate = |place| Candidate { place, ..Candidate::default() };
        Self {
            model,
            group: &model.merged.groups[pricing.block],
            prices,
            limit,
            candidates: (0..places).map(candidate).collect(),
            stops: Vec::new(),
            counts: StopCounts { at_place: vec![0; places], in_set: vec![0; sets] },
        }
    }

    /// Visits the columns. The path is a list, because a column can be too deep for recursion.
    pub fn run(
        mut self,
        mut visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        let cost = self.model.least_cost(self.group);
        let empty = Partial { cost, gain: 0, missing: self.prices.demands };
        let mut path = vec![self.expand(empty, self.candidates.len())];
        while let Some(Level { partial, end, begun, pool }) = path.last_mut() {
            if begun == end {
                path.pop();
                self.leave();
                continue;
            }
            let Candidate { place, cost, offer } = self.candidates[*begun];
            checked!(*begun += 1);
            pool.add(&self.prices, &self.counts, place);
            let partial = Partial { cost: partial.cost.max(cost), ..*partial };
            if !self.is_promising(partial, &offer, pool) {
                continue;
            }
            self.enter(place);
            if self.stops.len() == self.group.articles.len() {
                let mut stops = self.stops.clone();
                stops.sort_unstable();
                visit(Column { stops, cost })?;
                self.leave();
            } else {
                let gain = checked!(partial.gain + offer.own + offer.bonus - offer.penalty);
                let child =
                    Partial { gain, missing: checked!(partial.missing - offer.demands), ..partial };
                let below = self.expand(child, *begun);
                path.push(below);
            }
        }
        Ok(())
    }

    /// Keeps and sorts those of the first `count` candidates that are worth the next stop.
    fn expand(&mut self, partial: Partial, count: usize) -> Level {
        let to_go = checked!(self.group.articles.len() - self.stops.len());
        let mut pool = Pool::new(&self.prices, to_go);
        let count = self.retain(count, |search, candidate| {
            let (Self { prices, counts, .. }, place) = (search, candidate.place);
            let has_room = counts.at_place[place] < prices.places[place].room;
            has_room.then(|| Candidate { offer: pool.add(prices, counts, place), ..candidate })
        });
        let end = self.retain(count, |search, candidate| {
            // First with the cost so far, which needs no tour.
            if !search.is_promising(partial, &candidate.offer, &pool) {
                return None;
            }
            search.stops.push(candidate.place);
            let cost = search.model.cost(&search.group.orders, &search.stops);
            search.stops.pop();
            let partial = Partial { cost: partial.cost.max(cost), ..partial };
            let promising = search.is_promising(partial, &candidate.offer, &pool);
            promising.then_some(Candidate { cost, ..candidate })
        });
        // Any order would be correct. This one meets the demands first, and then fixes most of the
        // cost, which prunes early.
        self.candidates[..end].sort_unstable_by_key(|Candidate { cost, offer, .. }| {
            let loss = checked!(product(self.prices.scale, *cost) + offer.penalty);
            (offer.demands, loss, checked!(offer.own + offer.bonus))
        });
        Level { partial, end, begun: 0, pool: Pool::new(&self.prices, to_go) }
    }

    /// Of the first `count` candidates, moves to the front and counts those that `update` keeps.
    fn retain(
        &mut self,
        count: usize,
        mut update: impl FnMut(&mut Self, Candidate) -> Option<Candidate>,
    ) -> usize {
        let mut end = 0;
        for position in 0..count {
            if let Some(kept) = update(self, self.candidates[position]) {
                self.candidates[position] = self.candidates[end];
                self.candidates[end] = kept;
                checked!(end += 1);
            }
        }
        end
    }

    /// Whether the offer's stop and others from the pool might make a column of interest.
    fn is_promising(&self, partial: Partial, offer: &Offer, pool: &Pool) -> bool {
        let so_far = checked!(product(self.prices.scale, partial.cost) - partial.gain);
        pool.most_gain(offer, partial.missing)
            .is_some_and(|gain| checked!(so_far - gain) <= self.limit)
    }

    fn enter(&mut self, place: usize) {
        self.stops.push(place);
        checked!(self.counts.at_place[place] += 1);
        let sets = self.prices.places[place].sets.iter();
        sets.for_each(|&set| checked!(self.counts.in_set[set] += 1));
    }

    /// Takes back the last stop, if there is one.
    fn leave(&mut self) {
        let Some(place) = self.stops.pop() else { return };
        checked!(self.counts.at_place[place] -= 1);
        let sets = self.prices.places[place].sets.iter();
        sets.for_each(|&set| checked!(self.counts.in_set[set] -= 1));
    }
}
