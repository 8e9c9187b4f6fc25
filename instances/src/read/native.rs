//! The native `json` format, as `docs/native-format.md` describes it.

use crate::json::open_native;
use crate::text::{Evidence, Fault, Outline};
use crate::{Family, Instance, Problem, Source, with_family};

pub const PROBLEMS: &[Problem] = Problem::ALL;

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    outline.opening.first()?.text.starts_with('{').then_some(Evidence::Signature)
}

/// The version and the problem come first, since they decide which keys are known.
pub fn read(Source { text, options, .. }: Source) -> Result<Instance, Fault> {
    let file = open_native(text)?;
    let written = file.required("problem")?.choice()?;
    with_family!(written, Data => Ok((Data::NATIVE.read)(file, written, options)?.into()))
}
