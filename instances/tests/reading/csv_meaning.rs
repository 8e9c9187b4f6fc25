//! What CSV files mean: each is compared with the same instance in the native format.

use crate::*;

#[test]
fn places_are_cells_positions_or_named_locations() {
    let warehouse = edited(WAREHOUSE, "}", r#", "aisle_names": [1, 2, "C"], "first_cell": 1}"#);
    let layout = format!(
        r#"{warehouse}, "locations": [{{"id": "p", "aisle": 1, "cell": 1}}, {{"id": 9, "aisle": "C", "y": 6}}]"#
    );
    let picks = r#""picks": [{"article": "x", "aisle": 1, "y": 1.5}, {"article": "y", "aisle": "C", "y": 6}]"#;
    for lines in [
        "sku,aisle,cell\nx,01,1\ny,C,4",
        "sku;aisle;position\nx;1;1,5\ny;C;6",
        "sku,location\nx,p\ny,9",
    ] {
        assert_means(read_all(lines, &layout, None, "{}"), "picker-routing", &[&warehouse, picks]);
    }
    let alone = read_all("sku\nx\ny\n", &layout, Some("sku,bin\ny,9\nx,p"), "{}");
    assert_means(alone, "picker-routing", &[&warehouse, picks]);
    assert_refused(read_all("sku,aisle,cell\nx,0,1", &layout, None, "{}"), Some(2), "`1, 2, C`");
    assert_refused(read_all("sku,location\nx,q", &layout, None, "{}"), Some(2), "a location of");
    let error = read_all(ORDERS, &edited(WAREHOUSE, "cells", "cels"), None, CAPACITY).unwrap_err();
    assert!(error.to_string().contains("layout.json:2: unknown key `cels`: did you mean `cells`?"));
}

#[test]
fn options_that_are_missing_or_do_not_apply_are_named() {
    let items = "item,weight\na,1";
    for (result, cause) in [
        (read_with(ORDERS, CAPACITY), "give --layout"),
        (read_with(items, "{}"), "give --capacity"),
        (read_with(items, TIMED), "--pickers does not apply"),
        (read_with(items, r#"{"problem": "concave-packing"}"#), "cannot hold"),
        (read_lines(items, r#"{"problem": "bin-packing"}"#), "--layout does not apply"),
        (read_lines(ORDERS, "{}"), "give --capacity"),
        (read_lines(ORDERS, TIMED), "needs a column `due`"),
        (read_lines(DUE, CAPACITY), "due times need --pickers"),
        (read_lines(STOCK, CAPACITY), "--capacity does not apply"),
        (read_lines(STOCK, r#"{"policy": "return"}"#), "needs the policy optimal"),
    ] {
        assert_refused(result, None, cause);
    }
}

#[test]
fn the_examples_hold_the_documented_problems() {
    let manual = fs::read_to_string("../docs/csv.md").unwrap();
    for (name, instance) in examples().into_iter().filter(|(name, _)| name.ends_with(".csv")) {
        let row = format!("| `{}` |", instance.problem());
        assert!(
            manual.lines().any(|line| line.starts_with(&row) && line.contains(&name)),
            "{name}"
        );
    }
}
