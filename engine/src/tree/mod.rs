//! The branch-and-bound tree: its nodes, the work on each, and the workers who take them.

mod diving;
mod heuristics;
mod io;
mod node;
mod node_loop;
mod reduction;
mod resume;
mod scheduling;
mod search;
mod shared;
mod without_lp;
mod worker;

pub use io::{Checkpoints, Job, ResumedProof, SearchIo};
pub use search::solve;
