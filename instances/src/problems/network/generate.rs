//! Fixed-charge network flow instances.

use std::collections::BTreeSet;

use super::data::MAX_ARCS;
use crate::{InvalidInstance, Random, recipe, require};

recipe! {
    /// A random directed graph in the sizes of Hessenius, Manz and Irnich: 20, 35 or 50 nodes, and
    /// twice as many arcs plus 0, 25 or 50. The ranges of the numbers are our own.
    pub struct Network {
        /// The number of nodes.
        pub nodes: usize as N = 20,
        /// The number of arcs [default: twice the nodes].
        pub arcs: Option<usize> as N,
    }
}

impl Network {
    /// The instance as `fcnf` text. It is feasible: the demands are those of a random flow.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { nodes, arcs } = *self;
        require!(
            (3..=MAX_ARCS / 2).contains(&nodes),
            "{nodes} nodes: 3 to {} are supported",
            MAX_ARCS / 2
        );
        let (count, most) = (arcs.unwrap_or(2 * nodes), MAX_ARCS.min(nodes * (nodes - 1)));
        require!(
            (nodes..=most).contains(&count),
            "{count} arcs: {nodes} to {most} are supported for {nodes} nodes"
        );

        // A ring through all nodes makes the graph strongly connected.
        let mut random = Random::new(seed);
        let mut arcs: BTreeSet<(usize, usize)> =
            (0..nodes).map(|node| (node, (node + 1) % nodes)).collect();
        while arcs.len() < count {
            let (tail, head) = (random.within(0..nodes), random.within(0..nodes));
            if tail != head {
                arcs.insert((tail, head));
            }
        }
        let mut demands = vec![0i64; nodes];
        let mut arc_lines = String::new();
        for (tail, head) in arcs {
            let capacity = random.within(20..101);
            let flow = if random.coin() { random.within(0..capacity / 2) as i64 } else { 0 };
            demands[tail] -= flow;
            demands[head] += flow;
            let (fixed_cost, unit_cost) = (random.within(50..201), random.within(1..11));
            arc_lines +=
                &format!("{} {} {fixed_cost} {unit_cost} {capacity}\n", tail + 1, head + 1);
        }
        let demand_lines: String = demands.iter().map(|demand| format!("{demand}\n")).collect();
        Ok(format!("{nodes} {count}\n{demand_lines}{arc_lines}"))
    }
}
