//! The recipes of `pickproof generate` for network flow.

use clap::Subcommand;
use pickproof_instances::generate::Network;

use crate::instance::generator::{Fallible, Generate, RootBound};

#[derive(Subcommand)]
pub enum Recipe {
    /// Fixed-charge network flow on a random graph
    Network {
        /// The number of nodes
        #[arg(long, value_name = "N", default_value_t = Network::default().nodes)]
        nodes: usize,
        /// The number of arcs [default: twice the nodes]
        #[arg(long, value_name = "N")]
        arcs: Option<usize>,
    },
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Network { nodes, arcs } => Network { nodes, arcs, seed }.generate(),
        }?)
    }
}
