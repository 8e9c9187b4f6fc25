//! The state space of a warehouse.

use std::sync::OnceLock;

use pickproof_instances::{MAX_BLOCKS, Warehouse};

pub use super::frontier::{Action, Arc, Stage, StateSpace, Step};

impl Action {
    /// The block and the action, of depth zero, that reach the depot in a column of its own.
    pub fn reaching_depot(warehouse: &Warehouse) -> (usize, Self) {
        match warehouse.depot().cross_aisle {
            0 => (0, Self::Front),
            cross_aisle => (cross_aisle - 1, Self::Back),
        }
    }

    /// The only action in a block of the depot's own column.
    pub fn at_depot(warehouse: &Warehouse, block: usize) -> Self {
        let (own, visit) = Self::reaching_depot(warehouse);
        if block == own { visit } else { Self::Skip }
    }
}

impl StateSpace {
    /// The state space for `1..=MAX_BLOCKS` blocks, built on first use.
    pub fn of(blocks: usize) -> &'static Self {
        static SPACES: [OnceLock<StateSpace>; MAX_BLOCKS] = [const { OnceLock::new() }; MAX_BLOCKS];
        SPACES[blocks - 1].get_or_init(|| Self::build(blocks, false))
    }

    /// The state space for a warehouse's blocks and its kind of depot.
    pub fn of_warehouse(warehouse: &Warehouse) -> &'static Self {
        static LINKED: [OnceLock<StateSpace>; MAX_BLOCKS] = [const { OnceLock::new() }; MAX_BLOCKS];
        let blocks = warehouse.blocks();
        match warehouse.depot_links() {
            None => Self::of(blocks),
            Some(_) => LINKED[blocks - 1].get_or_init(|| Self::build(blocks, true)),
        }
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
