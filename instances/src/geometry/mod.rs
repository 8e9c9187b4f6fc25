//! Warehouses, the places in them, and the ways to walk between those.

mod aisle_layout;
mod distances;
mod places;
mod policy;
mod route;
mod warehouse;

pub use aisle_layout::*;
pub use distances::*;
pub use places::*;
pub use policy::*;
pub use route::*;
pub use warehouse::*;
