//! Minimum-cost flow by successive shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pickproof_budget::{Budget, Stopped};

/// A graph with demands, whose costs and capacities change from one solve to the next.
#[derive(Clone)]
pub struct Network {
    demands: Vec<f64>,
    ends: Vec<[usize; 2]>,
    /// For each node, its arcs, each with 0 if it leaves the node and 1 if it enters.
    incident: Vec<Vec<(usize, usize)>>,
    /// Smaller amounts are rounding noise.
    negligible: f64,
}

/// What a solve finds.
pub enum FlowOutcome {
    /// A cheapest flow.
    Optimal {
        /// For each arc.
        flows: Vec<f64>,
        /// For each node. An arc whose cost is above the rise along it is empty, and one whose
        /// cost is below it is full.
        potentials: Vec<i64>,
    },
    /// Sets of rising nodes whose demand exceeds the capacity into them.
    Short(Vec<Vec<usize>>),
}

impl Network {
    /// Arcs are `[tail, head]`. The demands, inflow less outflow, sum to zero.
    pub fn new(demands: &[i64], ends: Vec<[usize; 2]>) -> Self {
        let mut incident = vec![Vec::new(); demands.len()];
        for (arc, &[tail, head]) in ends.iter().enumerate() {
            incident[tail].push((arc, 0));
            incident[head].push((arc, 1));
        }
        let negligible = 1e-13 * demands.iter().map(|&demand| demand.abs() as f64).sum::<f64>();
        let demands = demands.iter().map(|&demand| demand as f64).collect();
        Self { demands, ends, incident, negligible }
    }

    /// Solves for costs that are not negative.
    pub fn solve(
        &self,
        costs: &[i64],
        capacities: &[f64],
        budget: &Budget,
    ) -> Result<FlowOutcome, Stopped> {
        let nodes = self.demands.len();
        // For each arc, how much more can go forwards and backwards.
        let mut room: Vec<[f64; 2]> = capacities.iter().map(|&capacity| [capacity, 0.0]).collect();
        let (mut wanted, mut potentials) = (self.demands.clone(), vec![0; nodes]);
        let (mut distances, mut arrivals, mut heap) =
            (vec![0; nodes], vec![None; nodes], BinaryHeap::new());
        loop {
            distances.fill(i64::MAX);
            heap.clear();
            for source in (0..nodes).filter(|&node| wanted[node] < -self.negligible) {
                (distances[source], arrivals[source]) = (0, None);
                heap.push(Reverse((0, source)));
            }
            let (has_supply, mut sink, mut work) = (!heap.is_empty(), None, 4 * nodes);
            // In a large graph the heap outgrows the cache, and takes most of the time.
            work += 60 * heap.len() * usize::from(nodes > 1000);
            while let Some(Reverse((distance, node))) = heap.pop() {
                if wanted[node] > self.negligible {
                    sink = Some(node);
                    break;
                }
                if distance > distances[node] {
                    continue;
                }
                for &(arc, way) in &self.incident[node] {
                    let next = self.ends[arc][1 - way];
                    let cost = if way == 0 { costs[arc] } else { -costs[arc] };
                    let through = distance + cost + potentials[node] - potentials[next];
                    work += 8;
                    if room[arc][way] > self.negligible && through < distances[next] {
                        (distances[next], arrivals[next]) = (through, Some((arc, way)));
                        heap.push(Reverse((through, next)));
                    }
                }
            }
            budget.spend(work)?;
            let Some(sink) = sink else {
                let short = has_supply.then(|| self.short_sets(&wanted, &room, &distances));
                let flows = room.iter().map(|room| room[1]).collect();
                let short = short.filter(|sets| !sets.is_empty()).map(FlowOutcome::Short);
                return Ok(short.unwrap_or(FlowOutcome::Optimal { flows, potentials }));
            };

            for (potential, &own) in potentials.iter_mut().zip(&distances) {
                *potential += own.min(distances[sink]);
            }
            let path = || {
                std::iter::successors(arrivals[sink], |&(arc, way)| arrivals[self.ends[arc][way]])
            };
            let source = path().last().map_or(sink, |(arc, way)| self.ends[arc][way]);
            let ends = wanted[sink].min(-wanted[source]);
            let amount = path().map(|(arc, way)| room[arc][way]).fold(ends, f64::min);
            for (arc, way) in path() {
                room[arc][way] -= amount;
                room[arc][1 - way] += amount;
            }
            wanted[sink] -= amount;
            wanted[source] += amount;
        }
    }

    /// For each node that still lacks flow, all that can send it more; and all that no supply reaches.
    fn short_sets(&self, wanted: &[f64], room: &[[f64; 2]], distances: &[i64]) -> Vec<Vec<usize>> {
        let mut sets: Vec<Vec<usize>> = Vec::new();
        let mut covered = vec![false; wanted.len()];
        for sink in (0..wanted.len()).filter(|&node| wanted[node] > 1e3 * self.negligible) {
            if !covered[sink] {
                let set = self.reaching(sink, |arc, way| room[arc][way] > self.negligible);
                set.iter().for_each(|&node| covered[node] = true);
                sets.push(set);
            }
        }
        let unreached: Vec<usize> =
            (0..wanted.len()).filter(|&node| distances[node] == i64::MAX).collect();
        if !sets.is_empty() && !sets.contains(&unreached) {
            sets.push(unreached);
        }
        sets
    }

    /// The rising nodes with a path to `sink` along arcs that are `usable` forwards (0) or backwards (1).
    pub fn reaching(&self, sink: usize, usable: impl Fn(usize, usize) -> bool) -> Vec<usize> {
        let (mut set, mut next) = (vec![sink], 0);
        let mut inside = vec![false; self.demands.len()];
        inside[sink] = true;
        while let Some(&node) = set.get(next) {
            next += 1;
            for &(arc, side) in &self.incident[node] {
                let other = self.ends[arc][1 - side];
                if usable(arc, 1 - side) && !std::mem::replace(&mut inside[other], true) {
                    set.push(other);
                }
            }
        }
        set.sort_unstable();
        set
    }
}
