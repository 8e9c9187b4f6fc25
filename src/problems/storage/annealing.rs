//! Simulated annealing over exchanges of articles between places.
//!
//! A move changes a few tours. Their lengths come from a table of those seen before, keyed by a sum
//! that a move updates in constant time. A tour that is not there is first given its lower bound,
//! and is measured only if the move could still be accepted.

use pickproof_budget::{Budget, Stopped};
use pickproof_engine::{MasterProblem, PluginResult, Point, PrimalHeuristic};
use pickproof_instances::{Layout, Length, Policy};
use pickproof_pricing::storage::Place;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::tours::{self, Tours};
use super::{Plan, Storage};

const TABLE_SIZE: usize = 1 << 15;
/// The last temperature, as a share of what a typical move loses.
const LAST_TEMPERATURE: f64 = 0.04;

type Found = PluginResult<Option<Plan>>;

/// The heuristic of a model: annealing from a greedy plan, and from rounded LP points.
#[derive(Clone)]
pub struct Annealing<M: MasterProblem> {
    pub start: fn(&mut M, &Budget) -> Plan,
    pub round: fn(&mut M, &Point<M>, u64, &Budget) -> Plan,
}

impl<M: MasterProblem<Solution = Plan>> PrimalHeuristic<M> for Annealing<M> {
    fn start(&mut self, master: &mut M, budget: &Budget) -> Found {
        Ok(Some((self.start)(master, budget)))
    }

    fn round(&mut self, master: &mut M, point: &Point<M>, work: u64, budget: &Budget) -> Found {
        Ok(Some((self.round)(master, point, work, budget)))
    }
}

/// What stays from one run to the next.
#[derive(Clone)]
pub struct Annealer {
    random: ChaCha8Rng,
    /// A random number for each location. A tour's key is the sum over its picks.
    keys: Vec<u64>,
    /// Keys with their lengths. Two tours with one key would only mislead the search.
    table: Vec<(u64, Length)>,
}

struct Run<'a> {
    storage: &'a Storage<'a>,
    annealer: &'a mut Annealer,
    tours: Tours<'a>,
    articles: Vec<usize>,
    nearest: Vec<usize>,
    places: Vec<Option<Place>>,
    contents: Vec<Vec<usize>>,
    /// For each demand, the key and the length of its tour.
    current: Vec<(u64, Length)>,
    /// The move in hand: articles with the places that they left.
    moved: Vec<(usize, usize)>,
    /// The demands that it changes, each with its key and length before.
    changed: Vec<(usize, (u64, Length))>,
    is_changed: Vec<bool>,
    unmeasured: Vec<usize>,
    work: usize,
}

impl Annealer {
    pub fn new(storage: &Storage, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let keys = storage.instance.locations().iter().map(|_| random.random()).collect();
        Self { random, keys, table: vec![(0, 0); TABLE_SIZE] }
    }

    /// Draws other random numbers from now on.
    pub fn diverge(&mut self, stream: u64) {
        self.random.set_stream(stream);
    }

    /// A first plan, with work that grows with the instance.
    pub fn start(&mut self, storage: &Storage, budget: &Budget) -> Plan {
        const MOST_WORK: u64 = 5_000_000_000;
        let lines: u64 = storage.demands.iter().map(|demand| demand.free.len() as u64).sum();
        let work = (storage.used().count() as u64).pow(2).saturating_mul(300 * lines);
        self.improve(storage, storage.place_greedily([]), 0.25, work.min(MOST_WORK), budget)
    }

    /// A plan that costs no more than that of the wishes `(article, place)`.
    pub fn round(
        &mut self,
        storage: &Storage,
        wishes: impl IntoIterator<Item = (usize, usize)>,
        work: u64,
        budget: &Budget,
    ) -> Plan {
        self.improve(storage, storage.place_greedily(wishes), 0.15, work, budget)
    }

    /// Improves places with about `work`. `heat` is the first temperature, as a share of what a
    /// typical move loses.
    fn improve(
        &mut self,
        storage: &Storage,
        mut places: Vec<Option<Place>>,
        heat: f64,
        work: u64,
        budget: &Budget,
    ) -> Plan {
        if work > 0 && storage.used().next().is_some() && storage.places.len() > 1 {
            // At the deadline, the best places so far still count.
            let _ = Run::new(storage, self, places.clone()).anneal(heat, work, budget, &mut places);
        }
        storage.plan(places)
    }
}

