//! The recipes of `pickproof generate` for bin packing.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use pickproof_instances::generate::{
    ClassicPacking, ConcaveCosts, ConflictGraph, ConflictGroups, DueDates, Setups, Triplets,
    UniformItems,
};
use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{self as data, Decimal, Problem};

use crate::instance::Instance;
use crate::instance::generator::{Fallible, Generate, RootBound};

#[derive(Subcommand)]
pub enum Recipe {
    /// Bin packing with uniform weights, or cutting stock
    Bins(ClassicPacking),
    /// Bin packing in which three items fill each bin exactly
    Triplets(Triplets),
    /// Bin packing with a graph of conflicts
    Conflicts(ConflictGraph),
    /// Bin packing with at most one item of each group in a bin
    Groups(ConflictGroups),
    /// Bin packing with a cost that is concave in a bin's items
    Concave(ConcaveCosts),
    /// Bin packing with setups
    Setups(Setups),
    /// Bin packing with due dates
    #[group(skip)]
    DueDates {
        #[command(flatten)]
        items: UniformItems,
        /// Take the items of this bin packing instance
        #[arg(long, value_name = "FILE", conflicts_with = "UniformItems")]
        from: Option<PathBuf>,
        /// The latest due date [default: 0.6 times the LP bound on the bins]
        #[arg(long, value_name = "N")]
        latest: Option<i64>,
        #[command(flatten)]
        parameters: DueDates,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, root_bound: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Bins(parameters) => parameters.generate(seed),
            Self::Triplets(parameters) => parameters.generate(seed),
            Self::Conflicts(parameters) => parameters.generate(seed),
            Self::Groups(parameters) => parameters.generate(seed),
            Self::Concave(parameters) => parameters.generate(seed),
            Self::Setups(parameters) => parameters.generate(seed),
            Self::DueDates { items, ref from, latest, parameters } => {
                let instance = classic(from.as_deref(), items, seed)?;
                let data::Instance::BinPacking(packing) = &instance.data else {
                    unreachable!("the options admit only bin packing");
                };
                // The rule of Arbib and Marinelli: 0.6 times the rounded bound of the pattern LP.
                let latest = match latest {
                    Some(latest) => latest,
                    None => {
                        root_bound(&instance)?.and_then(Decimal::to_integer).unwrap_or(0) * 6 / 10
                    }
                };
                DueDates { latest, ..parameters }.generate(seed, packing)
            }
        }?)
    }
}

/// The classic instance in a file, or else one with these items.
fn classic(file: Option<&Path>, items: UniformItems, seed: u64) -> Fallible<Instance> {
    let mut options = ReadOptions::default();
    options.problem = Some(Problem::BinPacking);
    if let Some(file) = file {
        return Ok(Instance::read(file, &options)?);
    }
    let text = ClassicPacking { items, max_demand: None }.generate(seed)?;
    Ok(Instance::built(read_bytes("items".as_ref(), text.as_bytes(), &options)?))
}
