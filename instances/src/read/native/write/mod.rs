//! Writing the native format.

mod packing;
mod storage;

use super::FORMAT_VERSION;
use crate::Instance;

/// The instance in the `json` format, or `None` if its problem has no native format.
///
/// Reading the text gives an equal instance, provided that the lengths are on their coarsest scale.
/// That holds for every instance that was read from a file.
pub fn to_native_json(instance: &Instance) -> Option<String> {
    let mut entries = vec![
        format!(r#""format_version": {FORMAT_VERSION}"#),
        format!(r#""problem": "{}""#, instance.problem()),
    ];
    match instance {
        Instance::StorageAssignment(storage) => entries.extend(storage::entries(storage)),
        Instance::BinPacking(packing) => entries.extend(packing::entries(packing)),
        _ => return None,
    }
    Some(format!("{{\n  {}\n}}\n", entries.join(",\n  ")))
}

fn inline(entries: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", Vec::from_iter(entries.map(|entry| entry.to_string())).join(", "))
}

fn one_a_line(key: &str, entries: impl Iterator<Item = String>) -> String {
    let lines = Vec::from_iter(entries.map(|entry| format!("\n    {entry}")));
    format!("\"{key}\": [{}\n  ]", lines.join(","))
}
