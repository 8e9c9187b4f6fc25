//! `pickproof generate`.

mod packing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand};
use pickproof_instances::generate::{
    Deadlines, Facilities, Guo, HennWaescher, MuterOencan, Network, PickList, Quantities,
    ScatteredStorage, Scattering, Silva, Skew, Storage, StoragePolicy, VanGils,
};

use super::options::one_of;
use super::{Failure, print};
use crate::Decimal;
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
    /// Order batching in 10 aisles of 45 cells, with 5 to 25 items an order
    HennWaescher {
        /// The number of orders
        #[arg(long, value_name = "N", default_value_t = HennWaescher::default().orders)]
        orders: usize,
        /// The items that a batch may hold
        #[arg(long, value_name = "N", default_value_t = HennWaescher::default().capacity)]
        capacity: u32,
        /// How demand is spread over the aisles
        #[arg(long, value_parser = one_of::<Storage>(Storage::NAMES), default_value_t = HennWaescher::default().storage)]
        storage: Storage,
    },
    /// Order batching in 10 aisles of 10 cells, with 2 to 10 items an order
    MuterOencan {
        /// The number of orders
        #[arg(long, value_name = "N", default_value_t = MuterOencan::default().orders)]
        orders: usize,
        /// The items that a batch may hold
        #[arg(long, value_name = "N", default_value_t = MuterOencan::default().capacity)]
        capacity: u32,
    },
    /// Order batching with deadlines in two blocks
    VanGils {
        /// The number of orders
        #[arg(long, value_name = "N", default_value_t = VanGils::default().orders)]
        orders: usize,
        /// The number of aisles
        #[arg(long, value_name = "N", default_value_t = VanGils::default().aisles)]
        aisles: usize,
        /// The items that a batch may hold
        #[arg(long, value_name = "N", default_value_t = VanGils::default().capacity)]
        capacity: usize,
        /// The number of pickers
        #[arg(long, value_name = "N", default_value_t = VanGils::default().pickers)]
        pickers: usize,
        /// Where the articles in demand lie
        #[arg(long, value_parser = one_of::<StoragePolicy>(StoragePolicy::NAMES), default_value_t = VanGils::default().storage)]
        storage: StoragePolicy,
        /// How the deadlines are spread
        #[arg(long, value_parser = one_of::<Deadlines>(Deadlines::NAMES), default_value_t = VanGils::default().deadlines)]
        deadlines: Deadlines,
        /// A factor on the deadlines; less is tighter
        #[arg(long, value_name = "X", default_value_t = VanGils::default().tightness)]
        tightness: Decimal,
    },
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
    /// Storage assignment in one block, with two articles for each location
    Silva {
        /// The number of aisles
        #[arg(long, value_name = "N", default_value_t = Silva::default().aisles)]
        aisles: usize,
        /// The locations along an aisle
        #[arg(long, value_name = "N", default_value_t = Silva::default().locations)]
        locations: usize,
        /// The number of orders
        #[arg(long, value_name = "N", default_value_t = Silva::default().orders)]
        orders: usize,
        /// The articles of an order
        #[arg(long, value_name = "N", default_value_t = Silva::default().lines)]
        lines: usize,
        /// How demand is spread over the articles
        #[arg(long, value_parser = one_of::<Skew>(Skew::NAMES), default_value_t = Silva::default().skew)]
        skew: Skew,
    },
    /// Storage assignment in two blocks, with most of 40 articles fixed
    Guo {
        /// The number of orders
        #[arg(long, value_name = "N", default_value_t = Guo::default().orders)]
        orders: usize,
        /// The share of the articles that are free
        #[arg(long, value_name = "X", default_value_t = Guo::default().free_share)]
        free_share: Decimal,
    },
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
        Kind::HennWaescher { orders, capacity, storage } => {
            let mut recipe = HennWaescher::default();
            (recipe.orders, recipe.capacity, recipe.storage, recipe.seed) =
                (orders, capacity, storage, seed);
            recipe.generate()
        }
        Kind::MuterOencan { orders, capacity } => {
            let mut recipe = MuterOencan::default();
            (recipe.orders, recipe.capacity, recipe.seed) = (orders, capacity, seed);
            recipe.generate()
        }
        Kind::VanGils { orders, aisles, capacity, pickers, storage, deadlines, tightness } => {
            let mut recipe = VanGils::default();
            (recipe.orders, recipe.aisles, recipe.capacity) = (orders, aisles, capacity);
            (recipe.pickers, recipe.storage, recipe.deadlines) = (pickers, storage, deadlines);
            (recipe.tightness, recipe.seed) = (tightness, seed);
            recipe.generate()
        }
        Kind::PickList { aisles, cells, blocks, picks } => {
            let mut recipe = PickList::default();
            (recipe.aisles, recipe.cells, recipe.blocks) = (aisles, cells, blocks);
            (recipe.picks, recipe.seed) = (picks, seed);
            recipe.generate()
        }
        Kind::Scattered { articles, scattering, demand } => {
            let mut recipe = ScatteredStorage::default();
            (recipe.articles, recipe.scattering) = (articles, scattering);
            (recipe.quantities, recipe.seed) = (demand, seed);
            recipe.generate()
        }
        Kind::Silva { aisles, locations, orders, lines, skew } => {
            let mut recipe = Silva::default();
            (recipe.aisles, recipe.locations, recipe.orders) = (aisles, locations, orders);
            (recipe.lines, recipe.skew, recipe.seed) = (lines, skew, seed);
            recipe.generate()
        }
        Kind::Guo { orders, free_share } => {
            let mut recipe = Guo::default();
            (recipe.orders, recipe.free_share, recipe.seed) = (orders, free_share, seed);
            recipe.generate()
        }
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
