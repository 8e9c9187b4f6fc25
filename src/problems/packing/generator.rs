//! The recipes of `pickproof generate` for bin packing.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use pickproof_instances::generate::{
    ClassicPacking, ConcaveCosts, ConflictGraph, ConflictGroups, CostCurve, DueDates, EdgeRule,
    Setups, Triplets, UniformItems, WeightLevel,
};
use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{self as data, Decimal, Problem};

use crate::instance::Instance;
use crate::instance::generator::{Fallible, Generate, RootBound, one_of};

#[derive(Args, Clone, Copy)]
pub struct Items {
    /// The number of items
    #[arg(long, value_name = "N", default_value_t = UniformItems::default().count)]
    items: usize,
    /// What a bin can take
    #[arg(long, value_name = "N", default_value_t = UniformItems::default().capacity)]
    capacity: usize,
    /// The least weight
    #[arg(long, value_name = "N", default_value_t = UniformItems::default().min_weight)]
    min_weight: usize,
    /// The greatest weight
    #[arg(long, value_name = "N", default_value_t = UniformItems::default().max_weight)]
    max_weight: usize,
}

impl Items {
    fn uniform(self) -> UniformItems {
        let Self { items: count, capacity, min_weight, max_weight } = self;
        UniformItems { count, capacity, min_weight, max_weight }
    }

    /// The classic instance in a file, or else one with these items.
    fn classic(self, file: Option<&Path>, seed: u64) -> Fallible<Instance> {
        let mut options = ReadOptions::default();
        options.problem = Some(Problem::BinPacking);
        if let Some(file) = file {
            return Ok(Instance::read(file, &options)?);
        }
        let text = ClassicPacking { items: self.uniform(), max_demand: None, seed }.generate()?;
        Ok(Instance::built(read_bytes("items".as_ref(), text.as_bytes(), &options)?))
    }
}

#[derive(Subcommand)]
pub enum Recipe {
    /// Bin packing with uniform weights, or cutting stock
    Bins {
        #[command(flatten)]
        items: Items,
        /// Give each item from 1 to N copies
        #[arg(long, value_name = "N")]
        max_demand: Option<usize>,
    },
    /// Bin packing in which three items fill each bin exactly
    Triplets {
        /// The number of bins, which is the optimum
        #[arg(long, value_name = "N", default_value_t = Triplets::default().bins)]
        bins: usize,
    },
    /// Bin packing with a graph of conflicts
    Conflicts {
        #[command(flatten)]
        items: Items,
        /// How the edges are drawn
        #[arg(long, value_parser = one_of::<EdgeRule>(EdgeRule::NAMES), default_value_t = ConflictGraph::default().rule)]
        rule: EdgeRule,
        /// The rule's parameter, from 0 to 1
        #[arg(long, value_name = "X", default_value_t = ConflictGraph::default().density)]
        density: Decimal,
    },
    /// Bin packing with at most one item of each group in a bin
    Groups {
        #[command(flatten)]
        items: Items,
        /// The number of groups
        #[arg(long, value_name = "N", default_value_t = ConflictGroups::default().groups)]
        groups: usize,
    },
    /// Bin packing with a cost that is concave in a bin's items
    Concave {
        #[command(flatten)]
        items: Items,
        /// How the cost grows
        #[arg(long, value_parser = one_of::<CostCurve>(CostCurve::NAMES), default_value_t = ConcaveCosts::default().curve)]
        curve: CostCurve,
        /// The number of items from which on it grows no more [default: 3 if linear]
        #[arg(long, value_name = "N")]
        flat_from: Option<usize>,
    },
    /// Bin packing with setups
    Setups {
        /// The number of items
        #[arg(long, value_name = "N", default_value_t = Setups::default().items)]
        items: usize,
        /// The number of classes
        #[arg(long, value_name = "N", default_value_t = Setups::default().classes)]
        classes: usize,
        /// What a bin can take
        #[arg(long, value_name = "N", default_value_t = Setups::default().capacity)]
        capacity: usize,
        /// Items weigh 5 to 15 % of that, or 15 to 30 %
        #[arg(long, value_parser = one_of::<WeightLevel>(WeightLevel::NAMES), default_value_t = Setups::default().item_weights)]
        item_weights: WeightLevel,
        /// Setups weigh 1 to 10 % of it, or 10 to 20 %
        #[arg(long, value_parser = one_of::<WeightLevel>(WeightLevel::NAMES), default_value_t = Setups::default().setup_weights)]
        setup_weights: WeightLevel,
        /// Let a bin cost 10 and each setup 1 to 5
        #[arg(long)]
        setup_costs: bool,
    },
    /// Bin packing with due dates
    DueDates {
        #[command(flatten)]
        items: Items,
        /// Take the items of this bin packing instance
        #[arg(long, value_name = "FILE", conflicts_with = "Items")]
        from: Option<PathBuf>,
        /// The latest due date [default: 0.6 times the LP bound on the bins]
        #[arg(long, value_name = "N")]
        latest: Option<i64>,
        /// Let lateness cost X and a bin 1 - X
        #[arg(long, value_name = "X", default_value_t = DueDates::default().lateness_weight)]
        lateness_weight: Decimal,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, root_bound: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Bins { items, max_demand } => {
                ClassicPacking { items: items.uniform(), max_demand, seed }.generate()
            }
            Self::Triplets { bins } => Triplets { bins, seed }.generate(),
            Self::Conflicts { items, rule, density } => {
                ConflictGraph { items: items.uniform(), rule, density, seed }.generate()
            }
            Self::Groups { items, groups } => {
                ConflictGroups { items: items.uniform(), groups, seed }.generate()
            }
            Self::Concave { items, curve, flat_from } => {
                ConcaveCosts { items: items.uniform(), curve, flat_from, seed }.generate()
            }
            Self::Setups { items, classes, capacity, item_weights, setup_weights, setup_costs } => {
                Setups { items, classes, capacity, item_weights, setup_weights, setup_costs, seed }
                    .generate()
            }
            Self::DueDates { items, ref from, latest, lateness_weight } => {
                let instance = items.classic(from.as_deref(), seed)?;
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
                DueDates { latest, lateness_weight, seed }.generate(packing)
            }
        }?)
    }
}
