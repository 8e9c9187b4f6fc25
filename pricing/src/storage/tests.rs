use pickproof_budget::Budget;
use pickproof_instances::{Distances, Length, Point, Policy, Warehouse};
use rand::Rng;

use super::*;
use crate::route::{shortest_cycle, tour};
use crate::testing::{distance, random_distances, random_picks, random_warehouse, seeded};

const SCALE: i64 = 3;

/// A pricing problem, spelt out.
struct Case {
    room: Vec<usize>,
    prizes: Vec<i64>,
    amounts: Vec<(PlaceSet, i64)>,
    rules: Vec<(PlaceSet, bool)>,
    stops: usize,
}

impl Case {
    fn random(random: &mut impl Rng, places: usize) -> Self {
        let set = |random: &mut dyn rand::RngCore| {
            (0..places as Place).filter(|_| random.random_bool(0.35)).collect::<PlaceSet>()
        };
        let sets = [0, 3, 8, 150][random.random_range(0..4)];
        let size = 200 / (sets + 2) + 2;
        Self {
            room: (0..places).map(|_| random.random_range(1..=3)).collect(),
            prizes: (0..places).map(|_| random.random_range(0..60)).collect(),
            amounts: (0..sets)
                .map(|_| (set(random), random.random_range(-size / 2..=size)))
                .collect(),
            rules: (0..random.random_range(0..3)).map(|_| (set(random), random.random())).collect(),
            stops: random.random_range(1..=4),
        }
    }

    fn earned(&self, stops: &[Place]) -> Option<i64> {
        let sets =
            self.amounts.iter().filter(|(set, _)| set.meets(stops)).map(|(_, amount)| amount);
        let total = sets.chain(stops.iter().map(|&place| &self.prizes[place as usize])).sum();
        let fits = stops.chunk_by(|a, b| a == b).all(|run| run.len() <= self.room[run[0] as usize]);
        (fits && self.rules.iter().all(|(set, holds)| set.meets(stops) == *holds)).then_some(total)
    }

    /// Compares a pricer with all columns, at limits on both sides of the optimum. Returns that.
    fn verify(
        &self,
        length: impl Fn(&[Place]) -> Length,
        mut search: impl FnMut(&Query) -> Found,
    ) -> Option<i64> {
        let mut all = vec![Stops::new()];
        for _ in 0..self.stops {
            let longer = |stops: Stops| {
                let next = stops.last().copied().unwrap_or(0)..self.room.len() as Place;
                next.map(move |place| stops.iter().copied().chain([place]).collect())
            };
            all = all.into_iter().flat_map(longer).collect();
        }
        let amounts = self.amounts.iter().map(|(set, amount)| (set, *amount));
        let rules = self.rules.iter().map(|(set, holds)| (set, *holds));
        let stop_prizes = &StopPrizes::new(&self.room, &self.prizes, amounts, rules);
        let (stops, budget) = (self.stops, &Budget::unlimited());
        assert!(all.iter().all(|stops| stop_prizes.earned(stops) == self.earned(stops)));
        let reduced =
            |stops: &[Place]| self.earned(stops).map(|earned| SCALE * length(stops) - earned);
        let best = all.iter().filter_map(|stops| reduced(stops)).min();
        for (margin, width) in [(0, usize::MAX), (1, usize::MAX), (500, usize::MAX), (40, 1)] {
            let limit = best.unwrap_or(1000) + margin;
            let query = Query { stop_prizes, stops, scale: SCALE, limit, width, budget };
            let Found { tours, exact } = search(&query);
            assert!(exact || width == 1);
            for (cost, stops) in &tours {
                assert_eq!(stops.len(), self.stops);
                assert!(reduced(stops).unwrap() <= *cost && *cost < limit);
            }
            if exact {
                assert_eq!(tours.first().map(|tour| tour.0), best.filter(|&best| best < limit));
            }
        }
        best
    }
}

fn distances_in(warehouse: &Warehouse, points: &[Point]) -> Distances {
    let (depot, crossings) = (warehouse.depot(), warehouse.cross_aisles());
    let inside = points.iter().map(|point| ((warehouse.aisles()[point.aisle], point.y), 0));
    let nodes: Vec<_> =
        [((depot.x, crossings[depot.cross_aisle]), depot.spur)].into_iter().chain(inside).collect();
    let entry = |from: usize, to: usize| {
        let ((place, spur), (other, other_spur)) = (nodes[from], nodes[to]);
        if from == to { 0 } else { distance(warehouse, place, other) + spur + other_spur }.into()
    };
    let rows = (0..nodes.len()).map(|from| (0..nodes.len()).map(|to| entry(from, to)).collect());
    Distances::new(&rows.collect::<Vec<_>>()).unwrap()
}

#[test]
fn both_pricers_equal_brute_force_and_each_other_in_warehouses() {
    let (mut random, mut labels) = (seeded(5), Labels::default());
    for round in 0..900 {
        let policy = Policy::ALL[round % 6];
        let blocks = if round % 6 < 2 { 1 + round / 6 % 3 } else { 1 };
        let warehouse = random_warehouse(&mut random, blocks, 1);
        let count = random.random_range(1..=7);
        let points = random_picks(&mut random, &warehouse, count + round / 18 % 4);
        let (places, fixed) = points.split_at(count);
        let case = Case::random(&mut random, count);
        let length = |stops: &[Place]| {
            let picks =
                stops.iter().map(|&place| places[place as usize]).chain(fixed.iter().copied());
            tour(&warehouse, policy, &picks.collect::<Vec<_>>()).length
        };
        let graph = RouteGraph::new(&warehouse, policy, places, fixed);
        let best = case.verify(length, |query| labels.search(&graph, query).unwrap());
        if policy == Policy::Optimal {
            let (distances, all) =
                (distances_in(&warehouse, &points), Vec::from_iter(0..points.len()));
            let paths = ElementaryPaths::new(&distances, &all[..count], &all[count..]);
            assert_eq!(case.verify(length, |query| paths.search(query).unwrap()), best);
        }
    }
}

#[test]
fn elementary_paths_equal_brute_force_under_asymmetric_distances() {
    let mut random = seeded(6);
    for round in 0..400 {
        let distances = random_distances(&mut random, 8);
        let places: Vec<usize> = (0..random.random_range(1..=7)).collect();
        let fixed = &[7, 2, 5][..round % 4];
        let length = |stops: &[Place]| {
            let mut locations: Vec<_> =
                stops.iter().map(|&place| place as usize).chain(fixed.iter().copied()).collect();
            locations.sort_unstable();
            locations.dedup();
            shortest_cycle(&distances, &mut locations)
        };
        let paths = ElementaryPaths::new(&distances, &places, fixed);
        Case::random(&mut random, places.len())
            .verify(length, |query| paths.search(query).unwrap());
    }
}
