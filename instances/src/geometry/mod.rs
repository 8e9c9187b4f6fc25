//! Warehouses, the places in them, and the ways to walk between those.

mod aisle_layout;
mod distances;
mod places;
mod policy;
mod route;
mod warehouse;

pub use aisle_layout::AisleLayout;
pub(crate) use aisle_layout::MAX_CELLS;
pub use distances::{Distances, MAX_MATRIX_LOCATIONS};
pub(crate) use places::validate_picks;
pub use places::{Location, MAX_LOCATIONS, Pick};
pub use policy::Policy;
pub use route::Route;
pub use warehouse::{Depot, Length, MAX_AISLES, MAX_BLOCKS, MAX_TOUR, Point, Warehouse};
pub(crate) use warehouse::{TOO_LARGE, check_counts};
