//! Instance generators. Each writes the text of a file, the same for one seed on every platform.
//!
//! ```
//! use pickproof_instances::generate::HennWaescher;
//! use pickproof_instances::read::{ReadOptions, read_bytes};
//!
//! let text = HennWaescher { orders: 20, ..Default::default() }.generate(7)?;
//! let instance = read_bytes("generated".as_ref(), text.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(instance.problem().to_string(), "order-batching");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

macro_rules! export {
    ($($folder:ident::$family:ident $problems:tt $solutions:tt)+) => {
        $(pub use crate::problems::$folder::generate::*;)+
    };
}
crate::registry::families!(export);
