//! Instance generators. Each writes the text of a file, the same for one seed on every platform.
//!
//! ```
//! use pickproof_instances::generate::HennWaescher;
//! use pickproof_instances::read::{ReadOptions, read_bytes};
//!
//! let mut recipe = HennWaescher::default();
//! recipe.orders = 20;
//! let text = recipe.generate()?;
//! let instance = read_bytes("generated".as_ref(), text.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(instance.problem().to_string(), "order-batching");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batching;
mod briant_text;
mod deadlines;
mod facilities;
mod mainz_text;
mod network;
mod packing;
mod pick_list;
mod random;
mod scattered;
mod storage;

use crate::InvalidInstance;
use crate::instance::require;

pub use batching::{HennWaescher, MuterOencan, Storage};
pub use deadlines::{Deadlines, StoragePolicy, VanGils};
pub use facilities::Facilities;
pub use network::Network;
pub use packing::{
    ClassicPacking, ConcaveCosts, ConflictGraph, ConflictGroups, CostCurve, DueDates, EdgeRule,
    Heft, Setups, Triplets, UniformItems,
};
pub use pick_list::PickList;
pub use scattered::{Quantities, ScatteredStorage, Scattering};
pub use storage::{Guo, Silva, Skew};

fn require_count(count: usize, what: &str, most: usize) -> Result<(), InvalidInstance> {
    require!((1..=most).contains(&count), "{count} {what}: 1 to {most} are supported");
    Ok(())
}
