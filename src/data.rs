//! The public names of instances, their builders and their solutions.

pub use crate::instance::Instance;
pub use pickproof_instances::read::{Format, ReadError, ReadOptions};
pub use pickproof_instances::solution::Solution;
pub use pickproof_instances::{
    AisleLayout, Decimal, Id, InvalidInstance, ParseDecimalError, Policy, Problem, UnknownName,
};

/// Whatever is `pub` in a problem's `builder` is public API.
macro_rules! export_builders {
    ($($folder:ident::$family:ident $problems:tt $solutions:tt)+) => {
        $(pub use crate::problems::$folder::builder::*;)+
    };
}
pickproof_instances::families!(export_builders);

// Other names of the same types, which stay for good.
pub use self::{
    AisleLayout as Racks, BinSequence as Sequence, NetworkArc as Arc,
    PackingBuilder as Consignment, ScatteredTour as Picking, SetupClass as Setup,
    StockPick as Take, StorageBuilder as Assortment,
};
