//! The tour lengths of sets of locations, with a cache.

use std::sync::{Mutex, PoisonError};

use num_integer::gcd;
use pickproof_instances::{Distances, Layout, Length, MAX_LOCATIONS};
use rustc_hash::FxHashMap;

use crate::tour;
use crate::tour::Tours;

/// The cache is emptied when it has grown to about this size.
const CACHE_BYTES: usize = 1 << 28;
/// What an entry of the cache takes beyond its key.
const ENTRY_BYTES: usize = 64;

const _: () = assert!(MAX_LOCATIONS <= 1 << 16, "a key holds locations in 16 bits");

#[derive(Clone)]
enum Router {
    /// With one list for each location.
    Aisles(Box<Tours>),
    Matrix(Distances),
}

#[derive(Clone)]
pub(super) struct Lengths {
    router: Router,
    /// For each location, the first one at the same point, which stands for it in a key.
    first_alike: Vec<u16>,
    cache: FxHashMap<Box<[u16]>, Length>,
    bytes: usize,
    key: Vec<u16>,
}

/// Lends a cache to each thread that asks.
pub(super) struct SharedLengths {
    first: Lengths,
    spare: Mutex<Vec<Lengths>>,
}

impl SharedLengths {
    pub fn new(first: Lengths) -> Self {
        Self { first, spare: Mutex::default() }
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut Lengths) -> R) -> R {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let lent = spare().pop();
        let mut lengths = lent.unwrap_or_else(|| self.first.clone());
        let result = work(&mut lengths);
        spare().push(lengths);
        result
    }
}

impl Lengths {
    pub fn new(layout: &Layout) -> Self {
        let (router, first_alike) = match layout {
            Layout::Aisles { warehouse, policy, points } => {
                let lists: Vec<_> = points.iter().map(|&point| [point]).collect();
                let mut firsts = FxHashMap::default();
                let first = |(point, location)| *firsts.entry(point).or_insert(location);
                let tours = Box::new(Tours::new(warehouse, *policy, &lists));
                (Router::Aisles(tours), points.iter().zip(0..).map(first).collect())
            }
            Layout::Matrix(distances) => {
                (Router::Matrix(distances.clone()), (0..).take(distances.locations()).collect())
            }
        };
        Self { router, first_alike, cache: FxHashMap::default(), bytes: 0, key: Vec::new() }
    }

    /// The tour length of the locations of one order, which may repeat. It is at most 2^40.
    pub fn of(&mut self, locations: impl IntoIterator<Item = usize>) -> Length {
        self.key.clear();
        locations.into_iter().for_each(|location| self.key.push(self.first_alike[location]));
        self.key.sort_unstable();
        self.key.dedup();
        if let Some(&length) = self.cache.get(&self.key[..]) {
            return length;
        }
        let locations: Vec<_> = self.key.iter().map(|&location| usize::from(location)).collect();
        let length = match &mut self.router {
            Router::Aisles(tours) => tours.length_with(&locations),
            Router::Matrix(distances) => shortest_cycle(distances, &locations),
        };
        if self.bytes > CACHE_BYTES {
            self.cache.clear();
            self.bytes = 0;
        }
        checked!(self.bytes += ENTRY_BYTES + size_of_val(&self.key[..]));
        self.cache.insert(self.key[..].into(), length);
        length
    }
}

/// A positive number that divides every tour length.
pub(super) fn grid(layout: &Layout) -> Length {
    match layout {
        Layout::Aisles { warehouse, points, .. } => tour::grid(warehouse, points.iter().copied()),
        Layout::Matrix(distances) => {
            let entries = (0..=distances.locations()).flat_map(|node| distances.from(node));
            entries.copied().fold(0, gcd).max(1)
        }
    }
}

/// The recursion of Held and Karp, for the at most 16 locations of an order.
fn shortest_cycle(distances: &Distances, locations: &[usize]) -> Length {
    let count = locations.len();
    // At `set * count + last`: the shortest path from the depot through the set and on to `last`.
    let mut paths = vec![0; checked!(count << count)];
    let path_to = |paths: &[Length], set: usize, node: usize| {
        let members = (0..count).filter(|last| set >> last & 1 == 1);
        let via = members.map(|last| {
            let (before, from) = (set ^ 1 << last, checked!(locations[last] + 1));
            checked!(paths[checked!(before * count + last)] + distances.from(from)[node])
        });
        via.min().unwrap_or(distances.from(0)[node])
    };
    for set in 0..1 << count {
        for last in (0..count).filter(|last| set >> last & 1 == 0) {
            paths[checked!(set * count + last)] =
                path_to(&paths, set, checked!(locations[last] + 1));
        }
    }
    path_to(&paths, checked!((1 << count) - 1), 0)
}
