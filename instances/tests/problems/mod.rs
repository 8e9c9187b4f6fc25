//! Each family's formats and generators, with the samples that other tests share.

mod batching;
mod facility;
mod network;
mod packing;
mod routing;
mod scattered;
mod storage;

use pickproof_instances::Instance;
use pickproof_instances::read::ReadError;

pub use {
    batching::*, facility::SITES, network::NETWORK, packing::*, scattered::STOCK, storage::*,
};

pub const BATCHING: &str = include_str!("../samples/mainz-batching.txt");
pub const ROUTING: &str = include_str!("../samples/mainz-routing.txt");

/// Instances whose finest decimal lies in a capacity that reading cuts.
pub fn with_cut_capacities() -> [Result<Instance, ReadError>; 2] {
    [facility::with_cut_capacity(), network::with_cut_capacity()]
}
