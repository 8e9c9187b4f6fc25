//! The recipes of `pickproof generate` for facility location.

use clap::Subcommand;
use pickproof_instances::generate::Facilities;

use crate::instance::generator::{Fallible, Generate, RootBound};

#[derive(Subcommand)]
pub enum Recipe {
    /// Capacitated facility location in a square
    Facilities {
        /// The number of sites
        #[arg(long, value_name = "N", default_value_t = Facilities::default().sites)]
        sites: usize,
        /// The number of customers
        #[arg(long, value_name = "N", default_value_t = Facilities::default().customers)]
        customers: usize,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Facilities { sites, customers } => {
                Facilities { sites, customers, seed }.generate()
            }
        }?)
    }
}
