//! The kinds of `pickproof generate` for bin packing.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use pickproof_instances as data;
use pickproof_instances::generate::{
    ClassicPacking, ConcaveCosts, ConflictGraph, ConflictGroups, CostCurve, DueDates, EdgeRule,
    Heft, Setups, Triplets, UniformItems,
};
use pickproof_instances::read::read_bytes;

use crate::cli::Failure;
use crate::cli::options::one_of;
use crate::{Decimal, Instance, InvalidInstance, Problem, ReadOptions, Settings, Solver};

#[derive(Args)]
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
    fn uniform(&self) -> UniformItems {
        let mut items = UniformItems::default();
        (items.count, items.capacity) = (self.items, self.capacity);
        (items.min_weight, items.max_weight) = (self.min_weight, self.max_weight);
        items
    }

    fn classic(&self, max_demand: Option<usize>, seed: u64) -> Result<String, InvalidInstance> {
        let mut recipe = ClassicPacking::default();
        (recipe.items, recipe.max_demand, recipe.seed) = (self.uniform(), max_demand, seed);
        recipe.generate()
    }
}

#[derive(Subcommand)]
pub enum Kind {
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
        #[arg(long, value_parser = one_of::<Heft>(Heft::NAMES), default_value_t = Setups::default().item_weights)]
        item_weights: Heft,
        /// Setups weigh 1 to 10 % of it, or 10 to 20 %
        #[arg(long, value_parser = one_of::<Heft>(Heft::NAMES), default_value_t = Setups::default().setup_weights)]
        setup_weights: Heft,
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

impl Kind {
    pub fn text(&self, seed: u64) -> Result<String, Failure> {
        Ok(match *self {
            Self::Bins { ref items, max_demand } => items.classic(max_demand, seed),
            Self::Triplets { bins } => {
                let mut recipe = Triplets::default();
                (recipe.bins, recipe.seed) = (bins, seed);
                recipe.generate()
            }
            Self::Conflicts { ref items, rule, density } => {
                let mut recipe = ConflictGraph::default();
                (recipe.items, recipe.rule, recipe.density, recipe.seed) =
                    (items.uniform(), rule, density, seed);
                recipe.generate()
            }
            Self::Groups { ref items, groups } => {
                let mut recipe = ConflictGroups::default();
                (recipe.items, recipe.groups, recipe.seed) = (items.uniform(), groups, seed);
                recipe.generate()
            }
            Self::Concave { ref items, curve, flat_from } => {
                let mut recipe = ConcaveCosts::default();
                (recipe.items, recipe.curve, recipe.flat_from, recipe.seed) =
                    (items.uniform(), curve, flat_from, seed);
                recipe.generate()
            }
            Self::Setups { items, classes, capacity, item_weights, setup_weights, setup_costs } => {
                let mut recipe = Setups::default();
                (recipe.items, recipe.classes, recipe.capacity) = (items, classes, capacity);
                (recipe.item_weights, recipe.setup_weights) = (item_weights, setup_weights);
                (recipe.setup_costs, recipe.seed) = (setup_costs, seed);
                recipe.generate()
            }
            Self::DueDates { ref items, ref from, latest, lateness_weight } => {
                let mut options = ReadOptions::default();
                options.problem = Some(Problem::BinPacking);
                let instance = match from {
                    Some(file) => Instance::read(file, &options)?,
                    None => Instance::built(read_bytes(
                        "items".as_ref(),
                        items.classic(None, seed)?.as_bytes(),
                        &options,
                    )?),
                };
                let data::Instance::BinPacking(packing) = &instance.data else {
                    unreachable!("the options admit only bin packing");
                };
                let mut recipe = DueDates::default();
                recipe.latest = latest.map_or_else(|| latest_due_date(&instance), Ok)?;
                (recipe.lateness_weight, recipe.seed) = (lateness_weight, seed);
                recipe.generate(packing)
            }
        }?)
    }
}

/// The rule of Arbib and Marinelli: 0.6 times the rounded bound of the pattern LP.
fn latest_due_date(instance: &Instance) -> Result<i64, Failure> {
    let report =
        Solver::new(instance).settings(Settings::default().root_only(true).cuts([])).solve()?;
    Ok(report.lower_bound.and_then(Decimal::to_integer).unwrap_or(0) * 6 / 10)
}
