//! Routing policies.

use crate::{InvalidInstance, Warehouse, named_choices, require};

named_choices! {
    /// The rule by which a picker walks. All but `Optimal` and `NoReversal` need a warehouse of one
    /// block; "front" then means the depot's cross aisle.
    #[derive(Default)]
    Policy {
        /// The shortest walk.
        #[default]
        Optimal = "optimal",
        /// Enter and leave every aisle at the front.
        Return = "return",
        /// Traverse every aisle with a pick; the last of an odd number is a return.
        SShape = "s-shape",
        /// Traverse the outer aisles and serve each half of the others from its own end. A pick
        /// exactly in the middle belongs to the front half.
        Midpoint = "midpoint",
        /// Traverse the outer aisles and leave out the largest gap of each other one.
        LargestGap = "largest-gap",
        /// Enter each aisle once, left to right, traversing or returning as is shortest overall.
        Combined = "combined",
        /// The shortest walk that traverses every sub-aisle with a pick from end to end.
        NoReversal = "no-reversal",
    }
}

impl Policy {
    /// Whether its tour is the shortest of a kind, and so is defined in every warehouse.
    pub fn is_general(self) -> bool {
        matches!(self, Self::Optimal | Self::NoReversal)
    }

    pub(crate) fn validate(self, warehouse: &Warehouse) -> Result<(), InvalidInstance> {
        let blocks = warehouse.blocks();
        require!(
            self.is_general() || blocks == 1,
            "the policy {self} is defined for one block, and the warehouse has {blocks}"
        );
        require!(
            self.is_general() || warehouse.depot_links().is_none(),
            "the policy {self} is not defined for a depot that is linked to every aisle"
        );
        Ok(())
    }
}
