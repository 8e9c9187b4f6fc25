//! Small files, and ways to change and read them.

use std::path::Path;

use pickproof_instances::read::{ReadError, ReadOptions, read_bytes};
use pickproof_instances::{Instance, StorageAssignment};

pub const BATCHING: &str = "\
NAME : sample
TYPE : Order_batching
COMMENT : Größe: klein
PICKER_CAPACITY : 10
LAYOUT : single-block
NUM_AISLES : 4
NUM_CELLS : 6
DEPOT_AISLE : 1
DEPOT_LOCATION : bottom
DISTANCE_AISLE_TO_AISLE : 3
DISTANCE_CELL_TO_CELL : 1
DISTANCE_TOP_TO_CELL : 4
DISTANCE_BOTTOM_TO_CELL : 2
DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : 5
ARTICLE_SECTION
NUM_ARTICLES : 3
ID 7 WEIGHT 0.25
ID 3 WEIGHT 2
ID 1000 WEIGHT 1
SKU_SECTION
NUM_SKUS : 3
ID 3 AISLE 0 CELL 5 QUANTITY 1 LEFT_RIGHT_HAND_SIDE left
ID 1000 AISLE 2 CELL 3 QUANTITY 1 LEFT_RIGHT_HAND_SIDE left
ID 7 AISLE 3 CELL 0 QUANTITY 1 LEFT_RIGHT_HAND_SIDE right
ORDER_SECTION
NUM_ORDERS : 2
NUM_ARTICLES_IN_ORDER : 2
ID 7 QUANTITY 2
ID 3 QUANTITY 3
NUM_ARTICLES_IN_ORDER : 1
ID 1000 QUANTITY 4
EOF";

pub const ROUTING: &str = "\
TYPE : Single_picker_routing
LAYOUT : single-block
NUM_AISLES : 2
NUM_CELLS : 4
DEPOT_AISLE : 0
DEPOT_LOCATION : top
DISTANCE_AISLE_TO_AISLE : 3
DISTANCE_CELL_TO_CELL : 1
DISTANCE_TOP_TO_CELL : 1
DISTANCE_BOTTOM_TO_CELL : 1
DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : 0
ARTICLE_SECTION
NUM_ARTICLES : 2
ID 0
ID 1
SKU_SECTION
NUM_SKUS : 3
ID 0 AISLE 0 CELL 3 QUANTITY 1
ID 1 AISLE 1 CELL 0 QUANTITY 2 LEFT_RIGHT_HAND_SIDE left
ID 1 AISLE 1 CELL 0 QUANTITY 1 LEFT_RIGHT_HAND_SIDE right
ORDER_SECTION
NUM_ARTICLES : 2
ID 1 QUANTITY 3
ID 0 QUANTITY 1
EOF";

pub const SILVA: &str = "2 3\n5 2\n12\n2\n3 2\n12 1 4\n4 7\n7 6\n";

pub const GUO: &str = "4 2\n1 2 5\n16\n2\n1 3\n9\n1 2 16\n2 8\n9 1\n";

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

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, ReadError> {
    read_with(bytes, "{}")
}

/// Reads with options given as JSON, the form they have in a certificate.
pub fn read_with(bytes: impl AsRef<[u8]>, options: &str) -> Result<Instance, ReadError> {
    let options: ReadOptions = serde_json::from_str(options).unwrap();
    read_bytes(Path::new("sample.txt"), bytes.as_ref(), &options)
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
