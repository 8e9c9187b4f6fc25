//! Every bad Mainz file is refused with its line and cause.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::*;

#[test]
fn header_faults() {
    let cases = [
        ("NAME", "TITLE", Some(1), "unknown key `TITLE`"),
        ("NAME : sample", "num_cells : 6", Some(7), "NUM_CELLS is given twice"),
        ("NUM_CELLS : 6", "", None, "NUM_CELLS is missing"),
        ("NUM_CELLS : 6", "NUM_CELLS 6", Some(7), "expected `KEY : value`"),
        ("NUM_CELLS : 6", "NUM_CELLS :", Some(7), "found nothing"),
        ("NUM_CELLS : 6", "NUM_CELLS : 6 7", Some(7), "found `6 7`"),
        ("NUM_CELLS : 6", "NUM_CELLS : 1e7", Some(7), "from 1 to 1000000"),
        ("NUM_AISLES : 4", "NUM_AISLES : 0", Some(6), "from 1 to 1000"),
        ("Order_batching", "Packing", Some(2), "TYPE must be one of Order_batching"),
        ("PICKER_CAPACITY : 10", "", None, "PICKER_CAPACITY is missing"),
        ("CAPACITY : 10", "CAPACITY : 0", Some(4), "positive"),
        ("CAPACITY : 10", "CAPACITY : 1e17", None, "the capacity is too large"),
        ("single-block", "7-block", Some(5), "N from 1 to 6"),
        ("single-block", "fishbone", Some(5), "LAYOUT must be"),
        ("DEPOT_AISLE : 1", "DEPOT_AISLE : 3.5", Some(8), "from 0 to 3"),
        ("bottom", "left", Some(9), "top, bottom or the number"),
        ("bottom", "2", Some(9), "the last one is 1"),
        ("TO_AISLE : 3", "TO_AISLE : 0", Some(10), "positive"),
        ("TO_AISLE : 3", "TO_AISLE : 2,4", Some(10), "`2,4` is not a number"),
        ("TO_AISLE : 3", "TO_AISLE : 1e15", None, "too large"),
        ("DEPOT : 5", "DEPOT : -5", Some(14), "not negative"),
    ];
    assert_edits_refused(BATCHING, &cases);
}

#[test]
fn structure_faults() {
    let cases = [
        ("ARTICLE_SECTION\n", "", Some(15), "or ARTICLE_SECTION"),
        ("ARTICLES : 3", "ARTICLES : 2", Some(19), "more entries than the 2"),
        ("ARTICLES : 3", "ARTICLES : 2e6", Some(20), "entry 4 of the 2000000"),
        ("SKU_SECTION", "STOCK", Some(20), "expected SKU_SECTION"),
        ("SKUS : 3", "SKUS : 4", Some(25), "that NUM_SKUS announces on line 21"),
        ("SKUS : 3", "SKUS : -3", Some(21), "whole number"),
        ("ORDERS : 2", "ORDERS : 1", Some(30), "more entries than the 1"),
        ("ORDERS : 2", "ORDERS : 3", Some(32), "entry 3 of the 3"),
        ("ORDERS : 2", "ORDERS : 60001", Some(26), "at most 60000"),
        ("IN_ORDER : 2", "IN_ORDER : 1", Some(29), "more entries"),
        ("IN_ORDER : 2", "IN_ORDER : 3", Some(30), "entry 3 of the 3"),
        ("\nEOF", "", Some(31), "expected EOF, but the file ends"),
        ("EOF", "EOF\nEOF", Some(33), "text after EOF"),
        ("EOF", "EOF 1", Some(32), "expected EOF"),
    ];
    assert_edits_refused(BATCHING, &cases);
}

