//! The tours of a policy as the paths of an acyclic graph that passes each place at most once.

use pickproof_instances::{Length, Point, Policy, Warehouse};
use rustc_hash::FxHashMap;

use super::Place;
use crate::route::block_of;
use crate::route::services::{CLOSED, START, STATES, Service, transitions};
use crate::route::states::{Action, StateSpace};

/// A way on to a node.
#[derive(Clone, Copy)]
pub struct Way {
    /// The node.
    pub to: usize,
    /// The length walked.
    pub length: Length,
}

/// Every path from [`Self::start`] to node 0 is a closed walk that reaches the fixed picks and the
/// places of its nodes. It is at least as long as the policy's tour through those, and the tour
/// through any places is such a path. Ways lead to lower nodes.
pub struct RouteGraph {
    places: Vec<Option<Place>>,
    /// Where each node's ways end in `ways`.
    ends: Vec<usize>,
    ways: Vec<Way>,
    start: Option<Way>,
}

/// A place, or else a fixed pick, at some depth of a stretch of aisle.
type Spot = (Length, Option<Place>);

fn longer(way: Option<Way>, by: Length) -> Option<Way> {
    way.map(|way| Way { length: way.length + by, ..way })
}

impl RouteGraph {
    /// The graph for the points of the places, and the picks that every tour must reach.
    pub fn new(warehouse: &Warehouse, policy: Policy, places: &[Point], fixed: &[Point]) -> Self {
        let free = places.iter().zip(0..).map(|(&point, place)| (point, Some(place)));
        let mut spots: Vec<_> = free.chain(fixed.iter().map(|&point| (point, None))).collect();
        spots.sort_unstable();
        let aisle = |spots: &[(Point, Option<Place>)]| {
            let inside = spots.iter().map(|&(point, place)| (point.y, place));
            (warehouse.aisles()[spots[0].0.aisle], inside.collect())
        };
        let aisles: Vec<_> = spots.chunk_by(|a, b| a.0.aisle == b.0.aisle).map(aisle).collect();

        let mut graph = Self { places: vec![None], ends: vec![0], ways: Vec::new(), start: None };
        let start = match policy {
            Policy::Optimal => graph.sweep_states(warehouse, aisles),
            _ => graph.sweep_policy(warehouse, policy, &aisles),
        };
        graph.start = longer(start, 2 * warehouse.depot().spur);
        graph.without_unreached_nodes()
    }

    /// The way into the graph.
    pub fn start(&self) -> Option<Way> {
        self.start
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.places.len()
    }

    /// The place at which a tour may stop at a node.
    pub fn place(&self, node: usize) -> Option<Place> {
        self.places[node]
    }

    /// The ways on from a node other than 0.
    pub fn ways(&self, node: usize) -> &[Way] {
        &self.ways[self.ends[node - 1]..self.ends[node]]
    }

    /// The way to a new node, or the only way on if there is no need for one.
    fn node(
        &mut self,
        place: Option<Place>,
        ways: impl IntoIterator<Item = Option<Way>>,
    ) -> Option<Way> {
        let first = self.ways.len();
        self.ways.extend(ways.into_iter().flatten());
        match self.ways.len() - first {
            0 => None,
            1 if place.is_none() => self.ways.pop(),
            _ => {
                self.places.push(place);
                self.ends.push(self.ways.len());
                Some(Way { to: self.places.len() - 1, length: 0 })
            }
        }
    }

    /// The way through a stretch of aisle: a front part, a gap without fixed picks and a back part.
    fn serve(
        &mut self,
        service: Service,
        spots: &[Spot],
        length: Length,
        exit: Option<Way>,
    ) -> Option<Way> {
        use Action::{Back, Both, Front, Once, Twice};
        if let Service::Plain(Once | Twice) = service {
            let entry = spots.iter().rev().fold(exit, |next, spot| self.node(spot.1, [next]));
            return longer(entry, service.cost(&[], length));
        }
        // The ways on from just before a spot: in the back part, in the gap and in the front part.
        let (mut back, mut gap, mut deeper) = (exit, exit, None);
        for (index, &(depth, place)) in spots.iter().enumerate().rev() {
            let (from_front, from_back) = match service {
                Service::Plain(action) => {
                    (matches!(action, Front | Both), matches!(action, Back | Both))
                }
                Service::Halves => (2 * depth <= length, 2 * depth > length),
            };
            let step = depth - index.checked_sub(1).map_or(0, |before| spots[before].0);
            let onward = [gap, deeper].map(|way| way.filter(|_| from_front));
            deeper = longer(self.node(place, onward), 2 * step);
            back = self.node(place, [back.filter(|_| from_back)]);
            let onward = [gap.filter(|_| place.is_some()), longer(back, 2 * (length - depth))];
            gap = self.node(None, onward);
        }
        self.node(None, [gap, deeper])
    }

