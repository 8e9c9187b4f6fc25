//! Storage assignment with picker routing.

mod aisles;
mod annealing;
pub mod builder;
mod compact;
pub mod generator;
pub mod grading;
mod merge;
pub mod picture;
mod routes;
mod strategy;
mod subsets;
pub mod table;
mod tours;
mod tree;
#[cfg(test)]
mod trials;

use pickproof_engine::{Candidate, MasterProblem};
use pickproof_instances::solution::{OrderTour, Placement, Solution, StoragePlan};
use pickproof_instances::{Length, StorageAssignment};
use pickproof_pricing::storage::Place;

use crate::run::ToSolution;
use tours::Tours;

/// What is left to decide once the fixed articles are in place.
pub struct Storage<'a> {
    instance: &'a StorageAssignment,
    /// The location of each place.
    places: Vec<usize>,
    room: Vec<usize>,
    /// The length of the tour to each place alone.
    round_trips: Vec<Length>,
    demands: Vec<Demand>,
    /// For each article, the demands in which it is free.
    users: Vec<Vec<usize>>,
    /// Why the articles do not fit, if they do not.
    shortage: Option<String>,
}

/// Orders with the same free articles and the same fixed locations, and thus the same tour.
struct Demand {
    orders: Vec<usize>,
    free: Vec<usize>,
    fixed: Vec<usize>,
}

/// A place for each free article that some order uses.
#[derive(Clone)]
pub struct Plan {
    places: Vec<Option<Place>>,
    cost: Length,
}

impl Demand {
    fn weight(&self) -> i64 {
        self.orders.len() as i64
    }

    /// The places of its free articles.
    fn stops(&self, places: &[Option<Place>]) -> impl Iterator<Item = Place> {
        self.free.iter().filter_map(|&article| places[article])
    }
}

impl<'a> Storage<'a> {
    pub fn new(instance: &'a StorageAssignment) -> Self {
        let (locations, articles) = (instance.locations(), instance.articles());
        let mut held = vec![0; locations.len()];
        articles.iter().filter_map(|article| article.fixed_at).for_each(|at| held[at] += 1);
        let places: Vec<usize> =
            (0..held.len()).filter(|&at| held[at] < locations[at].capacity).collect();
        let room = places.iter().map(|&at| locations[at].capacity - held[at]).collect();
        let mut tours = Tours::new(instance.layout());
        let round_trips = places.iter().map(|&at| tours.length([at])).collect();

        let demands = demands(instance);
        let mut users = vec![Vec::new(); articles.len()];
        for (index, demand) in demands.iter().enumerate() {
            demand.free.iter().for_each(|&article| users[article].push(index));
        }
        let shortage = shortage(instance, &held);
        Self { instance, places, room, round_trips, demands, users, shortage }
    }

    fn tours(&self) -> Tours<'a> {
        Tours::new(self.instance.layout())
    }

    /// The free articles that some order uses.
    fn used(&self) -> impl Iterator<Item = usize> {
        (0..self.users.len()).filter(|&article| !self.users[article].is_empty())
    }

    /// The places by rising round trip.
    fn nearest_first(&self) -> Vec<usize> {
        let mut places = Vec::from_iter(0..self.places.len());
        places.sort_by_key(|&place| self.round_trips[place]);
        places
    }

    /// Each place once for each article that it has room for, by rising round trip.
    fn slots(&self, room: &[usize]) -> impl Iterator<Item = usize> {
        self.nearest_first().into_iter().flat_map(|place| std::iter::repeat_n(place, room[place]))
    }

    /// The locations of a demand's tour if its free articles lie at some places.
    fn locations(
        &self,
        demand: &Demand,
        stops: impl IntoIterator<Item = Place>,
    ) -> impl Iterator<Item = usize> {
        let free = stops.into_iter().map(|place| self.places[usize::from(place)]);
        free.chain(demand.fixed.iter().copied())
    }

    /// The length of all tours of a demand.
    fn cost(
        &self,
        tours: &mut Tours,
        demand: &Demand,
        stops: impl IntoIterator<Item = Place>,
    ) -> Length {
        demand.weight() * tours.length(self.locations(demand, stops))
    }

    fn plan(&self, places: Vec<Option<Place>>) -> Plan {
        let mut tours = self.tours();
        let cost = |demand: &Demand| self.cost(&mut tours, demand, demand.stops(&places));
        Plan { cost: self.demands.iter().map(cost).sum(), places }
    }

    /// Gives each article the first of its wishes `(article, place)` that has room, and the others
    /// the nearest room left, the most ordered first. The articles must fit.
    fn place_greedily(
        &self,
        wishes: impl IntoIterator<Item = (usize, usize)>,
    ) -> Vec<Option<Place>> {
        let (mut room, mut places) = (self.room.clone(), vec![None; self.users.len()]);
        for (article, place) in wishes {
            if places[article].is_none() && room[place] > 0 {
                (places[article], room[place]) = (Some(place as Place), room[place] - 1);
            }
        }
        let mut waiting: Vec<usize> =
            self.used().filter(|&article| places[article].is_none()).collect();
        let orders = |article: usize| {
            self.users[article].iter().map(|&user| self.demands[user].weight()).sum::<i64>()
        };
        waiting.sort_by_cached_key(|&article| (-orders(article), self.users[article][0]));
        for (article, place) in waiting.into_iter().zip(self.slots(&room)) {
            places[article] = Some(place as Place);
        }
        places
    }
}