impl<'a> Run<'a> {
    fn new(storage: &'a Storage, annealer: &'a mut Annealer, places: Vec<Option<Place>>) -> Self {
        let (mut tours, mut contents) = (storage.tours(), vec![Vec::new(); storage.places.len()]);
        for (article, place) in places.iter().enumerate() {
            place.inspect(|&place| contents[usize::from(place)].push(article));
        }
        let current = storage.demands.iter().map(|demand| {
            let locations = || storage.locations(demand, demand.stops(&places));
            let key = locations().map(|at| annealer.keys[at]).fold(0, u64::wrapping_add);
            (key, tours.length(locations()))
        });
        Self {
            current: current.collect(),
            storage,
            annealer,
            tours,
            articles: storage.used().collect(),
            nearest: storage.nearest_first(),
            places,
            contents,
            moved: Vec::new(),
            changed: Vec::new(),
            is_changed: vec![false; storage.demands.len()],
            unmeasured: Vec::new(),
            work: 0,
        }
    }

    fn anneal(
        &mut self,
        heat: f64,
        work: u64,
        budget: &Budget,
        best: &mut Vec<Option<Place>>,
    ) -> Result<(), Stopped> {
        const SAMPLES: usize = 60;
        let mut losses = Vec::new();
        for _ in 0..SAMPLES {
            self.propose();
            losses.extend(self.change(Length::MAX).filter(|&change| change > 0));
            self.finish(false);
            budget.spend(std::mem::take(&mut self.work))?;
        }
        losses.sort_unstable();
        let typical = losses.get(losses.len() / 2).map_or(1.0, |&loss| loss as f64);

        let (end, mut above_best) = (budget.work() + work, 0);
        while let Some(left) = end.checked_sub(budget.work()) {
            let warmth = (heat / LAST_TEMPERATURE).powf(left as f64 / work as f64);
            let temperature = typical * LAST_TEMPERATURE * warmth;
            while self.work < 20_000 {
                self.propose();
                let allowed = -temperature * (1.0 - self.annealer.random.random::<f64>()).ln();
                let change = self.change(allowed as Length);
                self.finish(change.is_some());
                above_best += change.unwrap_or(0);
                if above_best < 0 {
                    above_best = 0;
                    best.clone_from(&self.places);
                    self.work += best.len() / 8;
                }
            }
            budget.spend(std::mem::take(&mut self.work))?;
        }
        Ok(())
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.annealer.random.random_range(0..choices.len() as u32) as usize]
    }

    fn place_of(&self, article: usize) -> usize {
        self.places[article].map_or(0, usize::from)
    }

    /// Draws a move, and carries it out on `places` and the keys.
    fn propose(&mut self) {
        let (storage, count) = (self.storage, self.contents.len());
        let [kind, first, second] =
            self.annealer.random.random::<[u32; 3]>().map(|value| value as usize);
        let article = self.articles[first % self.articles.len()];
        let (from, other) = (self.place_of(article), self.articles[second % self.articles.len()]);
        // Near an article of the same order, or about as near the depot as the places in use.
        let to = match kind % 8 {
            0..3 => {
                let user = self.pick(&storage.users[article]);
                let partner = self.pick(&storage.demands[user].free);
                (self.place_of(partner) + second % 3).clamp(1, count) - 1
            }
            3..5 => self.place_of(other),
            5..7 => self.nearest[second % count.min(self.articles.len() + 2)],
            _ => second % count,
        };
        self.work += 40;
        let (size, draw) = ((kind >> 3) % 32, kind >> 8);
        match size {
            0..6 => self.exchange_places(from, to, 1),
            6..11 => self.exchange_places(from, to, 2 + draw % 4),
            11..13 => self.exchange_orders(article, other),
            _ if from == to => {}
            _ => {
                self.relocate(article, to);
                let there = &self.contents[to];
                if let Some(&evicted) = there.get(draw % storage.room[to].min(there.len() + 1)) {
                    self.relocate(evicted, from);
                }
            }
        }
    }

    /// Exchanges all that lies in two runs of places, as far as it fits.
    fn exchange_places(&mut self, first: usize, second: usize, length: usize) {
        let (room, count) = (&self.storage.room, self.contents.len());
        for (a, b) in (first..count).zip(second..count).take(length.min(first.abs_diff(second))) {
            if self.contents[a].len() <= room[b] && self.contents[b].len() <= room[a] {
                (0..self.contents[a].len())
                    .for_each(|index| self.relocate(self.contents[a][index], b));
                (0..self.contents[b].len())
                    .for_each(|index| self.relocate(self.contents[b][index], a));
            }
        }
    }

    /// Exchanges the articles that only one of two orders has, the most shared first.
    fn exchange_orders(&mut self, first: usize, second: usize) {
        let storage = self.storage;
        let [first, second] = [first, second]
            .map(|article| &storage.demands[self.pick(&storage.users[article])].free);
        let own = |free: &[usize], other: &[usize]| {
            let mut own = free.to_vec();
            own.retain(|article| other.binary_search(article).is_err());
            own.sort_by_key(|&article| {
                (std::cmp::Reverse(storage.users[article].len()), self.places[article])
            });
            own
        };
        for (a, b) in own(first, second).into_iter().zip(own(second, first)) {
            let (from, to) = (self.place_of(a), self.place_of(b));
            self.relocate(a, to);
            self.relocate(b, from);
        }
        self.work += 30 * (first.len() + second.len());
    }

    /// Adds an article to the move, of which it is not yet a part.
    fn relocate(&mut self, article: usize, to: usize) {
        let (storage, from) = (self.storage, self.place_of(article));
        self.moved.push((article, from));
        self.places[article] = Some(to as Place);
        let [old, new] = [from, to].map(|place| self.annealer.keys[storage.places[place]]);
        for &user in &storage.users[article] {
            if !std::mem::replace(&mut self.is_changed[user], true) {
                self.changed.push((user, self.current[user]));
            }
            self.current[user].0 = self.current[user].0.wrapping_add(new).wrapping_sub(old);
        }
    }

    /// What the move adds to the cost, unless that is above `allowed`.
    fn change(&mut self, allowed: Length) -> Option<Length> {
        let (storage, layout) = (self.storage, self.storage.instance.layout());
        let is_costly = matches!(layout, Layout::Matrix(_)) || layout.policy() == Policy::Optimal;
        let locations = |user: usize| {
            let demand = &storage.demands[user];
            storage.locations(demand, demand.stops(&self.places))
        };
        let size =
            |user: usize| storage.demands[user].free.len() + storage.demands[user].fixed.len();
        let mut change = 0;
        self.unmeasured.clear();
        for &(user, (_, before)) in &self.changed {
            let (key, length) = &mut self.current[user];
            let (known, known_length) = self.annealer.table[*key as usize % TABLE_SIZE];
            *length = known_length;
            if known != *key {
                self.unmeasured.push(user);
                let is_bounded = is_costly && size(user) > 5;
                *length = if is_bounded { self.tours.lower_bound(locations(user)) } else { 0 };
                self.work += 20 * size(user);
            }
            change += storage.demands[user].weight() * (*length - before);
        }
        self.work += 10 * self.changed.len();
        for &user in &self.unmeasured {
            if change > allowed {
                break;
            }
            let (key, bound) = self.current[user];
            let length = self.tours.length(locations(user));
            (self.current[user].1, self.annealer.table[key as usize % TABLE_SIZE]) =
                (length, (key, length));
            change += storage.demands[user].weight() * (length - bound);
            self.work += tours::work(layout, size(user));
        }
        (change <= allowed).then_some(change)
    }

    /// Keeps the move, or takes it back.
    fn finish(&mut self, keep: bool) {
        for (user, before) in self.changed.drain(..) {
            self.is_changed[user] = false;
            if !keep {
                self.current[user] = before;
            }
        }
        for (article, left) in self.moved.drain(..) {
            if keep {
                self.contents[left].retain(|&other| other != article);
                self.contents[self.places[article].map_or(0, usize::from)].push(article);
            } else {
                self.places[article] = Some(left as Place);
            }
        }
    }
}
