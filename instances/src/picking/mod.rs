//! The parts of files that the problems in a warehouse share.

mod floor_plan;
mod layout_file;
mod mainz_text;
mod matrix;
mod place_columns;
mod read_json;
mod sku_index;
mod tables;
mod write_json;

pub use floor_plan::*;
pub use layout_file::*;
pub use mainz_text::*;
pub use matrix::*;
pub use place_columns::*;
pub use read_json::*;
pub use sku_index::*;
pub use tables::*;
pub use write_json::*;
