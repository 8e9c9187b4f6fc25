//! Instance generators. Each writes Mainz text, the same for one seed on every platform.
//!
//! ```
//! use pickproof_instances::generate::HennWaescher;
//! use pickproof_instances::read::{ReadOptions, read_bytes};
//!
//! let mut recipe = HennWaescher::default();
//! recipe.orders = 20;
//! let text = recipe.generate()?;
//! let instance = read_bytes("generated".as_ref(), text.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(instance.warehouse().aisles().len(), 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batching;
mod mainz_text;
mod pick_list;
mod random;

pub use batching::{HennWaescher, MuterOencan, Storage};
pub use pick_list::PickList;
