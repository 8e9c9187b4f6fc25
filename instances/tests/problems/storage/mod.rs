//! Small files of storage assignment.

mod formats;
mod generate;
mod native;

use crate::*;

pub const SILVA: &str = "2 3\n5 2\n12\n2\n3 2\n12 1 4\n4 7\n7 6\n";
pub const GUO: &str = include_str!("../../samples/guo.txt");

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

#[track_caller]
pub fn storage(result: Outcome) -> StorageAssignment {
    data!(StorageAssignment, result)
}
