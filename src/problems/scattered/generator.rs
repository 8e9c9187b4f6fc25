//! The recipes of `pickproof generate` for scattered storage.

use clap::Subcommand;
use pickproof_instances::generate::{Quantities, ScatteredStorage, Scattering};

use crate::instance::generator::{Fallible, Generate, RootBound, one_of};

#[derive(Subcommand)]
pub enum Recipe {
    /// Picker routing with scattered storage, in 10 aisles of 50 cells
    Scattered {
        /// The number of articles
        #[arg(long, value_name = "N", default_value_t = ScatteredStorage::default().articles)]
        articles: usize,
        /// How many places the articles have
        #[arg(long, value_parser = one_of::<Scattering>(Scattering::NAMES), default_value_t = ScatteredStorage::default().scattering)]
        scattering: Scattering,
        /// Whether more than one unit is stored and wanted
        #[arg(long, value_parser = one_of::<Quantities>(Quantities::NAMES), default_value_t = ScatteredStorage::default().quantities)]
        demand: Quantities,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Scattered { articles, scattering, demand } => {
                ScatteredStorage { articles, scattering, quantities: demand, seed }.generate()
            }
        }?)
    }
}
