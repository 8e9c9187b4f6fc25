//! Tour lengths without their walks, and a quick lower bound on them.

use pickproof_instances::{Length, Point, Policy, Warehouse};

use super::block_of;
use super::services::{CLOSED, START, STATES, Service, UNREACHABLE, transitions};
use super::states::{Action, StateSpace};

/// Computes the lengths of tours. Picks must be sorted, and may repeat.
#[derive(Clone)]
pub struct TourLengths<'a> {
    warehouse: &'a Warehouse,
    policy: Policy,
    depths: Vec<Length>,
    costs: Vec<Length>,
    next_costs: Vec<Length>,
}

impl<'a> TourLengths<'a> {
    /// The policy must suit the warehouse, as instances ensure.
    pub fn new(warehouse: &'a Warehouse, policy: Policy) -> Self {
        Self { warehouse, policy, depths: Vec::new(), costs: Vec::new(), next_costs: Vec::new() }
    }

    /// The length of [`tour`](super::tour), for a depot without links and any policy but no-reversal.
    pub fn length(&mut self, picks: &[Point]) -> Length {
        match self.policy {
            _ if picks.is_empty() => 0,
            Policy::Optimal => self.optimal(picks) + 2 * self.warehouse.depot().spur,
            Policy::Return => self.outside_aisles(picks) + self.returns(picks),
            _ => self.outside_aisles(picks) + self.by_automaton(picks),
        }
    }

    /// A lower bound on the length under any policy: the "aisle first, cross second" bound of
    /// Prunet, Absi and Cattaruzza. It takes the shortest way across, and each block on its own.
    pub fn lower_bound(&mut self, picks: &[Point]) -> Length {
        if picks.is_empty() {
            return 0;
        }
        let (warehouse, home) = (self.warehouse, self.warehouse.depot().cross_aisle);
        let mut total = self.outside_aisles(picks);
        for (block, ends) in warehouse.cross_aisles().windows(2).enumerate() {
            let length = ends[1] - ends[0];
            let (near_side, goes_beyond) = match block >= home {
                true => (Action::Front, picks.iter().any(|pick| pick.y >= ends[1])),
                false => (Action::Back, picks.iter().any(|pick| pick.y <= ends[0])),
            };
            // A closed walk crosses the block an even number of times. Without crossing it, it
            // reaches only the near side. These are the least lengths with an even and an odd
            // number of crossings, the former with at least two, and with all from the near side.
            let (mut even, mut odd, mut uncrossed, mut one_sided) = (2 * length, length, 0, 0);
            for aisle in picks.chunk_by(|a, b| a.aisle == b.aisle) {
                self.collect_depths(aisle, block);
                let inside = Service::Plain(Action::Both).cost(&self.depths, length);
                one_sided += Service::Plain(near_side).cost(&self.depths, length);
                (even, odd) = (
                    (even + inside).min(odd + length),
                    (odd + inside).min(even.min(uncrossed) + length),
                );
                uncrossed += inside;
            }
            let crossed = even.min(odd + length);
            total += if goes_beyond { crossed } else { crossed.min(one_sided) };
        }
        total
    }

    /// The spur, and the way from the leftmost aisle to the rightmost and back.
    fn outside_aisles(&self, picks: &[Point]) -> Length {
        let (depot, xs) = (self.warehouse.depot(), self.warehouse.aisles());
        let (first, last) = (picks[0].aisle, picks[picks.len() - 1].aisle);
        let (left, right) = (xs[first], xs[last]);
        match self.warehouse.depot_links() {
            // No way to the outer aisles is shorter than their own links.
            Some(links) => links[first] + (right - left) + links[last],
            None => 2 * (depot.spur + right.max(depot.x) - left.min(depot.x)),
        }
    }

    fn returns(&self, picks: &[Point]) -> Length {
        let home = self.warehouse.cross_aisles()[self.warehouse.depot().cross_aisle];
        let reach = |aisle: &[Point]| aisle[aisle.len() - 1].y.max(home) - aisle[0].y.min(home);
        2 * picks.chunk_by(|a, b| a.aisle == b.aisle).map(reach).sum::<Length>()
    }

    fn by_automaton(&mut self, picks: &[Point]) -> Length {
        let length = self.warehouse.depth();
        let mut costs = [UNREACHABLE; STATES];
        costs[START] = 0;
        for aisle in picks.chunk_by(|a, b| a.aisle == b.aisle) {
            self.depths.clear();
            match self.warehouse.depot().cross_aisle {
                0 => self.depths.extend(aisle.iter().map(|pick| pick.y)),
                _ => self.depths.extend(aisle.iter().rev().map(|pick| length - pick.y)),
            }
            let before = std::mem::replace(&mut costs, [UNREACHABLE; STATES]);
            for &(from, service, to) in transitions(self.policy) {
                costs[to] = costs[to].min(before[from] + service.cost(&self.depths, length));
            }
        }
        costs[CLOSED]
    }

