//! Order lines in a table.

use crate::*;

pub const TIMED: &str = r#"{"capacity": 30, "pickers": 2}"#;
pub const DUE: &str = "order,sku,aisle,cell,qty,pick time,due\nA,x,0,1,2,1.5,\nA,y,1,0,3,2,90\n";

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
    let unplaced = with(lines, "007", "07");
    assert_refused(unplaced, Some(3), "`007` has no place, here or in the --products");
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
