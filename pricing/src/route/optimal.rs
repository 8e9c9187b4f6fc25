//! The shortest tour, as a shortest path through the state space.

use pickproof_instances::{Length, Policy, Warehouse};

use super::services::UNREACHABLE;
use super::states::{Action, Stage, StateSpace, Step};
use super::{Corner, OccupiedAisle, block_of, depot_distance, euler, largest_gap};

/// The most costs of states that are kept for the way back. Tests take both ways.
const KEPT_STATES: usize = if cfg!(test) { 1 << 8 } else { 1 << 23 };

/// For each action, the ends of the stretch that it leaves out; `None` if it is not allowed.
type Gaps = [Option<(Length, Length)>; Action::ALL.len()];

/// An occupied aisle, or the depot. Other aisles are never needed: a shortest path between two
/// picks, or from the depot to one, uses only the picks' own aisles.
struct Column {
    x: Length,
    /// The length of its link to the depot, if there are links.
    link: Length,
    blocks: Vec<Gaps>,
}

/// The walk of a general policy. With links it runs between the front ends of two aisles.
pub(super) fn walk(warehouse: &Warehouse, policy: Policy, aisles: &[OccupiedAisle]) -> Vec<Corner> {
    let mut columns: Vec<Column> =
        aisles.iter().map(|aisle| serving(warehouse, policy, aisle)).collect();
    columns.extend(warehouse.depot_links().is_none().then(|| reaching_depot(warehouse)));
    columns.sort_by_key(|column| column.x);
    let (edges, ends) =
        Sweep { warehouse, space: StateSpace::of_warehouse(warehouse), columns }.shortest_edges();
    let depot = warehouse.depot();
    let start =
        ends.first().copied().unwrap_or([depot.x, warehouse.cross_aisles()[depot.cross_aisle]]);
    euler::circuit(start, &edges)
}

fn serving(warehouse: &Warehouse, policy: Policy, aisle: &OccupiedAisle) -> Column {
    let gaps = |(block, ends): (usize, &[Length])| {
        let (front, back) = (ends[0], ends[1]);
        let start = |block| aisle.ordinates.partition_point(|&y| block_of(warehouse, y) < block);
        let picks = &aisle.ordinates[start(block)..start(block + 1)];
        Action::ALL.map(|action| match action {
            _ if policy == Policy::NoReversal && action.reverses() => None,
            Action::Skip => picks.is_empty().then_some((front, back)),
            Action::Front => picks.last().map(|&last| (last, back)),
            Action::Back => picks.first().map(|&first| (front, first)),
            Action::Both => (picks.len() > 1).then(|| largest_gap(front, picks, back)),
            Action::Once | Action::Twice => Some((back, back)),
        })
    };
    let blocks = warehouse.cross_aisles().windows(2).enumerate().map(gaps).collect();
    Column { x: aisle.x, link: depot_distance(warehouse, aisle.x), blocks }
}

fn reaching_depot(warehouse: &Warehouse) -> Column {
    let gaps = |(block, ends): (usize, &[Length])| {
        let only = Action::at_depot(warehouse, block);
        Action::ALL.map(|action| (action == only).then_some((ends[0], ends[1])))
    };
    let blocks = warehouse.cross_aisles().windows(2).enumerate().map(gaps).collect();
    Column { x: warehouse.depot().x, link: 0, blocks }
}

struct Sweep<'a> {
    warehouse: &'a Warehouse,
    space: &'a StateSpace,
    columns: Vec<Column>,
}

impl Sweep<'_> {
    /// The edges, and the ends of the links taken. Where the costs of all stages would take too much
    /// memory, only those between columns are kept, and the way back computes the others again.
    fn shortest_edges(&self) -> (Vec<[Corner; 2]>, Vec<Corner>) {
        let mut entry = vec![UNREACHABLE; self.space.states_between_columns()];
        entry[StateSpace::START] = 0;
        let states: usize = self.space.stages.iter().map(|stage| stage.targets).sum();
        let forward = Vec::from_iter((0..self.columns.len()).map(|column| {
            let mut layers = self.layers(column, std::mem::take(&mut entry));
            entry = layers.pop().unwrap_or_default();
            if (self.columns.len() - column) * states > KEPT_STATES {
                layers.truncate(1);
            }
            layers
        }));

        let (mut edges, mut ends) = (Vec::new(), Vec::new());
        let mut state = StateSpace::CLOSED;
        for (column, mut layers) in forward.into_iter().enumerate().rev() {
            if layers.len() < self.space.stages.len() {
                layers = self.layers(column, layers.swap_remove(0));
            }
            for (stage, Stage { step, arcs, .. }) in self.space.stages.iter().enumerate().rev() {
                let costs = self.costs(column, stage);
                let arc = arcs
                    .iter()
                    .filter(|arc| arc.to as usize == state)
                    .min_by_key(|arc| layers[stage][arc.from as usize] + costs[arc.choice as usize])
                    .expect("every state is the target of an arc");
                edges.extend(self.edges(column, stage, arc.choice as usize).into_iter().flatten());
                if matches!(step, Step::Links) && arc.choice > 0 {
                    ends.push([self.columns[column].x, 0]);
                }
                state = arc.from as usize;
            }
        }
        (edges, ends)
    }

    /// The least cost of every state before each stage of a column, and after the last.
    fn layers(&self, column: usize, entry: Vec<Length>) -> Vec<Vec<Length>> {
        let mut layers = vec![entry];
        for (stage, Stage { arcs, targets, .. }) in self.space.stages.iter().enumerate() {
            let costs = self.costs(column, stage);
            let mut next = vec![UNREACHABLE; *targets];
            for arc in arcs {
                let cost = layers[stage][arc.from as usize] + costs[arc.choice as usize];
                next[arc.to as usize] = next[arc.to as usize].min(cost);
            }
            layers.push(next);
        }
        layers
    }

    fn costs(&self, column: usize, stage: usize) -> [Length; Action::ALL.len()] {
        std::array::from_fn(|choice| match self.edges(column, stage, choice) {
            _ if matches!(self.space.stages[stage].step, Step::Links) => {
                choice as Length * self.columns[column].link
            }
            Some(edges) => edges.map(|[a, b]| super::distance(a, b)).sum(),
            None => UNREACHABLE,
        })
    }

    /// The edges that a choice adds, if it is allowed.
    fn edges(
        &self,
        column: usize,
        stage: usize,
        choice: usize,
    ) -> Option<impl Iterator<Item = [Corner; 2]>> {
        let Column { x, ref blocks, .. } = self.columns[column];
        let cross_aisles = self.warehouse.cross_aisles();
        let (edges, count) = match self.space.stages[stage].step {
            Step::Links => Default::default(),
            Step::CrossAisle(cross_aisle) => {
                let y = cross_aisles[cross_aisle];
                let next_x = self.columns.get(column + 1).map_or(x, |next| next.x);
                ([[[x, y], [next_x, y]]; 4], choice)
            }
            Step::Block(block) => {
                let (start, end) = blocks[block][choice]?;
                let front = [[x, cross_aisles[block]], [x, start]];
                let back = [[x, cross_aisles[block + 1]], [x, end]];
                let count = if Action::ALL[choice] == Action::Once { 1 } else { 4 };
                ([front, front, back, back], count)
            }
        };
        Some(edges.into_iter().take(count))
    }
}
