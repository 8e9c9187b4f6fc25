//! One column of the route recursion, compiled to a list of vector operations.
//!
//! Compiling drops the transitions that another between the same states always beats, and those
//! that lead nowhere. It charges the cross aisles once for each state, and reuses registers, so that
//! all stay in the fastest cache.
//!
//! The build script includes this file, so it depends only on the state space.

use super::frontier::{Action, Arc, StateSpace, Step};

/// `to = min(first[0] + first[1], second[0] + second[1])`, on registers.
#[derive(Clone, Copy)]
pub struct Operation {
    pub to: u32,
    pub first: [u32; 2],
    pub second: [u32; 2],
}

/// What the first registers hold. The others are for intermediate results.
#[derive(Clone, Copy)]
pub struct Registers {
    blocks: usize,
    states: usize,
}

impl Registers {
    pub const ZERO: usize = 0;
    pub const NEVER: usize = 1;

    pub fn new(blocks: usize, space: &StateSpace) -> Self {
        Self { blocks, states: space.states_between_columns() }
    }

    /// The length of one or two links to the depot.
    pub fn links(count: usize) -> usize {
        1 + count
    }

    pub fn action(block: usize, action: Action) -> usize {
        4 + block * Action::ALL.len() + action as usize
    }

    /// The most edges from one column to the next.
    pub fn most_edges(self) -> usize {
        2 * (self.blocks + 1)
    }

    /// The length of so many of them.
    pub fn edges(self, count: usize) -> usize {
        Self::action(self.blocks, Action::Skip) + count
    }

    /// The cost of a state between two columns.
    pub fn state(self, state: usize) -> usize {
        self.edges(self.most_edges() + 1) + state
    }

    /// The number of these registers.
    pub fn reserved(self) -> usize {
        self.state(self.states)
    }
}

/// Takes the states from before a column to after it.
#[derive(Clone)]
pub struct Program {
    pub operations: Vec<Operation>,
    /// The number of registers that it uses.
    pub registers: usize,
}

/// Operations whose results each have a register of their own.
struct Draft {
    operations: Vec<Operation>,
    reserved: usize,
}

impl Draft {
    /// The register with the least of some sums, or `None` if there are none.
    fn least(&mut self, mut sums: Vec<[u32; 2]>) -> Option<u32> {
        let zero = Registers::ZERO as u32;
        loop {
            match sums[..] {
                [] => return None,
                [[value, cost]] if cost == zero && value as usize >= self.reserved => {
                    return Some(value);
                }
                _ => {}
            }
            let pair = |pair: &[[u32; 2]]| match *pair {
                [only] if sums.len() > 1 => only,
                _ => {
                    let to = (self.reserved + self.operations.len()) as u32;
                    self.operations.push(Operation {
                        to,
                        first: pair[0],
                        second: pair[pair.len() - 1],
                    });
                    [to, zero]
                }
            };
            sums = sums.chunks(2).map(pair).collect();
        }
    }

    /// Drops what no state needs, and frees each register after its last use.
    fn allocate(self) -> Program {
        let Self { mut operations, reserved } = self;
        let (mut assigned, mut free, mut registers) =
            (vec![None; reserved + operations.len()], Vec::new(), reserved);
        (0..reserved).for_each(|register| assigned[register] = Some(register as u32));
        operations.reverse();
        operations.retain_mut(|operation| {
            let Some(to) = assigned[operation.to as usize] else { return false };
            operation.to = to;
            free.extend((to as usize >= reserved).then_some(to));
            for operand in operation.first.iter_mut().chain(&mut operation.second) {
                *operand = *assigned[*operand as usize].get_or_insert_with(|| {
                    free.pop().unwrap_or_else(|| {
                        registers += 1;
                        registers as u32 - 1
                    })
                });
            }
            true
        });
        operations.reverse();
        Program { operations, registers }
    }
}

/// Whether one action never costs more than another. Without picks, going in and out costs nothing.
fn beats(own: Action, other: Action) -> bool {
    use Action::{Back, Both, Front, Skip, Twice};
    matches!((own, other), (Front | Back, Skip) | (Both, Skip | Front | Back | Twice))
}

impl Program {
    /// The program for an aisle, or else for the depot's own column, given its action in each block.
    pub fn new(blocks: usize, space: &StateSpace, depot: Option<&[Action]>) -> Self {
        let registers = Registers::new(blocks, space);
        let mut draft = Draft { operations: Vec::new(), reserved: registers.reserved() };
        // For each state, its register and the edges that it has to the next column.
        let mut states: Vec<_> =
            (0..registers.states).map(|state| Some((registers.state(state) as u32, 0))).collect();
        for stage in &space.stages {
            let (mut sums, mut edges) = (vec![Vec::new(); stage.targets], vec![0; stage.targets]);
            for same_start in stage.arcs.chunk_by(|a, b| a.from == b.from) {
                let Some((value, before)) = states[same_start[0].from as usize] else { continue };
                for arc in same_start {
                    let (choice, to) = (usize::from(arc.choice), arc.to as usize);
                    let cost = match stage.step {
                        Step::Links => Some(if choice == 0 {
                            Registers::ZERO
                        } else {
                            Registers::links(choice)
                        }),
                        Step::Block(block) => match depot {
                            None => is_needed(arc, same_start)
                                .then(|| Registers::action(block, Action::ALL[choice])),
                            Some(actions) => {
                                (Action::ALL[choice] == actions[block]).then_some(Registers::ZERO)
                            }
                        },

                        Step::CrossAisle(_) => {
                            // A state tells the edges: one at an odd vertex, two at another.
                            edges[to] = before + choice;
                            Some(Registers::ZERO)
                        }
                    };
                    sums[to].extend(cost.map(|cost| [value, cost as u32]));
                }
            }
            states = sums
                .into_iter()
                .zip(edges)
                .map(|(sums, edges)| Some((draft.least(sums)?, edges)))
                .collect();
        }
        for (state, last) in states.into_iter().enumerate() {
            let never = [Registers::NEVER, Registers::ZERO].map(|register| register as u32);
            let sum = last.map_or(never, |(value, edges)| [value, registers.edges(edges) as u32]);
            draft.operations.push(Operation {
                to: registers.state(state) as u32,
                first: sum,
                second: sum,
            });
        }
        draft.allocate()
    }
}

fn is_needed(arc: &Arc, same_start: &[Arc]) -> bool {
    let action = |arc: &Arc| Action::ALL[usize::from(arc.choice)];
    !same_start.iter().any(|other| other.to == arc.to && beats(action(other), action(arc)))
}
