//! What CSV files mean: each is compared with the same instance in the native format.

use pickproof_instances::read::ReadError;
use pickproof_instances::{Instance, Problem};

use crate::csv_samples::{CAPACITY, ORDERS, WAREHOUSE, examples, read_all, read_lines};
use crate::samples::{assert_refused, edited, read, read_with, storage};

const TIMED: &str = r#"{"capacity": 30, "pickers": 2}"#;
const DUE: &str = "order,sku,aisle,cell,qty,pick time,due\nA,x,0,1,2,1.5,\nA,y,1,0,3,2,90\n";
const STOCK: &str = "sku,demand,aisle,cell,stock\nx,3,0,1,2\nx,,2,3,4\ny,0,1,1,1\nx,3,1,0,0\n";

#[track_caller]
fn assert_means(result: Result<Instance, ReadError>, problem: &str, keys: &[&str]) {
    let keys = keys.join(", ");
    let native = format!(r#"{{"format_version": 1, "problem": "{problem}", {keys}}}"#);
    assert_eq!(result.unwrap(), read(native).unwrap());
}

#[test]
fn order_lines_keep_their_identifiers_and_exact_weights() {
    let orders = r#""capacity": 30, "orders": [
        {"id": "A", "weight": 4.75, "picks": [
            {"article": "thé", "aisle": 0, "cell": 1}, {"article": 7, "aisle": 1, "cell": 0}]},
        {"id": 7, "weight": 4, "picks": [{"article": "007", "aisle": 2, "cell": 3}]}]"#;
    let lines = "order,sku,quantity\nA,thé,2\n7,007,1\nA,7,3\n";
    let products = "sku;aisle;cell;weight\n7;1;0;1,25\n007;2;3;4\nthé;0;1;0,5\nunused;?;?;?\n";
    let totals =
        edited(&edited(&edited(ORDERS, "weight", "total weight"), "0.5", "1"), "1.25", "3.75");
    for result in [
        read_lines(ORDERS, CAPACITY),
        read_lines(totals, CAPACITY),
        read_all(lines, WAREHOUSE, Some(products), CAPACITY),
        read_all(ORDERS, WAREHOUSE, Some(products), CAPACITY),
    ] {
        assert_means(result, "order-batching", &[WAREHOUSE, orders]);
    }

    let with =
        |lines, old, new| read_all(lines, WAREHOUSE, Some(&edited(products, old, new)), CAPACITY);
    let error = with(lines, "007;2", "007;9").unwrap_err();
    assert!(error.file.ends_with("products.csv") && error.line == Some(3), "{error}");
    assert_refused(
        with(lines, "007", "07"),
        Some(3),
        "`007` has no place, here or in the --products",
    );
    assert_refused(with(ORDERS, "7;1;0", "7;1;1"), Some(4), "differs from line 2 of ");
}