/// Candidates of several kinds: the best of each, then the second best, and so on. They rank by
/// their fractionality times their weight.
fn in_turns<M: MasterProblem>(
    kinds: impl IntoIterator<Item = Vec<Candidate<M>>>,
    weight: impl Fn(&Candidate<M>) -> f64,
) -> Vec<Candidate<M>> {
    let score = |candidate: &Candidate<M>| weight(candidate) * candidate.fractionality();
    let mut ranked = Vec::new();
    for mut kind in kinds {
        kind.sort_by(|a, b| score(b).total_cmp(&score(a)));
        ranked.extend(kind.into_iter().enumerate());
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

fn demands(instance: &StorageAssignment) -> Vec<Demand> {
    let fixed_at = |article: usize| instance.articles()[article].fixed_at;
    let keyed = instance.orders().iter().map(|order| {
        let mut fixed: Vec<usize> =
            order.articles.iter().filter_map(|&article| fixed_at(article)).collect();
        fixed.sort_unstable();
        fixed.dedup();
        let free = order.articles.iter().copied().filter(|&article| fixed_at(article).is_none());
        (free.collect::<Vec<_>>(), fixed)
    });
    let alike = merge::equal_keys(keyed.enumerate());
    alike.into_iter().map(|((free, fixed), orders)| Demand { orders, free, fixed }).collect()
}

fn shortage(instance: &StorageAssignment, held: &[usize]) -> Option<String> {
    let locations = instance.locations();
    let overfull = locations.iter().zip(held).find(|(location, held)| **held > location.capacity);
    if let Some((location, held)) = overfull {
        let (id, capacity) = (&location.id, location.capacity);
        return Some(format!("{held} articles are fixed at location {id}, which holds {capacity}"));
    }
    let (articles, space) =
        (instance.articles().len(), locations.iter().map(|at| at.capacity).sum());
    (articles > space)
        .then(|| format!("there are {articles} articles, but the locations hold only {space}"))
}

/// The plan and the tours for the articles that have a location.
pub fn storage_plan(instance: &StorageAssignment, located: &[Option<usize>]) -> StoragePlan {
    let named = |article: usize| Some((instance.articles()[article].id.clone(), located[article]?));
    let placement =
        |(article, at): (_, usize)| Placement::new(article, instance.locations()[at].id.clone());
    let tours = instance.orders().iter().map(|order| {
        let picks = order.articles.iter().filter_map(|&article| named(article));
        OrderTour::new(order.id.clone(), tours::route(instance.layout(), picks.collect()))
    });
    StoragePlan::new((0..located.len()).filter_map(named).map(placement).collect(), tours.collect())
}

impl ToSolution for Storage<'_> {
    type Found = Plan;

    /// Articles that no order uses fill the room that is left.
    fn to_solution(&self, plan: &Plan) -> Solution {
        let (instance, mut room) = (self.instance, self.room.clone());
        plan.places.iter().flatten().for_each(|&place| room[usize::from(place)] -= 1);
        let mut spare = (0..room.len()).flat_map(|place| std::iter::repeat_n(place, room[place]));
        let located = instance.articles().iter().zip(&plan.places).map(|(article, place)| {
            let free = || Some(self.places[place.map(usize::from).or_else(|| spare.next())?]);
            article.fixed_at.or_else(free).expect("a plan exists only if the articles fit")
        });
        Solution::Storage(storage_plan(instance, &Vec::from_iter(located.map(Some))))
    }

    fn infeasibility(&self) -> Option<String> {
        self.shortage.clone()
    }
}
