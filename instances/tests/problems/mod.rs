//! Each family's formats and generators, with the samples that other tests share.

mod batching;
mod facility;
mod network;
mod packing;
mod routing;
mod scattered;
mod storage;

use crate::*;
pub use {
    batching::*, facility::SITES, network::NETWORK, packing::*, scattered::STOCK, storage::*,
};

pub const BATCHING: &str = include_str!("../samples/mainz-batching.txt");
pub const ROUTING: &str = include_str!("../samples/mainz-routing.txt");

/// Instances whose finest decimal lies in a capacity that reading cuts.
pub fn with_cut_capacities() -> [Outcome; 2] {
    [("facilities.json", "99999999999999.001"), ("network.json", "8.25")].map(|(name, capacity)| {
        read(edited(&example(name), "\"capacity\": 8", &format!("\"capacity\": {capacity}")))
    })
}
