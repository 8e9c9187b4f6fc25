//! Small files, and ways to change and read them.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use pickproof_instances::read::{ReadError, ReadOptions, read_bytes, to_native_json};
use pickproof_instances::{Instance, StorageAssignment};

pub const BATCHING: &str = include_str!("../samples/mainz-batching.txt");

pub const ROUTING: &str = include_str!("../samples/mainz-routing.txt");

pub const SILVA: &str = "2 3\n5 2\n12\n2\n3 2\n12 1 4\n4 7\n7 6\n";

pub const GUO: &str = include_str!("../samples/guo.txt");

pub const AISLES: &str = r#"{"format_version": 1,
"problem": "storage-assignment",
"policy": "return",
"warehouse": {"aisles": [0, 2.5], "cross_aisles": [0, 6],
"depot": {"x": 1, "cross_aisle": 1, "distance": 0.25}},
"locations": [{"id": "A1", "capacity": 2, "aisle": 0, "y": 1},
{"id": 7, "aisle": 1, "y": 5}],
"articles": [{"id": "tea"},
{"id": "mús", "location": 7}],
"orders": [{"id": 0, "articles": ["mús", "tea"]}]}"#;

pub const MATRIX: &str = r#"{"format_version": 1, "problem": "storage-assignment",
"distances": [[0, 1, 9.25],
[1, 0, 2.5],
[4, 5, 0]],
"locations": [{"id": "A1", "capacity": 2}, {"id": 7}],
"articles": [{"id": "tea"}, {"id": "mús", "location": 7}],
"orders": [{"id": 0, "articles": ["mús", "tea"]}]}"#;

/// The text with the first `old` replaced. There must be one, or the test would check nothing.
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the sample has no `{old}`");
    text.replacen(old, new, 1)
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, ReadError> {
    read_with(bytes, "{}")
}

/// Reads with options given as JSON, the form they have in a certificate.
pub fn read_with(bytes: impl AsRef<[u8]>, options: &str) -> Result<Instance, ReadError> {
    let options: ReadOptions = serde_json::from_str(options).unwrap();
    read_bytes(Path::new("sample.txt"), bytes.as_ref(), &options)
}

/// Requires a cause, or an instance that native JSON can hold.
#[track_caller]
pub fn assert_sound(result: Result<Instance, ReadError>) {
    match result {
        Ok(instance) => {
            assert_eq!(read(to_native_json(&instance)).unwrap().sha256(), instance.sha256())
        }
        Err(error) => assert!(!error.cause.is_empty() && error.line != Some(0), "{error}"),
    }
}

#[track_caller]
pub fn storage(result: Result<Instance, ReadError>) -> StorageAssignment {
    let Instance::StorageAssignment(storage) = result.unwrap() else { panic!("another problem") };
    storage
}

#[track_caller]
pub fn assert_refused(result: Result<Instance, ReadError>, line: Option<usize>, cause: &str) {
    let error = result.expect_err(cause);
    assert!(error.line == line && error.cause.contains(cause), "wanted {line:?}, {cause}: {error}");
}
