//! Problem data, warehouse geometry, file readers and generators.
//!
//! Every number is read as an exact decimal and held as a scaled integer. This crate is all that
//! the solver and the checker share, so it holds data and no optimisation.

mod batching;
mod decimal;
mod digest;
pub mod generate;
mod identifier;
mod instance;
mod policy;
pub mod read;
mod routing;
pub mod solution;
mod warehouse;

pub use batching::{MAX_ORDERS, MAX_WEIGHT, Order, OrderBatching};
pub use decimal::{Decimal, ParseDecimalError, Scale};
pub use identifier::Id;
pub use instance::{Instance, InvalidInstance, Problem, UnknownName};
pub use policy::Policy;
pub use routing::{Pick, PickerRouting};
pub use warehouse::{Depot, Length, MAX_AISLES, MAX_BLOCKS, MAX_TOUR, Point, Racks, Warehouse};
