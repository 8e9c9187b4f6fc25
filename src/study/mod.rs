//! Benchmark studies: many instances, each solved and checked in processes of its own.

mod bench;
mod manifest;
mod record;
mod summary;

pub use bench::Bench;
pub use manifest::Manifest;
pub use record::Record;
pub use summary::summarise;
