//! The `henn` format.

use crate::*;

#[test]
fn the_default_geometry_is_that_of_menendez() {
    let plain = batching(henn([HENN, SETTINGS], "{}"));
    assert_eq!(orders(&plain), ["4 2: 1/0@0,10 4/3@2,40", "2 1: 3/1@1,20"]);
    let warehouse = plain.warehouse();
    assert_eq!((warehouse.aisles(), warehouse.depth()), (&[0, 50, 100][..], 50));
    assert_eq!((warehouse.depot().spur, plain.capacity()), (5, 30));
    assert!(plain.convention().unwrap().contains("Menendez"));
}

#[test]
fn options_and_settings_change_the_geometry_and_its_convention() {
    let wahlen = batching(henn([HENN, SETTINGS], r#"{"end_distance": 1.5, "depot_distance": 0}"#));
    assert_eq!(orders(&wahlen)[0], "4 2: 1/0@0,15 4/3@2,45");
    assert_eq!((wahlen.warehouse().depth(), wahlen.warehouse().depot().spur), (60, 0));
    assert!(wahlen.convention().unwrap().contains("Wahlen and Gschwind"));

    let cut = batching(henn([HENN, SETTINGS], r#"{"blocks": 2, "capacity": 2.5}"#));
    assert_eq!((cut.warehouse().cross_aisles(), cut.capacity()), (&[0, 30, 60][..], 25));
    assert!(cut.convention().unwrap().contains("options change it: 2 blocks"));

    let far =
        batching(henn([HENN, &edited(SETTINGS, "wa: 1", "wa: 3")], r#"{"policy": "return"}"#));
    assert_eq!((far.warehouse().depot().spur, far.policy().to_string()), (25, "return".into()));
    assert!(far.convention().unwrap().contains("settings file"));
}

#[test]
fn the_settings_are_found_by_number_or_by_option() {
    let files = [("17s.txt", HENN.as_bytes()), ("other", SETTINGS.as_bytes())];
    assert_eq!(read_files(&files, r#"{"layout": "other"}"#), henn([HENN, SETTINGS], "{}"));
    assert_blames(read_files(&files, "{}"), "17s.txt", "no sett17.txt beside it: give --layout");
    assert_refused(read(HENN), None, "give --layout");
}

#[test]
fn a_fault_names_its_own_file_and_line() {
    for (file, old, new, place, cause) in [
        (0, "articles 2", "articles 3", "17s-2-30-0.txt:4", "article 2 of order 4"),
        (0, "articles 2", "articles 1", "17s-2-30-0.txt:3", "order 2 of the 2"),
        (0, "articles 2", "articles 99999999999", "17s-2-30-0.txt:1", "2000000"),
        (0, "Aisle 4", "Aisle 6", "17s-2-30-0.txt:3", "from 0 to 5"),
        (0, "Location 3", "Location 4", "17s-2-30-0.txt:3", "from 0 to 3"),
        (0, "Location 3", "Shelf 3", "17s-2-30-0.txt:3", "`Location`"),
        (0, "Order 2", "Order 4", "17s-2-30-0.txt:4", "two orders are named 4"),
        (1, "orders_: 2", "orders_: 3", "17s-2-30-0.txt:5", "order 3 of the 3"),
        (1, "orders_: 2", "orders_: 1", "17s-2-30-0.txt:4", "goes on after the 1"),
        (1, "cells__: 4", "cells__: 0", "sett17.txt:2", "no_cells__"),
        (1, "wa: 1", "wa: 0", "sett17.txt:6", "at least half"),
        (1, "routing___", "no_aisles_", "sett17.txt:7", "twice"),
        (1, "routing___:", "routing", "sett17.txt:7", "key: value"),
        (1, "m_no_a_p_b: 30\n", "", "sett17.txt:9", "without m_no_a_p_b"),
    ] {
        let mut files = [HENN, SETTINGS].map(str::to_owned);
        files[file] = edited(&files[file], old, new);
        assert_blames(henn(files, "{}"), place, cause);
    }
}
