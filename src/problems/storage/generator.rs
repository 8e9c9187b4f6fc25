//! The recipes of `pickproof generate` for storage assignment.

use clap::Subcommand;
use pickproof_instances::Decimal;
use pickproof_instances::generate::{Guo, Silva, Skew};

use crate::instance::generator::{Fallible, Generate, RootBound, one_of};

#[derive(Subcommand)]
pub enum Recipe {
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

impl Generate for Recipe {
    fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
        Ok(match *self {
            Self::Silva { aisles, locations, orders, lines, skew } => {
                Silva { aisles, locations, orders, lines, skew, seed }.generate()
            }
            Self::Guo { orders, free_share } => Guo { orders, free_share, seed }.generate(),
        }?)
    }
}
