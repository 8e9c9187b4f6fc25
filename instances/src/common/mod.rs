//! Numbers, identifiers, errors and objectives, which every problem has.

mod choices;
mod decimal;
mod identifier;
mod invalid;
mod objective;
mod random;
mod structs;

pub use choices::*;
pub use decimal::{Decimal, MAX_WEIGHT, ParseDecimalError, Scale};
pub use identifier::Id;
pub use invalid::InvalidInstance;
pub(crate) use invalid::{require, require_count};
pub use objective::{Objective, Sense, Values};
pub(crate) use random::Random;
pub(crate) use structs::{getters, recipe, solution_parts};
