//! What the tests of the problems' tables share.

use std::path::Path;

use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{AisleLayout, Pick, Point, Warehouse};
pub use pickproof_instances::{Instance, read::Format};
pub use serde_json::{Value, json};

pub fn read(format: Format, text: impl ToString) -> Instance {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    read_bytes(Path::new("test"), text.to_string().as_bytes(), &options).unwrap()
}

#[track_caller]
pub fn assert_rows(instance: &Instance, solution: Value, rows: &[&str]) {
    let table = super::csv(instance, &serde_json::from_str(&solution.to_string()).unwrap());
    assert_eq!(table.lines().collect::<Vec<_>>(), rows);
}

pub fn warehouse() -> Warehouse {
    AisleLayout::new(2, 4).lay_out().unwrap().0
}

pub fn pick(article: &str, y: i64) -> Pick {
    Pick { article: article.into(), point: Point { aisle: 0, y } }
}

pub fn up_the_first_aisle(picks: &[&str]) -> Value {
    json!({"length": 6, "picks": picks, "walk": [[0, 0], [0, 3], [0, 0]]})
}
