//! Small bin packing files.

mod formats;
mod generate;
mod native;

use crate::*;

pub const BPPLIB: &str = "4\n10\n7\n2.5\n12\n7\n";
pub const CUTTING_STOCK: &str = "3\n10\n7 2\n2.5 1000\n4 1\n";
pub const CONFLICTS: &str = "4 10\n1 7 3 2\n2 2.5\n3 4 4\n4 1\n";
pub const SETUPS: &str = "3 2 10 5\n-2 1 2\n0 0.5 1\n7\n2\n4\n";

pub const CLASSIC: &str = r#"{"format_version": 1, "problem": "bin-packing",
"capacity": 10,
"items": [{"weight": 7, "count": 2},
{"weight": 2.5, "count": 1e3},
{"id": 2, "weight": 4}]}"#;

pub const GROUPS: &str = r#"{"format_version": 1, "problem": "conflict-packing", "capacity": 10,
"items": [{"id": "tea", "weight": 7, "group": "7"},
{"id": "mús", "weight": 2, "count": 3, "group": 7},
{"weight": 4, "group": "7"}, {"weight": 1, "group": null}],
"conflicts": [[3, "tea"],
["mús", "tea"], ["tea", 3]]}"#;

pub const CONCAVE: &str = r#"{"format_version": 1, "problem": "concave-packing", "capacity": 10,
"bin_costs": [1,
1.5,
1.75],
"items": [{"weight": 2, "count": 9}]}"#;

pub const CLASSES: &str = r#"{"format_version": 1, "problem": "setup-packing", "capacity": 10,
"bin_cost": 5,
"classes": [{"weight": 1, "cost": 2},
{"id": 1, "weight": 0.5}],
"items": [{"weight": 7, "class": 0}, {"weight": 2, "class": 0},
{"weight": 4, "class": 1}]}"#;

pub const DUE_DATES: &str = r#"{"format_version": 1, "problem": "lateness-packing", "capacity": 10,
"items": [{"weight": 7, "count": 2, "due": 3},
{"weight": 4, "due": 0}]}"#;

pub const PACKINGS: [&str; 9] =
    [BPPLIB, CUTTING_STOCK, CONFLICTS, SETUPS, CLASSIC, GROUPS, CONCAVE, CLASSES, DUE_DATES];

#[track_caller]
pub fn packing(result: Outcome) -> BinPacking {
    data!(BinPacking, result)
}
