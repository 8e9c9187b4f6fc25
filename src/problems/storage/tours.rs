//! Tours through locations, under either kind of layout.

use pickproof_instances::solution::Route;
use pickproof_instances::{Distances, Id, Layout, Length, Pick, Point};
use pickproof_pricing::route::{TourLengths, shortest_cycle};

use crate::problems::routing;

/// Measures tours through locations, which may repeat.
#[derive(Clone)]
pub enum Tours<'a> {
    Aisles { lengths: TourLengths<'a>, points: &'a [Point], picks: Vec<Point> },
    Matrix(&'a Distances),
}

impl<'a> Tours<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        match layout {
            Layout::Aisles { warehouse, policy, points } => Self::Aisles {
                lengths: TourLengths::new(warehouse, *policy),
                points,
                picks: Vec::new(),
            },
            Layout::Matrix(distances) => Self::Matrix(distances),
        }
    }

    pub fn length(&mut self, locations: impl IntoIterator<Item = usize>) -> Length {
        self.measure(locations, TourLengths::length, |distances, mut locations| {
            shortest_cycle(distances, &mut locations)
        })
    }

    /// At most the length, and much quicker than an optimal tour.
    pub fn lower_bound(&mut self, locations: impl IntoIterator<Item = usize>) -> Length {
        self.measure(locations, TourLengths::lower_bound, |distances, locations| {
            // The tour passes any two of its locations in one of two sequences.
            let via = |a: usize, b: usize| {
                distances.from(0)[a + 1] + distances.from(a + 1)[b + 1] + distances.from(b + 1)[0]
            };
            let pairs = locations.iter().flat_map(|&a| locations.iter().map(move |&b| (a, b)));
            pairs.map(|(a, b)| via(a, b).min(via(b, a))).max().unwrap_or(0)
        })
    }

    fn measure(
        &mut self,
        locations: impl IntoIterator<Item = usize>,
        in_aisles: impl FnOnce(&mut TourLengths<'a>, &[Point]) -> Length,
        in_matrix: impl FnOnce(&Distances, Vec<usize>) -> Length,
    ) -> Length {
        match self {
            Self::Aisles { lengths, points, picks } => {
                picks.clear();
                picks.extend(locations.into_iter().map(|location| points[location]));
                picks.sort_unstable();
                in_aisles(lengths, picks)
            }
            Self::Matrix(distances) => in_matrix(distances, distinct(locations)),
        }
    }
}

fn distinct(locations: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut locations = Vec::from_iter(locations);
    locations.sort_unstable();
    locations.dedup();
    locations
}

/// The work of measuring a tour through so many locations.
pub fn work(layout: &Layout, locations: usize) -> usize {
    match layout {
        Layout::Aisles { warehouse, policy: pickproof_instances::Policy::Optimal, .. } => {
            let columns = locations.min(warehouse.aisles().len()) + 1;
            20 * locations + 20 * columns * 5usize.pow(warehouse.blocks() as u32)
        }
        Layout::Aisles { .. } => 20 + 15 * locations,
        Layout::Matrix(_) => 100 + ((locations * locations) << locations),
    }
}

/// At least the length of any tour.
pub fn longest(layout: &Layout) -> Length {
    match layout {
        Layout::Aisles { warehouse, .. } => warehouse.longest_tour(),
        Layout::Matrix(distances) => {
            (pickproof_instances::MAX_MATRIX_ORDER_LINES as Length + 1)
                * entries(distances).max().unwrap_or(0)
        }
    }
}

/// A divisor of every tour's length.
pub fn grid(layout: &Layout) -> Length {
    match layout {
        Layout::Aisles { warehouse, points, .. } => {
            routing::grid(warehouse, points.iter().copied())
        }
        Layout::Matrix(distances) => entries(distances).fold(0, num_integer::gcd).max(1),
    }
}

fn entries(distances: &Distances) -> impl Iterator<Item = Length> {
    (0..=distances.locations()).flat_map(|node| distances.from(node).iter().copied())
}

/// The tour through some articles, each with its location, in the terms of the input.
pub fn route(layout: &Layout, mut picks: Vec<(Id, usize)>) -> Route {
    match layout {
        Layout::Aisles { warehouse, policy, points } => {
            let picks = picks.into_iter().map(|(article, at)| Pick { article, point: points[at] });
            routing::route(warehouse, *policy, &mut Vec::from_iter(picks), |pick| pick).1
        }
        Layout::Matrix(distances) => {
            let mut sequence = distinct(picks.iter().map(|pick| pick.1));
            let length = distances.scale().to_decimal(shortest_cycle(distances, &mut sequence));
            picks.sort_by_key(|pick| sequence.iter().position(|&at| at == pick.1));
            Route::new(length, picks.into_iter().map(|pick| pick.0).collect(), Vec::new())
        }
    }
}
