//! The options with which a file is read.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::names::Format;
use crate::{Decimal, Fault, Policy, Problem, named_choices};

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

named_choices! {
    /// An option that applies to only some problems or formats, named by its flag.
    ReadOption {
        Capacity = "--capacity",
        Pickers = "--pickers",
        LatenessWeight = "--lateness-weight",
        Policy = "--policy",
        Blocks = "--blocks",
        EndDistance = "--end-distance",
        DepotDistance = "--depot-distance",
        Layout = "--layout",
        Products = "--products",
    }
}

impl ReadOption {
    /// These move the cells of a warehouse.
    pub const CELL_GEOMETRY: &[Self] = &[Self::Blocks, Self::EndDistance];
    /// These change some distance in it.
    pub const GEOMETRY: &[Self] = &[Self::Blocks, Self::EndDistance, Self::DepotDistance];
    /// These name further files.
    pub const COMPANIONS: &[Self] = &[Self::Layout, Self::Products];
}

impl ReadOptions {
    /// Refuses those of the `stray` options that are given, since they do not apply to `subject`.
    pub(crate) fn refuse<'a>(
        &self,
        stray: impl IntoIterator<Item = &'a ReadOption>,
        subject: impl Display,
    ) -> Result<(), Fault> {
        let is_given = |option: &&ReadOption| match option {
            ReadOption::Capacity => self.capacity.is_some(),
            ReadOption::Pickers => self.pickers.is_some(),
            ReadOption::LatenessWeight => self.lateness_weight.is_some(),
            ReadOption::Policy => self.policy.is_some(),
            ReadOption::Blocks => self.blocks.is_some(),
            ReadOption::EndDistance => self.end_distance.is_some(),
            ReadOption::DepotDistance => self.depot_distance.is_some(),
            ReadOption::Layout => self.layout.is_some(),
            ReadOption::Products => self.products.is_some(),
        };
        stray.into_iter().find(is_given).map_or(Ok(()), |option| {
            Err(Fault::in_file(format!("{option} does not apply to {subject}")))
        })
    }

    /// The options with each path changed.
    #[doc(hidden)]
    pub fn with_paths(mut self, change: impl Fn(&Path) -> PathBuf) -> Self {
        self.layout.iter_mut().chain(&mut self.products).for_each(|path| *path = change(path));
        self
    }
}

/// What the reader of a format is given.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub name: &'a Path,
    pub text: &'a str,
    pub options: &'a ReadOptions,
}