    /// Sets `depths` to the picks of an aisle in a block, measured from the block's front.
    fn collect_depths(&mut self, aisle: &[Point], block: usize) {
        let front = self.warehouse.cross_aisles()[block];
        let inside = aisle.iter().filter(|pick| block_of(self.warehouse, pick.y) == block);
        self.depths.clear();
        self.depths.extend(inside.map(|pick| pick.y - front));
    }

    /// Sweeps the occupied aisles and the depot, each as a column of the state space.
    fn optimal(&mut self, picks: &[Point]) -> Length {
        let warehouse = self.warehouse;
        let space = StateSpace::of(warehouse.blocks());
        let (depot_x, xs) = (warehouse.depot().x, warehouse.aisles());
        let (left, right) = picks.split_at(picks.partition_point(|pick| xs[pick.aisle] < depot_x));
        let aisles = |picks| <[Point]>::chunk_by(picks, |a, b| a.aisle == b.aisle);
        let column = |aisle| (xs[<[Point]>::first(aisle).map_or(0, |pick| pick.aisle)], aisle);
        let mut columns = (aisles(left).map(column))
            .chain([(depot_x, &[][..])])
            .chain(aisles(right).map(column))
            .peekable();

        self.costs.clear();
        self.costs.resize(space.states_between_columns(), UNREACHABLE);
        self.costs[START] = 0;
        while let Some((x, aisle)) = columns.next() {
            let step = columns.peek().map_or(0, |next| next.0 - x);
            for (index, stage) in space.stages.iter().enumerate() {
                let choices = match index < warehouse.blocks() {
                    true => self.action_costs(aisle, index),
                    false => [0, step, 2 * step, 0, 0, 0],
                };
                self.next_costs.clear();
                self.next_costs.resize(stage.targets, UNREACHABLE);
                for arc in &stage.arcs {
                    let cost = self.costs[arc.from as usize] + choices[arc.choice as usize];
                    let least = &mut self.next_costs[arc.to as usize];
                    *least = cost.min(*least);
                }
                std::mem::swap(&mut self.costs, &mut self.next_costs);
            }
        }
        self.costs[CLOSED]
    }

    /// An aisle without picks stands for the depot.
    fn action_costs(&mut self, aisle: &[Point], block: usize) -> [Length; Action::ALL.len()] {
        if aisle.is_empty() {
            let only = Action::at_depot(self.warehouse, block);
            return Action::ALL.map(|action| if action == only { 0 } else { UNREACHABLE });
        }
        self.collect_depths(aisle, block);
        let ends = self.warehouse.cross_aisles();
        Action::ALL
            .map(|action| Service::Plain(action).cost(&self.depths, ends[block + 1] - ends[block]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::route::tour;
    use crate::testing::{linked, random_picks, random_warehouse, seeded};

    #[test]
    fn lengths_are_those_of_the_walks_and_the_bound_stays_below_and_close() {
        let mut random = seeded(3);
        let (mut bounds, mut lengths) = (0, 0);
        for round in 0..3000 {
            let blocks = 1 + round % 3;
            let warehouse = random_warehouse(&mut random, blocks, 1);
            let mut picks = random_picks(&mut random, &warehouse, round % 13);
            picks.sort_unstable();
            for &policy in if blocks == 1 { &Policy::ALL[..6] } else { &Policy::ALL[..2] } {
                let length = TourLengths::new(&warehouse, policy).length(&picks);
                assert_eq!(length, tour(&warehouse, policy, &picks).length, "{policy} {picks:?}");
            }
            let mut optimal = TourLengths::new(&warehouse, Policy::Optimal);
            let (bound, length) = (optimal.lower_bound(&picks), optimal.length(&picks));
            assert!(bound <= length, "{warehouse:?} {picks:?}");
            (bounds, lengths) = (bounds + bound, lengths + length);
            let warehouse = linked(&mut random, &warehouse);
            let bound = TourLengths::new(&warehouse, Policy::Optimal).lower_bound(&picks);
            assert!(bound <= tour(&warehouse, Policy::Optimal, &picks).length);
        }
        assert!(100 * bounds > 95 * lengths);
    }
}
