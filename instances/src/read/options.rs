//! The options with which a file is read.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Format;
use super::fault::Fault;
use crate::{Decimal, Instance, Policy, Problem};

/// How to read a file. What is left out is detected, or taken from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// The problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<Problem>,
    /// The routing policy; by default optimal, unless the file or its format has another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub policy: Option<Policy>,
    /// Cuts the aisles into this many blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocks: Option<usize>,
    /// Replaces the picker's capacity, or that of every site or bin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Decimal>,
    /// Replaces both distances from a cross aisle to the nearest cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_distance: Option<Decimal>,
    /// Replaces the length of the spur to the depot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot_distance: Option<Decimal>,
    /// Gives or replaces the number of pickers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pickers: Option<usize>,
    /// From 0 to 1: replaces the cost of lateness, and that of a bin by the rest to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lateness_weight: Option<Decimal>,
    /// The file that describes the warehouse, for formats that keep it apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<PathBuf>,
    /// The file that says where the products lie, for formats that keep it apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub products: Option<PathBuf>,
}

impl ReadOptions {
    /// Refuses the options that move locations, for a `subject` that fixes their places.
    pub(super) fn refuse_rack_changes(&self, subject: &str) -> Result<(), Fault> {
        let flag = self.blocks.map(|_| "--blocks").or(self.end_distance.map(|_| "--end-distance"));
        flag.map_or(Ok(()), |flag| {
            Err(Fault::in_file(format!("{flag} does not apply to {subject}")))
        })
    }

    /// Refuses the options that change any distance, for a `subject` that fixes them all.
    pub(super) fn refuse_geometry_changes(&self, subject: &str) -> Result<(), Fault> {
        self.refuse_rack_changes(subject)?;
        self.depot_distance.map_or(Ok(()), |_| {
            Err(Fault::in_file(format!("--depot-distance does not apply to {subject}")))
        })
    }

    /// Refuses another problem than the one named, and any option that does not apply to it.
    pub(super) fn check_against(&self, instance: &Instance) -> Result<(), Fault> {
        let problem = instance.problem();
        if let Some(wanted) = self.problem.filter(|&wanted| wanted != problem) {
            return Err(Fault::in_file(format!("the file holds {problem}, not {wanted}")));
        }
        let has_capacity = matches!(
            problem,
            Problem::OrderBatching | Problem::DeadlineBatching | Problem::FacilityLocation
        ) || matches!(instance, Instance::BinPacking(_));
        let has_pickers = matches!(problem, Problem::DeadlineBatching | Problem::MinMaxBatching);
        let has_lateness = problem == Problem::LatenessPacking;
        let in_warehouse = instance.warehouse().is_some();
        let has_policy = in_warehouse || problem == Problem::StorageAssignment;
        let stray = [
            ("--capacity", self.capacity.is_some() && !has_capacity),
            ("--pickers", self.pickers.is_some() && !has_pickers),
            ("--lateness-weight", self.lateness_weight.is_some() && !has_lateness),
            ("--policy", self.policy.is_some() && !has_policy),
            ("--blocks", self.blocks.is_some() && !in_warehouse),
            ("--end-distance", self.end_distance.is_some() && !in_warehouse),
            ("--depot-distance", self.depot_distance.is_some() && !in_warehouse),
        ];
        match stray.into_iter().find(|(_, given)| *given) {
            Some((flag, _)) => {
                let name = problem.to_string().replace('-', " ");
                Err(Fault::in_file(format!("{flag} does not apply to {name}")))
            }
            None => Ok(()),
        }
    }

    /// The options with each path changed.
    #[doc(hidden)]
    pub fn with_paths(mut self, change: impl Fn(&Path) -> PathBuf) -> Self {
        self.layout.iter_mut().chain(&mut self.products).for_each(|path| *path = change(path));
        self
    }
}
