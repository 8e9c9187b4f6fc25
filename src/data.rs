//! The public names of instances, their builders and their solutions.

pub use crate::instance::{Article, Assortment, Consignment, Instance, Order, Pick, Pickers};
pub use pickproof_instances::read::{Format, ReadError, ReadOptions};
pub use pickproof_instances::solution::{
    Batch, Bin, Facility, Flow, Job, OrderTour, Picking, Placement, Route, Sequence, Solution,
    StoragePlan, Take, Timetable, TradeOff,
};
pub use pickproof_instances::{
    Arc, Customer, Decimal, Id, InvalidInstance, ParseDecimalError, Policy, Problem, Racks, Setup,
    Site, UnknownName,
};