#[test]
fn entry_faults() {
    let cases = [
        ("ID 3 WEIGHT", "ID 7 WEIGHT", Some(18), "article 7 is listed twice"),
        ("ID 3 WEIGHT", "ID tea WEIGHT", Some(18), "ID must be a whole number"),
        (" WEIGHT 2", "", Some(18), "WEIGHT is missing"),
        ("WEIGHT 2", "WEIGHT", Some(18), "found nothing"),
        ("WEIGHT 2", "WEIGHT -2", Some(18), "not negative"),
        ("WEIGHT 2", "WEIGHT 2 WEIGHT 2", Some(18), "WEIGHT is given twice"),
        ("WEIGHT 2", "WEIGHT 2 VOLUME 1", Some(18), "unknown key `VOLUME`"),
        ("WEIGHT 2", "WEIGHT 1e13", Some(27), "the weight of this order"),
        ("WEIGHT 2", "WEIGHT 9e17", Some(27), "the weight of this order"),
        ("ID 3 AISLE", "ID 4 AISLE", Some(22), "article 4 is not in ARTICLE_SECTION"),
        ("AISLE 0", "AISLE 4", Some(22), "AISLE must be a whole number from 0 to 3"),
        ("CELL 5", "CELL 6", Some(22), "CELL must be a whole number from 0 to 5"),
        ("left", "up", Some(22), "left or right"),
        ("ID 3 AISLE", "ID 7 AISLE", Some(24), "scattered storage"),
        ("ID 3 AISLE 0 CELL 5", "ID 7 AISLE 3 CELL 0", Some(29), "no line in SKU_SECTION"),
        ("ID 3 QUANTITY", "ID 4 QUANTITY", Some(29), "article 4 is not in"),
        ("QUANTITY 3", "QUANTITY 0", Some(29), "QUANTITY must be"),
        ("QUANTITY 3", "QUANTITY -1", Some(29), "QUANTITY must be"),
        ("QUANTITY 3", "QUANTITY 1.5", Some(29), "QUANTITY must be"),
        ("QUANTITY 3", "QUANTITY 1e10", Some(29), "QUANTITY must be"),
    ];
    assert_edits_refused(BATCHING, &cases);
}

#[test]
fn routing_faults() {
    let with_capacity = edited(ROUTING, "LAYOUT", "PICKER_CAPACITY : 5\nLAYOUT");
    assert_refused(read(with_capacity), Some(2), "does not apply");
    // These are scattered storage, unless plain routing is asked for.
    for (old, new, line, cause) in [
        ("CELL 0 QUANTITY 1", "CELL 1 QUANTITY 1", 20, "scattered storage"),
        ("ID 1 QUANTITY 3", "ID 1 QUANTITY 4", 23, "is 4, above its stock of 3"),
        ("ID 0 QUANTITY 1", "ID 1 QUANTITY 1", 24, "is 4, above its stock of 3"),
    ] {
        let text = edited(ROUTING, old, new);
        assert_eq!(read(&text).unwrap().problem().to_string(), "scattered-routing");
        assert_refused(read_with(&text, r#"{"problem": "picker-routing"}"#), Some(line), cause);
        let returning = read_with(&text, r#"{"policy": "return"}"#);
        assert_refused(returning, None, "needs the policy optimal");
    }
}

#[test]
fn option_faults() {
    for (sample, options, cause) in [
        (ROUTING, r#"{"capacity": 5}"#, "--capacity does not apply"),
        (ROUTING, r#"{"problem": "order-batching"}"#, "holds picker-routing"),
        (ROUTING, r#"{"blocks": 5}"#, "cannot fill 5 blocks"),
        (BATCHING, r#"{"blocks": 0}"#, "0 blocks"),
        (BATCHING, r#"{"blocks": 2, "policy": "return"}"#, "one block"),
        (BATCHING, r#"{"capacity": -1}"#, "positive"),
        (BATCHING, r#"{"end_distance": -1}"#, "negative"),
        (BATCHING, r#"{"depot_distance": -1}"#, "negative"),
    ] {
        assert_refused(read_with(sample, options), None, cause);
    }
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    for sample in [BATCHING, ROUTING] {
        for end in 0..sample.len() {
            assert!(read(&sample.as_bytes()[..end]).is_err(), "cut after {end} bytes");
        }
    }
}

#[test]
fn a_lost_or_doubled_line_is_refused() {
    let lines: Vec<_> = ROUTING.lines().collect();
    for (position, line) in lines.iter().enumerate() {
        let lost = [&lines[..position], &lines[position + 1..]].concat();
        let doubled = [&lines[..=position], &lines[position..]].concat();
        assert!(read(lost.join("\n")).is_err() && read(doubled.join("\n")).is_err(), "{line}");
    }
}

#[test]
fn extreme_values_give_an_instance_or_an_error_within_the_file() {
    let values =
        ["0", "1", "-1", "0.5", "1e6", "1e9", "1e12", "9e17", "1e-18", "18446744073709551615", "ß"];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut accepted = 0;
    for sample in [BATCHING, ROUTING].repeat(2500) {
        let mut text = String::new();
        for word in sample.split_inclusive([' ', '\n']) {
            let number = word.trim_end();
            if number.parse::<f64>().is_ok() && random.random_ratio(1, 20) {
                text += &word.replace(number, values.choose(&mut random).unwrap());
            } else {
                text += word;
            }
        }
        match read(&text) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(error.line <= Some(sample.lines().count()), "{error}"),
        }
    }
    assert!((500..4500).contains(&accepted), "{accepted} accepted");
}
