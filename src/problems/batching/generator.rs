//! The recipes of `pickproof generate` for order batching.

use clap::Subcommand;
use pickproof_instances::Decimal;
use pickproof_instances::generate::{
    Deadlines, HennWaescher, MuterOencan, Storage, StoragePolicy, VanGils,
};

use crate::instance::generator::{Fallible, Generate, RootBound, one_of};

#[derive(Subcommand)]
pub enum Recipe {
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
}

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::HennWaescher { orders, capacity, storage } => {
                HennWaescher { orders, capacity, storage, seed }.generate()
            }
            Self::MuterOencan { orders, capacity } => {
                MuterOencan { orders, capacity, seed }.generate()
            }
            Self::VanGils { orders, aisles, capacity, pickers, storage, deadlines, tightness } => {
                VanGils { orders, aisles, capacity, pickers, storage, deadlines, tightness, seed }
                    .generate()
            }
        }?)
    }
}
