//! Benchmark studies: many instances, each solved and checked in processes of its own.

mod bench;
mod child;
mod entry;
mod files;
mod folder;
pub mod grading;
mod manifest;
mod means;
mod plan;
mod provenance;
mod record;
pub mod report;
mod shard;
pub mod slurm;
mod summary;

pub use bench::{Bench, Outcome, Rules};
pub use folder::Selection;
pub use manifest::Manifest;
pub use plan::{Configuration, Setup, Study, Task, plan};
pub use record::Record;
pub use shard::Shard;
pub use summary::summarise;
