//! Problem data, warehouse geometry, file readers and generators.
//!
//! Every number is read as an exact decimal and held as a scaled integer. This crate is all that
//! the solver and the checker share, so it holds data and no optimisation.

mod batching;
mod decimal;
mod digest;
mod distances;
mod facility;
pub mod generate;
mod identifier;
mod instance;
mod network;
mod objective;
mod packing;
mod paths;
mod policy;
pub mod read;
mod routing;
mod scattered;
pub mod solution;
mod storage;
mod timing;
mod warehouse;

pub use batching::{MAX_ORDERS, MAX_WEIGHT, Order, OrderBatching};
pub use decimal::{Decimal, ParseDecimalError, Scale};
pub use distances::{Distances, MAX_MATRIX_LOCATIONS};
pub use facility::{Customer, FacilityLocation, MAX_SITES, Site};
pub use identifier::Id;
pub use instance::{Instance, InvalidInstance, Problem, UnknownName};
pub use network::{Arc, MAX_ARCS, NetworkFlow};
pub use objective::{Objective, Sense, Values};
pub use packing::{BinPacking, Item, MAX_CONFLICTS, MAX_COPIES, MAX_ITEMS, Setup, Variant};
pub use policy::Policy;
pub use routing::{Pick, PickerRouting};
pub use scattered::{Demand, MAX_SCATTERED_BLOCKS, MAX_UNITS, ScatteredRouting, Stock};
pub use storage::{
    Layout, Location, MAX_ARTICLES, MAX_LOCATIONS, MAX_MATRIX_ORDER_LINES, MAX_ORDER_LINES,
    StorageAssignment, StorageOrder, StoredArticle,
};
pub use timing::{MAX_PICKERS, MAX_TIME, Times, Timing};
pub use warehouse::{Depot, Length, MAX_AISLES, MAX_BLOCKS, MAX_TOUR, Point, Racks, Warehouse};
