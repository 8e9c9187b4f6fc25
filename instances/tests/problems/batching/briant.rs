//! The `briant` format.

use crate::*;

#[test]
fn a_file_with_boxes_is_the_same_instance_as_its_foodmart_files() {
    let original = foodmart([FOODMART, LAYOUT, PRODUCTS], "").unwrap();
    assert_eq!(read(boxes()).unwrap().sha256(), original.sha256());
}

#[test]
fn deadlines_come_with_times_that_options_change_or_drop() {
    let plain = batching(read(deadlines()));
    assert_eq!(orders(&plain), ["8 7: 70@0,2 9@0,3", "5 1: 9@0,3"]);
    assert_eq!(plain.warehouse().depot(), Depot { x: 0, cross_aisle: 0, spur: 4 });
    assert!(plain.convention().unwrap().contains("spur"));

    let changed = batching(read_with(deadlines(), r#"{"pickers": 5, "capacity": 9}"#));
    assert_eq!((changed.timing().unwrap().pickers, changed.capacity()), (5, 9));
    let untimed = batching(read_with(deadlines(), r#"{"problem": "order-batching"}"#));
    assert_eq!((untimed.problem(), untimed.orders()), (Problem::OrderBatching, plain.orders()));
    let timed = read_with(boxes(), r#"{"problem": "deadline-batching"}"#);
    assert_refused(timed, None, "holds order-batching");
    assert_refused(read_with(deadlines(), r#"{"blocks": 2}"#), None, "--blocks does not apply");
}

#[test]
fn links_and_times_have_the_documented_canonical_text() {
    let links = "order-batching\nunit 0.01\npolicy optimal\naisles 0 5\ncross-aisles 0 6\n\
                 depot-links 2.5 5.59\ncapacity 8\norder 0 2\npick 70 0 2\npick 9 0 3\n\
                 order 1 1\npick 9 0 3\n";
    let times = "deadline-batching\nunit 1\npolicy optimal\naisles 0 5\ncross-aisles 0 6\n\
                 depot 0 0 4\ncapacity 12\norder 8 7\npick 70 0 2\npick 9 0 3\norder 5 1\npick 9 0 3\n\
                 pickers 2\nlength-unit 1\ntimes 1800 3\npicking 400 100\ndue 36000 54000\n";
    for (file, canonical) in [(boxes(), links), (deadlines(), times)] {
        assert_eq!(read(file).unwrap().sha256(), sha256(canonical));
    }
}

/// Requires the edit to be refused, at the last line that it wrote.
#[track_caller]
fn assert_edit_refused(text: &str, old: &str, new: &str, cause: &str) {
    let before = &text[..text.find(old).unwrap()];
    let line = format!("{before}{new}").trim_end().lines().count();
    assert_refused(read(edited(text, old, new)), Some(line), cause);
}

#[test]
fn what_is_not_modelled_is_refused() {
    assert_edit_refused(&deadlines(), "alpha\n1", "alpha\n0.5", "alpha must be 1");
    assert_edit_refused(&deadlines(), "54000 0", "54000 2", "penalty must be 0");
    assert_edit_refused(&boxes(), "Capacity\n1", "Capacity\n2", "several dimensions");
    assert_edit_refused(&deadlines(), "ArrivalDepot\n7", "ArrivalDepot\n6", "vertex 7");
    assert_edit_refused(&deadlines(), "\n3 7 4\n", "\n5 7 4\n", "end where they start");
    assert_edit_refused(&deadlines(), "\n3 7 4\n", "\n3 7 5\n", "end where they start");
}

#[test]
fn an_inconsistent_file_is_refused_at_its_line() {
    for (old, new, cause) in [
        ("Locations\n7", "Locations\n4000000000", "5000"),
        ("NbProducts\n2", "NbProducts\n4000000000", "2000000"),
        ("NbOrders\n2", "NbOrders\n4000000000", "60000"),
        ("//SetupTime", "//Setup", "//SetupTime"),
        ("\n9 2 1", "\n70 2 1", "listed twice"),
        ("\n9 2 1", "\n9 3 1", "from 1 to 2"),
        ("5 54000", "8 54000", "two orders are named 8"),
        ("0 1 9 1", "0 1 6 1", "product 6 is not in"),
        ("\n3 1 2\n", "\n3 1 2.5\n", "its reverse"),
        ("\n3 1 2\n", "\n3 8 2\n", "from 0 to 7"),
        ("\n4 6 5\n6 4 5\n", "\n6 4 6\n4 6 6\n", "6 long, but 5"),
        ("\n0 1 6\n", "\n0 1 6.01\n", "must be 6 by the arcs"),
        ("\n7 6 15\n", "\n7 6 14\n", "must be 15 by the arcs"),
        ("\n0 1 6\n", "\n0 2 7\n", "must be 1"),
        ("7 0 -1.5 \"a name\"\n", "7 0 -1.5 \"a name\"\n8\n", "more than the counts"),
    ] {
        assert_edit_refused(&deadlines(), old, new, cause);
    }
    assert_edit_refused(&boxes(), "\n0 2 2 70", "\n0 1 2 70", "41 does not fit into 1 boxes");
}

#[test]
fn every_cut_is_refused() {
    for text in [boxes(), deadlines()] {
        for end in 1..text.trim_end().len() {
            let error = read_with(&text[..end], r#"{"format": "briant"}"#).unwrap_err();
            assert!(error.line.is_some(), "{error}");
        }
    }
}
