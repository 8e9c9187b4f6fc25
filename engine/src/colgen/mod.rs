//! Column generation: the restricted master with its sources of columns, and one round of pricing.

mod enumeration;
mod pool;
mod pricing;
mod relaxation;
mod smoothing;

pub use enumeration::{ColumnList, EnumerationLimits, Enumerator};
pub use pricing::{ColumnSource, PricingRound, PricingState, Scope};
pub use relaxation::{Relaxation, Setup};
