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
pub mod slurm;
mod statistics;
mod summary;

pub use bench::{Bench, BenchOptions};
pub use manifest::Manifest;
pub use plan::{Configuration, DEFAULT_CONFIGURATION, Shard, SolveOptions, Study, Task, plan};
pub use record::Record;
pub use selection::Selection;
pub use summary::summarise;
