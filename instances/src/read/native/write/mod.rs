//! Writing the native format.

mod flows;
mod packing;
mod picking;
mod storage;
mod warehouse;

use super::FORMAT_VERSION;
use crate::Instance;

/// The instance in the `json` format. Reading the text gives an instance with the same digest.
pub fn to_native_json(instance: &Instance) -> String {
    let mut entries = vec![
        format!(r#""format_version": {FORMAT_VERSION}"#),
        format!(r#""problem": "{}""#, instance.problem()),
    ];
    match instance {
        Instance::StorageAssignment(storage) => entries.extend(storage::entries(storage)),
        Instance::BinPacking(packing) => entries.extend(packing::entries(packing)),
        Instance::PickerRouting(routing) => entries.extend(picking::routing(routing)),
        Instance::OrderBatching(batching) => entries.extend(picking::batching(batching)),
        Instance::ScatteredRouting(scattered) => entries.extend(picking::scattered(scattered)),
        Instance::FacilityLocation(facilities) => entries.extend(flows::facilities(facilities)),
        Instance::NetworkFlow(network) => entries.extend(flows::network(network)),
    }
    format!("{{\n  {}\n}}\n", entries.join(",\n  "))
}

fn inline(entries: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", Vec::from_iter(entries.map(|entry| entry.to_string())).join(", "))
}

fn one_a_line(key: &str, entries: impl Iterator<Item = String>) -> String {
    let lines = Vec::from_iter(entries.map(|entry| format!("\n    {entry}")));
    format!("\"{key}\": [{}\n  ]", lines.join(","))
}

/// Like [`one_a_line`], for a list within an entry of another.
fn nested(key: &str, entries: impl Iterator<Item = String>) -> String {
    one_a_line(key, entries).replace('\n', "\n  ")
}
