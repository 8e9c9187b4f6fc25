//! The published formats for order batching alone.

pub mod briant;
pub mod foodmart;
mod graph;
pub mod henn;
pub mod orders;
