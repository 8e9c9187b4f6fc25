//! Storage assignment: its solutions and its three models.
//!
//! An instance has fewer than 2^18 orders, each with a tour of at most 2^40, so any cost is below
//! 2^58.

mod aisles;
mod lengths;
mod merge;
mod places;
mod routes;
mod solution;
pub(crate) mod subsets;
#[cfg(test)]
mod testing;

pub(crate) use aisles::AislesModel;
pub(crate) use routes::RoutesModel;
pub(crate) use solution::cost;
