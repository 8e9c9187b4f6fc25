//! The text format of the Mainz benchmark sets, as `docs/formats.md` describes it.

mod build;
mod header;
mod sections;

use super::ReadOptions;
use super::fault::Fault;
use super::lines::Lines;
use crate::Instance;
use header::Header;
use sections::Sections;

pub(super) use header::evidence;

/// Parses the text, and builds the instance that it and the options describe.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut lines = Lines::new(text);
    let header = Header::parse(&mut lines)?;
    let sections = Sections::parse(&mut lines, &header)?;
    build::instance(&header, &sections, options)
}
