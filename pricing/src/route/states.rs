//! The state space of Ratliff and Rosenthal (1983), for any number of blocks.
//!
//! A tour is a choice of edges with even degrees that forms one component. Sweeping from left to
//! right, all that the future needs to know of the edges so far is their *frontier*: for the
//! vertex on each cross aisle, whether it is touched, its parity, and its component.
//!
//! The sweep passes *columns*. Each has one stage per block, which chooses an [`Action`], and then
//! one per cross aisle, which takes 0, 1 or 2 edges to the next column.

use std::sync::OnceLock;

use pickproof_instances::{MAX_BLOCKS, Warehouse};
use rustc_hash::FxHashMap;

/// What a tour does in one sub-aisle.
///
/// A visit of depth zero touches its vertex without any edge. That obliges the tour to pass the
/// vertex, which is how the depot and picks on a cross aisle are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing.
    Skip,
    /// In and out at the front.
    Front,
    /// In and out at the back.
    Back,
    /// In and out at both ends, leaving a gap.
    Both,
    /// From end to end.
    Once,
    /// From end to end twice.
    Twice,
}

impl Action {
    /// Every action, at the index that arcs use for it.
    pub const ALL: [Self; 6] =
        [Self::Skip, Self::Front, Self::Back, Self::Both, Self::Once, Self::Twice];

    /// The block and the action, of depth zero, that reach the depot in a column of its own.
    pub fn reaching_depot(warehouse: &Warehouse) -> (usize, Self) {
        match warehouse.depot().cross_aisle {
            0 => (0, Self::Front),
            cross_aisle => (cross_aisle - 1, Self::Back),
        }
    }
}

/// A transition between the states before and after a stage.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    /// The state before.
    pub from: u32,
    /// The state after.
    pub to: u32,
    /// The index of an [`Action`], or a number of edges along a cross aisle.
    pub choice: u8,
}

/// The transitions of one stage.
#[derive(Debug, Default)]
pub struct Stage {
    /// The arcs.
    pub arcs: Vec<Arc>,
    /// The number of states after the stage.
    pub targets: usize,
}

/// The stages of one column. The states after its last stage are those before its first.
#[derive(Debug)]
pub struct StateSpace {
    /// A stage for each block, then one for each cross aisle, both from the front.
    pub stages: Vec<Stage>,
}

impl StateSpace {
    /// The state, between two columns, in which nothing is chosen yet.
    pub const START: usize = 0;
    /// The state, between two columns, in which the tour is complete.
    pub const CLOSED: usize = 1;

    /// The state space for `1..=MAX_BLOCKS` blocks, built on first use.
    pub fn of(blocks: usize) -> &'static Self {
        static SPACES: [OnceLock<StateSpace>; MAX_BLOCKS] = [const { OnceLock::new() }; MAX_BLOCKS];
        SPACES[blocks - 1].get_or_init(|| Self::build(blocks))
    }

    /// The number of states between two columns.
    pub fn states_between_columns(&self) -> usize {
        self.stages[self.stages.len() - 1].targets
    }

    fn build(blocks: usize) -> Self {
        let count = 2 * blocks + 1;
        let mut stages: Vec<Stage> = (0..count).map(|_| Stage::default()).collect();
        let mut numbers = vec![FxHashMap::default(); count];
        let (start, closed) =
            (Frontier::default(), Frontier { closed: true, ..Frontier::default() });
        numbers[0].extend([(start, Self::START as u32), (closed, Self::CLOSED as u32)]);
        let mut pending = vec![(0, start), (0, closed)];
        while let Some((stage, state)) = pending.pop() {
            let (from, next) = (numbers[stage][&state], (stage + 1) % count);
            for choice in 0..if stage < blocks { Action::ALL.len() as u8 } else { 3 } {
                let successor = match stage.checked_sub(blocks) {
                    None => state.after_action(stage, Action::ALL[choice as usize]),
                    Some(cross_aisle) => state.after_edges(cross_aisle, choice),
                };
                let Some(successor) = successor.map(Frontier::canonical) else { continue };
                let fresh = numbers[next].len() as u32;
                let to = *numbers[next].entry(successor).or_insert_with(|| {
                    pending.push((next, successor));
                    fresh
                });
                stages[stage].arcs.push(Arc { from, to, choice });
            }
        }
        for (index, stage) in stages.iter_mut().enumerate() {
            stage.targets = numbers[(index + 1) % count].len();
            stage.arcs.sort_by_key(|arc| (arc.from, arc.choice));
        }
        Self { stages }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Frontier {
    /// The component of each cross aisle's vertex; 0 if it is untouched.
    components: [u8; MAX_BLOCKS + 1],
    /// A bit for each vertex of odd degree.
    odd: u8,
    closed: bool,
}

impl Frontier {
    fn touch(&mut self, vertex: usize) {
        if self.components[vertex] == 0 {
            // Canonical labels are at most the number of vertices, so this one is free.
            self.components[vertex] = (MAX_BLOCKS + 2 + vertex) as u8;
        }
    }

    fn after_action(mut self, block: usize, action: Action) -> Option<Self> {
        if action == Action::Skip {
            return Some(self);
        }
        if self.closed {
            return None;
        }
        if action != Action::Back {
            self.touch(block);
        }
        if action != Action::Front {
            self.touch(block + 1);
        }
        if matches!(action, Action::Once | Action::Twice) {
            let (front, back) = (self.components[block], self.components[block + 1]);
            self.components =
                self.components.map(|label| if label == back { front } else { label });
        }
        if action == Action::Once {
            self.odd ^= 0b11 << block;
        }
        Some(self)
    }

    /// Moves one vertex of the frontier to the next column. The old vertex must end up even.
    fn after_edges(mut self, vertex: usize, edges: u8) -> Option<Self> {
        if (self.odd >> vertex) & 1 != edges & 1 || (self.closed && edges > 0) {
            return None;
        }
        if edges > 0 {
            self.touch(vertex);
            return Some(self);
        }
        let left = std::mem::take(&mut self.components[vertex]);
        if left != 0 && !self.components.contains(&left) {
            // A component that leaves the frontier can never be joined: it is the whole tour.
            self.closed = true;
            return self.components.iter().all(|&label| label == 0).then_some(self);
        }
        Some(self)
    }

    /// Numbers the components in order of first appearance.
    fn canonical(mut self) -> Self {
        let mut renamed = [0; 2 * MAX_BLOCKS + 3];
        let mut used = 0;
        for label in self.components.iter_mut().filter(|label| **label != 0) {
            if renamed[*label as usize] == 0 {
                used += 1;
                renamed[*label as usize] = used;
            }
            *label = renamed[*label as usize];
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_state_counts_are_those_of_the_literature() {
        let counts = [1, 2, 3, 4].map(|blocks| StateSpace::of(blocks).states_between_columns());
        assert_eq!(counts, [7, 25, 113, 569]);
    }
}
