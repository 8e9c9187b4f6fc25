//! The native `json` format, as `docs/native-format.md` describes it.

mod batching;
mod flows;
mod layout;
mod matrix;
mod names;
mod object;
mod packing;
mod routing;
mod storage;
mod syntax;
mod value;
mod warehouse;
mod write;

use super::fault::Fault;
use super::{Evidence, Outline, ReadOptions};
use crate::{Instance, Problem};
use object::Object;
use value::Value;

pub(super) use layout::LayoutFile;
pub use write::to_native_json;

const FORMAT_VERSION: u32 = 1;

pub(super) fn evidence(outline: &Outline) -> Option<Evidence> {
    outline.opening.first()?.text.starts_with('{').then_some(Evidence::Signature)
}

/// The version and the problem come first, since they decide which keys are known.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let file = open(text)?;
    match file.required("problem")?.choice()? {
        Problem::PickerRouting => routing::plain(file, options),
        Problem::ScatteredRouting => routing::scattered(file, options),
        named @ (Problem::OrderBatching | Problem::DeadlineBatching | Problem::MinMaxBatching) => {
            batching::read(file, named, options)
        }
        Problem::FacilityLocation => flows::facilities(file, options),
        Problem::NetworkFlow => flows::network(file),
        Problem::StorageAssignment => storage::read(file, options).map(Instance::StorageAssignment),
        named @ (Problem::BinPacking
        | Problem::ConflictPacking
        | Problem::ConcavePacking
        | Problem::SetupPacking
        | Problem::LatenessPacking) => {
            packing::read(file, named, options).map(Instance::BinPacking)
        }
    }
}

/// The object of a file of the known version. Its `$schema` is for editors.
fn open(text: &str) -> Result<Object<'_>, Fault> {
    let file = Value::parse(text)?.open_object()?.without("$schema");
    let version = file.required("format_version")?;
    if version.whole(FORMAT_VERSION..=FORMAT_VERSION).is_err() {
        let wanted = format!("{FORMAT_VERSION}, the only one that this pickproof knows");
        return Err(version.must_be(wanted));
    }
    Ok(file)
}
