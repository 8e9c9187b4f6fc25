//! The kinds of `pickproof generate` that are set in a warehouse.

use clap::Subcommand;
use pickproof_instances::generate::{
    Deadlines, Guo, HennWaescher, MuterOencan, PickList, Quantities, ScatteredStorage, Scattering,
    Silva, Skew, Storage, StoragePolicy, VanGils,
};

use crate::cli::options::one_of;
use crate::{Decimal, InvalidInstance};

#[derive(Subcommand)]
pub enum Kind {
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
}

impl Kind {
    pub fn text(&self, seed: u64) -> Result<String, InvalidInstance> {
        match *self {
            Self::HennWaescher { orders, capacity, storage } => {
                let mut recipe = HennWaescher::default();
                (recipe.orders, recipe.capacity, recipe.storage, recipe.seed) =
                    (orders, capacity, storage, seed);
                recipe.generate()
            }
            Self::MuterOencan { orders, capacity } => {
                let mut recipe = MuterOencan::default();
                (recipe.orders, recipe.capacity, recipe.seed) = (orders, capacity, seed);
                recipe.generate()
            }
            Self::VanGils { orders, aisles, capacity, pickers, storage, deadlines, tightness } => {
                let mut recipe = VanGils::default();
                (recipe.orders, recipe.aisles, recipe.capacity) = (orders, aisles, capacity);
                (recipe.pickers, recipe.storage, recipe.deadlines) = (pickers, storage, deadlines);
                (recipe.tightness, recipe.seed) = (tightness, seed);
                recipe.generate()
            }
            Self::PickList { aisles, cells, blocks, picks } => {
                let mut recipe = PickList::default();
                (recipe.aisles, recipe.cells, recipe.blocks) = (aisles, cells, blocks);
                (recipe.picks, recipe.seed) = (picks, seed);
                recipe.generate()
            }
            Self::Scattered { articles, scattering, demand } => {
                let mut recipe = ScatteredStorage::default();
                (recipe.articles, recipe.scattering) = (articles, scattering);
                (recipe.quantities, recipe.seed) = (demand, seed);
                recipe.generate()
            }
            Self::Silva { aisles, locations, orders, lines, skew } => {
                let mut recipe = Silva::default();
                (recipe.aisles, recipe.locations, recipe.orders) = (aisles, locations, orders);
                (recipe.lines, recipe.skew, recipe.seed) = (lines, skew, seed);
                recipe.generate()
            }
            Self::Guo { orders, free_share } => {
                let mut recipe = Guo::default();
                (recipe.orders, recipe.free_share, recipe.seed) = (orders, free_share, seed);
                recipe.generate()
            }
        }
    }
}
