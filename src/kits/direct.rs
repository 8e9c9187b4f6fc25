//! A problem whose optimum a recursion has found needs no search. Its model has one block with one
//! column, and the checker repeats the recursion as the pricing problem of the only leaf.

use std::io::Write;

use pickproof_engine::{Counts, Outcome, Program, SearchBounds, Termination, Tuning, scale_for};
use pickproof_instances::solution::Solution;
use pickproof_proof::format::{DualBound, Nothing, Step};

use crate::run::{Run, Solved};

/// An optimal solution, whose cost is the bound.
pub struct DirectBound {
    pub cost: i64,
    /// A divisor of every solution's cost.
    pub grid: i64,
    pub solution: Solution,
}

impl Run<'_> {
    pub fn direct(self, DirectBound { cost, grid, solution }: DirectBound) -> Solved {
        let program =
            Program { blocks: vec![(1, 1)], grid, largest_cost: cost.abs(), ..Program::default() };
        let scale = scale_for(&program, Tuning::default().resolution);
        let bound =
            DualBound { scale, multipliers: Vec::new(), least: vec![scale * cost], within: None };
        let leaf = Step::<Nothing, Nothing, Nothing>::Leaf { node: 0, unfinished: false, bound };
        let recorded = self
            .proof
            .map_or(Ok(()), |mut proof| writeln!(proof, "{}", serde_json::to_string(&leaf)?));
        let bounds = SearchBounds { lower: Some(cost), upper: Some(cost), nodes: 1, open_nodes: 0 };
        let counts = Counts { nodes: 1, root_bound: Some(cost), ..Counts::default() };
        let (solution, plain) =
            (Some(solution), Outcome::without_search(Termination::Finished, cost));
        let outcome = Outcome { bounds, solution, counts, recorded, certified: true, ..plain };
        Solved { formulation: self.formulation, ..Solved::plain(outcome, None) }
    }
}
