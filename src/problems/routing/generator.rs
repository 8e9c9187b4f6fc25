//! The recipes of `pickproof generate` for picker routing.

use clap::Subcommand;
use pickproof_instances::generate::PickList;

use crate::instance::generator::{Fallible, Generate, RootBound};

#[derive(Subcommand)]
pub enum Recipe {
    /// Picker routing with uniformly spread picks
    PickList {
        /// The number of aisles
        #[arg(long, value_name = "N", default_value_t = PickList::default().aisles)]
        aisles: usize,
        /// The cells along an aisle
        #[arg(long, value_name = "N", default_value_t = PickList::default().cells)]
        cells: usize,
        /// The number of blocks
        #[arg(long, value_name = "N", default_value_t = PickList::default().blocks)]
        blocks: usize,
        /// The number of picks
        #[arg(long, value_name = "N", default_value_t = PickList::default().picks)]
        picks: usize,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::PickList { aisles, cells, blocks, picks } => {
                PickList { aisles, cells, blocks, picks, seed }.generate()
            }
        }?)
    }
}
