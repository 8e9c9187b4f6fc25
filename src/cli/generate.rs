//! `pickproof generate`.

mod packing;
mod picking;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand};
use pickproof_instances::generate::{Facilities, Network};

use super::{Failure, print};
use crate::output::OutputFile;

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0, global = true)]
    seed: u64,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Kind {
    #[command(flatten)]
    Picking(picking::Kind),
    /// Capacitated facility location in a square
    Facilities {
        /// The number of sites
        #[arg(long, value_name = "N", default_value_t = Facilities::default().sites)]
        sites: usize,
        /// The number of customers
        #[arg(long, value_name = "N", default_value_t = Facilities::default().customers)]
        customers: usize,
    },
    /// Fixed-charge network flow on a random graph
    Network {
        /// The number of nodes
        #[arg(long, value_name = "N", default_value_t = Network::default().nodes)]
        nodes: usize,
        /// The number of arcs [default: twice the nodes]
        #[arg(long, value_name = "N")]
        arcs: Option<usize>,
    },
    #[command(flatten)]
    Packing(packing::Kind),
}

pub fn run(&Arguments { ref kind, seed, ref output }: &Arguments) -> Result<ExitCode, Failure> {
    let text = match *kind {
        Kind::Picking(ref kind) => kind.text(seed),
        Kind::Facilities { sites, customers } => {
            let mut recipe = Facilities::default();
            (recipe.sites, recipe.customers, recipe.seed) = (sites, customers, seed);
            recipe.generate()
        }
        Kind::Network { nodes, arcs } => {
            let mut recipe = Network::default();
            (recipe.nodes, recipe.arcs, recipe.seed) = (nodes, arcs, seed);
            recipe.generate()
        }
        Kind::Packing(ref kind) => Ok(kind.text(seed)?),
    }?;
    match output {
        Some(path) => OutputFile::claim(path)
            .and_then(|file| file.fill(|file| file.write_all(text.as_bytes())))
            .map_err(|error| Failure::writing(path, error))?,
        None => print(&text)?,
    }
    Ok(ExitCode::SUCCESS)
}
