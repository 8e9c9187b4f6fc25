//! The text format of the Mainz benchmark sets, as `docs/formats.md` describes it.

mod build;
mod header;
mod sections;

use crate::text::{Fault, TextLines};
use crate::{Instance, Problem, Source};
use header::Header;
use sections::Sections;

pub const PROBLEMS: &[Problem] = &[
    Problem::OrderBatching,
    Problem::MinMaxBatching,
    Problem::PickerRouting,
    Problem::ScatteredRouting,
];

pub use header::evidence;

/// Parses the text, and builds the instance that it and the options describe.
pub fn read(Source { text, options, .. }: Source) -> Result<Instance, Fault> {
    let mut lines = TextLines::new(text);
    let header = Header::parse(&mut lines)?;
    let sections = Sections::parse(&mut lines, &header)?;
    build::instance(&header, &sections, options)
}