    /// Builds backwards through the state space. The depot has a column of its own.
    fn sweep_states(
        &mut self,
        warehouse: &Warehouse,
        mut columns: Vec<(Length, Vec<Spot>)>,
    ) -> Option<Way> {
        let (space, ends) = (StateSpace::of(warehouse.blocks()), warehouse.cross_aisles());
        columns.push((warehouse.depot().x, Vec::new()));
        columns.sort_by_key(|column| (column.0, column.1.len()));

        let mut after = vec![None; space.states_between_columns()];
        after[CLOSED] = Some(Way { to: 0, length: 0 });
        for (index, (x, spots)) in columns.iter().enumerate().rev() {
            let step = columns.get(index + 1).map_or(0, |next| next.0 - x);
            for (block, stage) in space.stages.iter().enumerate().rev() {
                let inside = spots.iter().filter(|spot| block_of(warehouse, spot.0) == block);
                let inside: Vec<Spot> =
                    inside.map(|&(y, place)| (y - ends[block], place)).collect();
                let mut served = FxHashMap::default();
                let mut ways =
                    vec![Vec::new(); stage.arcs.last().map_or(0, |arc| arc.from as usize + 1)];
                for arc in &stage.arcs {
                    let exit = after.get(arc.to as usize).copied().flatten();
                    let action = Action::ALL[arc.choice as usize];
                    ways[arc.from as usize].push(if block >= warehouse.blocks() {
                        longer(exit, step * Length::from(arc.choice))
                    } else if spots.is_empty() {
                        exit.filter(|_| action == Action::at_depot(warehouse, block))
                    } else {
                        let length = ends[block + 1] - ends[block];
                        let serve = || self.serve(Service::Plain(action), &inside, length, exit);
                        *served.entry((arc.choice, arc.to)).or_insert_with(serve)
                    });
                }
                after = ways.into_iter().map(|ways| self.node(None, ways)).collect();
            }
        }
        after[START]
    }

    /// Builds backwards through a policy's automaton. Each side of the depot's cross aisle counts
    /// as an aisle of its own. A path that enters an aisle without stopping is the tour through
    /// more picks, and so no shorter than the tour through its stops.
    fn sweep_policy(
        &mut self,
        warehouse: &Warehouse,
        policy: Policy,
        aisles: &[(Length, Vec<Spot>)],
    ) -> Option<Way> {
        let depot = warehouse.depot();
        let home = warehouse.cross_aisles()[depot.cross_aisle];
        let mut after = [None; STATES];
        after[CLOSED] = Some(Way { to: 0, length: 0 });
        for (x, spots) in aisles.iter().rev() {
            let (before, behind) =
                spots.split_at(spots.partition_point(|spot| home > 0 && spot.0 <= home));
            let front = Vec::from_iter(before.iter().rev().map(|&(y, place)| (home - y, place)));
            let back = Vec::from_iter(behind.iter().map(|&(y, place)| (y - home, place)));
            let sides = [(front, home), (back, warehouse.depth() - home)];
            for (spots, length) in sides.into_iter().filter(|side| !side.0.is_empty()) {
                let mut ways = after.map(|exit| {
                    vec![self.serve(Service::Plain(Action::Skip), &spots, length, exit)]
                });
                let mut served: Vec<((Service, usize), Option<Way>)> = Vec::new();
                for &(from, service, to) in transitions(policy) {
                    let known =
                        served.iter().find(|known| known.0 == (service, to)).map(|known| known.1);
                    let way =
                        known.unwrap_or_else(|| self.serve(service, &spots, length, after[to]));
                    served.push(((service, to), way));
                    let leftwards = if from == START { (depot.x - x).max(0) } else { 0 };
                    let rightwards = if to == CLOSED { (x - depot.x).max(0) } else { 0 };
                    ways[from].push(longer(way, 2 * (leftwards + rightwards)));
                }
                after = ways.map(|ways| self.node(None, ways));
            }
        }
        after[START]
    }

    fn without_unreached_nodes(self) -> Self {
        let mut reached = vec![false; self.nodes()];
        self.start.inspect(|start| reached[start.to] = true);
        for node in (1..self.nodes()).rev() {
            if reached[node] {
                self.ways(node).iter().for_each(|way| reached[way.to] = true);
            }
        }
        let mut kept = Self { places: vec![None], ends: vec![0], ways: Vec::new(), start: None };
        let mut numbers = vec![0; self.nodes()];
        for node in (1..self.nodes()).filter(|&node| reached[node]) {
            kept.ways.extend(self.ways(node).iter().map(|way| Way { to: numbers[way.to], ..*way }));
            numbers[node] = kept.nodes();
            kept.places.push(self.places[node]);
            kept.ends.push(kept.ways.len());
        }
        Self { start: self.start.map(|way| Way { to: numbers[way.to], ..way }), ..kept }
    }
}
