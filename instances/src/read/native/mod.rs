//! The native `json` format, as `docs/formats.md` describes it.

mod names;
mod packing;
mod storage;
mod value;
mod warehouse;
mod write;

use super::fault::Fault;
use super::{Evidence, ReadOptions};
use crate::{Instance, Problem};
use value::Value;

pub use write::to_native_json;

const FORMAT_VERSION: u32 = 1;

pub(super) fn evidence(text: &str) -> Option<Evidence> {
    text.trim_ascii_start().starts_with('{').then_some(Evidence::Signature)
}

/// The version and the problem come first, since they decide which keys are known.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let file = Value::parse(text)?.open_object()?;
    let version = file.required("format_version")?;
    if version.whole(FORMAT_VERSION..=FORMAT_VERSION).is_err() {
        let wanted = format!("{FORMAT_VERSION}, the only one that this pickproof knows");
        return Err(version.must_be(wanted));
    }
    let problem = file.required("problem")?;
    match problem.choice()? {
        Problem::StorageAssignment => storage::read(file, options).map(Instance::StorageAssignment),
        named @ (Problem::BinPacking
        | Problem::ConflictPacking
        | Problem::ConcavePacking
        | Problem::SetupPacking
        | Problem::LatenessPacking) => {
            packing::read(file, named, options).map(Instance::BinPacking)
        }
        other => Err(problem.fault(format!("{other} has no native format"))),
    }
}
