//! Benchmark studies: many instances, each solved and checked in processes of its own.

mod bench;
mod entry;
mod files;
pub mod grading;
mod manifest;
mod plan;
mod process;
mod provenance;
mod record;
pub mod report;
mod selection;
mod shard;
pub mod slurm;
mod statistics;
mod summary;

pub use bench::{Bench, BenchOptions, FinishedRun};
pub use manifest::Manifest;
pub use plan::{Configuration, SolveOptions, Study, Task, plan};
pub use record::Record;
pub use selection::Selection;
pub use shard::Shard;
pub use summary::summarise;
