//! Routing with scattered storage: two models of the plans that reach enough of every article.

mod benders;
mod cover;
mod flow;
mod layout;
mod plans;
mod prizes;
mod solution;
mod visits;

pub(crate) use benders::BendersModel;
pub(crate) use flow::FlowModel;
pub(crate) use solution::cost;

#[cfg(test)]
mod tests;