#[test]
fn pickers_make_deadlines_or_a_wave() {
    let picks = r#""picks": [{"article": "x", "aisle": 0, "cell": 1}, {"article": "y", "aisle": 1, "cell": 0}]"#;
    let order = |keys| format!(r#""pickers": 2, "orders": [{{"id": "A", {keys}, {picks}}}]"#);
    let layout = format!(r#"{WAREHOUSE}, "setup_time": 5, "travel_time": 0.5"#);
    let due = order(r#""weight": 5, "picking_time": 3.5, "due": 90"#);
    let result = read_all(DUE, &layout, None, TIMED);
    assert_means(result, "deadline-batching", &[&layout, r#""capacity": 30"#, &due]);
    let wave = read_lines(edited(DUE, "pick time,due", "a,b"), r#"{"pickers": 2}"#);
    assert_means(wave, "min-max-batching", &[WAREHOUSE, &order(r#""picking_time": 5"#)]);

    assert_refused(read_lines(edited(DUE, "1.5,", "1.5,80"), TIMED), Some(3), "two due times");
    assert_refused(read_lines(edited(DUE, "90", ""), TIMED), Some(2), "no due time");
    assert_refused(read_lines(edited(DUE, "90", "08:30"), TIMED), Some(3), "not a number");
}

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
fn stock_rows_make_scattered_storage() {
    let articles = r#""articles": [{"id": "x", "demand": 3, "stock": [
        {"aisle": 0, "cell": 1, "quantity": 2}, {"aisle": 2, "cell": 3, "quantity": 4}]}]"#;
    let apart = read_all("sku,qty\nx,1\nx,2\n", WAREHOUSE, Some(STOCK), "{}");
    for result in [read_lines(STOCK, "{}"), apart] {
        assert_means(result, "scattered-routing", &[WAREHOUSE, articles]);
    }
    assert_refused(read_lines(edited(STOCK, "x,,", "x,4,"), "{}"), Some(3), "two demands");
    assert_refused(read_lines(edited(STOCK, "y,0", "y,"), "{}"), Some(4), "no demand");
    assert_refused(read_lines(edited(STOCK, ",2,3,", ",,,"), "{}"), Some(3), "has no place");

    let twice = "sku,aisle,cell\nx,0,1\nx,2,3\n";
    assert_refused(read_lines(twice, "{}"), Some(3), "--problem picker-routing visits both");
    for problem in [Problem::PickerRouting, Problem::ScatteredRouting] {
        let named = read_lines(twice, &format!(r#"{{"problem": "{problem}"}}"#));
        assert_eq!(named.unwrap().problem(), problem);
    }
}

#[test]
fn order_lines_without_places_are_a_storage_assignment() {
    let lines = "order,sku,fixed\nA,x,\nA,y,2_3\nB,y,\nA,x,\n";
    let layout = format!(r#"{WAREHOUSE}, "cell_capacity": 2"#);
    let stored = storage(read_all(lines, &layout, Some("sku\nidle\n"), "{}"));
    let fixed = Vec::from_iter(stored.articles().iter().map(|article| article.fixed_at));
    assert_eq!(fixed, [None, None, Some(11)]);
    assert_eq!((stored.locations().len(), stored.locations()[11].capacity), (12, 2));
    assert_eq!(
        Vec::from_iter(stored.orders().iter().map(|o| &o.articles[..])),
        [&[1, 2][..], &[2]]
    );
    assert_refused(read_lines(edited(lines, "B,y,", "B,y,0_0"), "{}"), Some(4), "two locations");
    assert_refused(read_lines(lines, CAPACITY), Some(1), "nothing says where the SKUs lie");
    assert_eq!(
        storage(read_lines(ORDERS, r#"{"problem": "storage-assignment"}"#)).orders().len(),
        2
    );
}

#[test]
fn the_columns_of_items_tell_the_kind_of_packing() {
    for (columns, cells, problem, added, keys) in [
        ("class", ["k", "k"], "bin-packing", ["", ""], ""),
        ("group", ["g", ""], "conflict-packing", [r#", "group": 0"#, ""], ""),
        ("due", ["1", "2"], "lateness-packing", [r#", "due": 1"#, r#", "due": 2"#], ""),
        (
            "class,setup weight,setup cost",
            ["k,,2", "k,0.5,2"],
            "setup-packing",
            [r#", "class": "k""#; 2],
            r#", "classes": [{"id": "k", "weight": 0.5, "cost": 2}]"#,
        ),
    ] {
        let text = format!("item,weight,count,{columns}\na,2.5,3,{}\nb,4,1,{}", cells[0], cells[1]);
        let items = format!(
            r#""capacity": 30, "items": [{{"id": "a", "weight": 2.5, "count": 3{}}},
            {{"id": "b", "weight": 4{}}}]{keys}"#,
            added[0], added[1]
        );
        assert_means(read_with(text, CAPACITY), problem, &[&items]);
    }
    for (text, line, cause) in [
        ("item,weight,group,due\na,1,g,1", 1, "fit both conflict-packing and lateness-packing"),
        ("item,weight,grop\na,1,g", 1, "did you mean `group`"),
        ("item,weight\na,1\na,2", 3, "on line 2 too"),
        ("item,weight,class,setup cost\na,1,k,1\nb,1,k,2", 3, "two setup costs"),
    ] {
        assert_refused(read_with(text, CAPACITY), Some(line), cause);
    }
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
    let manual = include_str!("../../../docs/csv.md");
    for (name, instance) in examples().into_iter().filter(|(name, _)| name.ends_with(".csv")) {
        let row = format!("| `{}` |", instance.problem());
        assert!(
            manual.lines().any(|line| line.starts_with(&row) && line.contains(&name)),
            "{name}"
        );
    }
}
