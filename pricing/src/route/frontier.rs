//! The state space of Ratliff and Rosenthal (1983), for any number of blocks.
//!
//! A tour is a choice of edges with even degrees that forms one component. Sweeping from left to
//! right, all that the future needs to know of the edges so far is their *frontier*: for the
//! vertex on each cross aisle, whether it is touched, its parity, and its component.
//!
//! The sweep passes *columns*. Each has one stage per block, which chooses an [`Action`], and then
//! one per cross aisle, which takes 0, 1 or 2 edges to the next column. If the depot has links to
//! the aisles, a first stage says how many of the tour's two ends are at the column's front.
//!
//! The build script includes this file, so it depends on nothing.

use std::collections::HashMap;

/// The bits of a byte hold the parities of so many blocks' vertices.
const MAX_BLOCKS: usize = 7;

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

    /// Whether it turns round within the sub-aisle.
    pub fn reverses(self) -> bool {
        matches!(self, Self::Front | Self::Back | Self::Both)
    }
}

/// A transition between the states before and after a stage.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    /// The state before.
    pub from: u32,
    /// The state after.
    pub to: u32,
    /// The index of an [`Action`], or a number of edges or links.
    pub choice: u8,
}

/// What a stage chooses.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// How often the link to the depot is taken.
    Links,
    /// The action in a block.
    Block(usize),
    /// The edges along a cross aisle.
    CrossAisle(usize),
}

/// The transitions of one stage.
#[derive(Debug)]
pub struct Stage {
    /// What it chooses.
    pub step: Step,
    /// The arcs.
    pub arcs: Vec<Arc>,
    /// The number of states after the stage.
    pub targets: usize,
}

/// The stages of one column. The states after its last stage are those before its first.
#[derive(Debug)]
pub struct StateSpace {
    /// That of the links if there are any, one for each block, and one for each cross aisle, from
    /// the front.
    pub stages: Vec<Stage>,
}

impl StateSpace {
    /// The state, between two columns, in which nothing is chosen yet.
    pub const START: usize = 0;
    /// The state, between two columns, in which the tour is complete.
    pub const CLOSED: usize = 1;

    /// The number of states between two columns.
    pub fn states_between_columns(&self) -> usize {
        self.stages[self.stages.len() - 1].targets
    }

    /// The state space for so many blocks, and a depot with or without links to the aisles.
    pub fn build(blocks: usize, is_linked: bool) -> Self {
        let links = is_linked.then_some(Step::Links).into_iter();
        let steps =
            links.chain((0..blocks).map(Step::Block)).chain((0..=blocks).map(Step::CrossAisle));
        let mut stages: Vec<Stage> =
            steps.map(|step| Stage { step, arcs: Vec::new(), targets: 0 }).collect();
        let count = stages.len();
        let mut numbers = vec![HashMap::new(); count];
        let start = Frontier { missing_ends: if is_linked { 2 } else { 0 }, ..Frontier::default() };
        let closed = Frontier { closed: true, ..Frontier::default() };
        numbers[0].extend([(start, Self::START as u32), (closed, Self::CLOSED as u32)]);
        let mut pending = vec![(0, start), (0, closed)];
        while let Some((stage, state)) = pending.pop() {
            let (from, next) = (numbers[stage][&state], (stage + 1) % count);
            let step = stages[stage].step;
            for choice in 0..if let Step::Block(_) = step { Action::ALL.len() as u8 } else { 3 } {
                let successor = match step {
                    Step::Links => state.after_links(choice),
                    Step::Block(block) => state.after_action(block, Action::ALL[choice as usize]),
                    Step::CrossAisle(cross_aisle) => state.after_edges(cross_aisle, choice),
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
    /// The links to the depot that are still to be taken.
    missing_ends: u8,
    closed: bool,
}

impl Frontier {
    fn touch(&mut self, vertex: usize) {
        if self.components[vertex] == 0 {
            // Canonical labels are at most the number of vertices, so this one is free.
            self.components[vertex] = (MAX_BLOCKS + 2 + vertex) as u8;
        }
    }

    fn after_links(mut self, links: u8) -> Option<Self> {
        self.missing_ends = self.missing_ends.checked_sub(links)?;
        if links > 0 {
            self.touch(0);
        }
        self.odd ^= links & 1;
        Some(self)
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
            return (self.missing_ends == 0 && self.components.iter().all(|&label| label == 0))
                .then_some(self);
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
