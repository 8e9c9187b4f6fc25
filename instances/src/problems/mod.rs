//! A folder for each family of problems in the registry.

pub mod batching;
pub mod facility;
pub mod network;
pub mod packing;
pub mod routing;
pub mod scattered;
pub mod storage;
