//! Work on several threads that repeats exactly.

mod deterministic_lock;
mod node_threads;

pub use deterministic_lock::{DeterministicLock, Turn};
pub use node_threads::{NodeThreads, fork};
