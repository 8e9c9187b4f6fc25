//! Numbers, identifiers, errors and objectives, which every problem has.

mod choices;
mod decimal;
mod identifier;
mod invalid;
mod objective;
mod random;
mod structs;

pub use choices::*;
pub use decimal::*;
pub use identifier::*;
pub use invalid::*;
pub use objective::*;
pub(crate) use random::*;
pub(crate) use structs::*;
