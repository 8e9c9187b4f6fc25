//! The `foodmart` format.

use crate::*;

const FILES: [&str; 3] = [FOODMART, LAYOUT, PRODUCTS];

#[test]
fn orders_weigh_their_boxes_and_the_arcs_give_the_geometry() {
    let batching_with = |options| batching(foodmart(FILES, options));
    let plain = batching_with("");
    assert_eq!(orders(&plain), ["0 2: 70@0,200 9@0,300", "1 1: 9@0,300"]);
    let warehouse = plain.warehouse();
    assert_eq!((warehouse.aisles(), warehouse.cross_aisles()), (&[0, 500][..], &[0, 600][..]));
    assert_eq!(warehouse.depot_links(), Some(&[250, 559][..]));
    assert!(plain.convention().unwrap().contains("Valle"));
    assert_eq!((plain.capacity(), batching_with(r#", "capacity": 3"#).capacity()), (8, 3));
}

#[test]
fn missing_and_stray_options_are_named() {
    assert_refused(read(FOODMART), None, "give --layout and --products");
    assert_refused(read_with(FOODMART, r#"{"layout": "a"}"#), None, "give --products");
    assert_refused(read_with(FOODMART, r#"{"products": "a"}"#), None, "give --layout");
    let absent = read_with(FOODMART, r#"{"layout": "absent", "products": "a"}"#);
    assert_blames(absent, "absent", "cannot read");
    for flag in ["blocks", "end_distance", "depot_distance", "pickers"] {
        let cause = format!("--{} does not apply", flag.replace('_', "-"));
        assert_blames(foodmart(FILES, &format!(r#", "{flag}": 2"#)), "orders", &cause);
    }
    assert_blames(foodmart(FILES, r#", "policy": "return""#), "orders", "linked to every aisle");
}

#[test]
fn a_fault_names_its_own_file_and_line() {
    for (file, old, new, place, cause) in [
        (0, "2\n", "3\n", "orders:4", "order 3 of 3"),
        (0, "2\n", "1\n", "orders:4", "more than the counts"),
        (0, "2\n", "99999999999\n", "orders:1", "60000"),
        (0, "1 9 40", "1 8 40", "orders:4", "product 8 is not in"),
        (0, "1 9 40", "2 9 40", "orders:4", "found nothing"),
        (0, "1 9 40", "1 9 40 70", "orders:4", "should end"),
        (0, "1 9 40", "1 9 0", "orders:4", "quantity"),
        (1, "Locations 3", "Locations 99999999999", "layout:5", "totalLocations"),
        (1, "totalVertices 7", "totalVertices 8", "layout:6", "must be 7"),
        (1, "6 1 1", "6 1 0", "layout:21", "vertex 5 is at this intersection"),
        (1, "3 1 0 0", "3 1 2 0", "layout:25", "line 13 puts location 3"),
        (1, "1 2 1 2", "1 1 1", "layout:12", "no vertex picks"),
        (1, "1 2 1 2", "1 2 1 1", "layout:24", "listed twice"),
        (1, "5 2 2 3 6 5", "5 2 2 3 6 4", "layout:36", "reverse in line 37"),
        (1, "5 2 2 3 6 5", "5 1 2 3", "layout:37", "no reverse"),
        (1, "5 2 2 3 6 5", "5 3 2 3 6 5 6 5", "layout:36", "given twice"),
        (1, "5 2 2 3 6 5", "5 3 2 3 6 5 5 1", "layout:36", "loop"),
        (1, "6 2 4 6 5 5\n", "", "layout:36", "the arcs of vertex 6"),
        (2, "9 3", "9 4", "products:4", "from 1 to 3"),
        (2, "9 3", "70 3", "products:4", "listed twice"),
        (2, "9 3\n", "", "products:3", "ends here"),
    ] {
        let mut files = FILES.map(str::to_owned);
        files[file] = edited(FILES[file], old, new);
        assert_blames(foodmart(files, ""), place, cause);
    }
}

#[test]
fn arcs_that_fit_their_reverses_must_still_fit_the_layout() {
    for (edits, line, cause) in [
        ([("2 3 6 5", "2 3 6 4"), ("4 6 5 5", "4 6 5 4")], 36, "4 long, but 5 on the front"),
        ([("3 5 6 6", "3 5 6 7"), ("6 2 4 6", "6 2 4 7")], 35, "7 long, but 6 in the first"),
        ([("5 2 2 3 6 5", "5 1 2 3"), ("6 2 4 6 5 5", "6 1 4 6")], 36, "5 to vertex 6 is missing"),
        ([("0 2 3 2.50 4 5.59", "0 1 3 2.50"), ("4 3 0 5.59", "4 2")], 31, "missing"),
        ([("3 3 0", "3 4 6 9 0"), ("6 2 4", "6 3 3 9 4")], 34, "from 3 to 6 is no part"),
        ([("1 2 3 2", "1 3 6 9 3 2"), ("6 2 4", "6 3 1 9 4")], 32, "but has 3"),
        ([("4 5.59", "4 9"), ("0 5.59", "0 9")], 31, "triangle"),
        ([("3 1 0 0", "3 1 2 0"), ("\n2 1 0\n", "\n2 1 1\n")], 16, "in aisle 0"),
        ([("3 1 0 0", "3 0 0 1"), ("\n2 1 0\n", "\n2 0 0\n")], 16, "behind that of line 15"),
    ] {
        let layout =
            edits.iter().fold(LAYOUT.to_owned(), |text, (old, new)| edited(&text, old, new));
        let result = foodmart([FOODMART, &layout, PRODUCTS], "");
        assert_blames(result, &format!("layout:{line}"), cause);
    }
}
