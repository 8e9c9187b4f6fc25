//! Files beyond the limits, which are refused before much is built from them.

use crate::*;

/// Puts a billion for the `#` of each pattern, which stands for a count of one digit.
#[track_caller]
fn assert_counts_are_limited(text: &str, patterns: &[&str], read: impl Fn(&str) -> Outcome) {
    for pattern in patterns {
        let with_digit = |digit: u8| pattern.replace('#', &digit.to_string());
        let old = (0..10).map(with_digit).find(|old| text.contains(old)).expect(pattern);
        let error = read(&edited(text, &old, &pattern.replace('#', "1000000000"))).unwrap_err();
        assert!(error.line.is_some() && error.cause.contains("found `1000000000`"), "{error}");
    }
}

#[test]
fn a_count_of_a_billion_is_refused_where_it_stands() {
    let mainz = ["AISLES : #", "CELLS : #", "ARTICLES : #", "SKUS : #", "ORDERS : #", "ORDER : #"];
    let briant = ["Locations\n#", "Products\n#", "Orders\n#", "# 70", "Intersections\n#"];
    let picks = format!(r#"{{"format_version": 1, "problem": "picker-routing", {WAREHOUSE}}}"#);
    for (format, text, patterns) in [
        ("mainz", BATCHING, &mainz[..]),
        ("mainz", ROUTING, &["ORDER_SECTION\nNUM_ARTICLES : #"]),
        ("briant", &boxes(), &briant),
        ("briant", &deadlines(), &["Pickers\n#"]),
        ("or-library", SITES, &["# 3\n", "2 #\n"]),
        ("fcnf", NETWORK, &["# 3\n", "3 #\n"]),
        ("silva", SILVA, &["# 3\n", "2 #\n", "12\n#", "\n2\n#"]),
        ("guo", GUO, &["# 2\n", "4 #\n", "16\n#"]),
        ("bpplib", BPPLIB, &["#\n10"]),
        ("cutting-stock", CUTTING_STOCK, &["#\n10"]),
        ("conflicts", CONFLICTS, &["# 10"]),
        ("setups", SETUPS, &["# 2 10", "3 # 10", "-2 1 #"]),
        ("json", &picks, &["aisles\": #", "cells\": #"]),
    ] {
        let options = format!(r#"{{"format": "{format}"}}"#);
        assert_counts_are_limited(text, patterns, |text| read_with(text, &options));
    }
    assert_refused(read(edited(SILVA, "12", "1e9")), Some(3), "from 1 to 200000");
}

#[test]
fn so_it_is_in_side_files() {
    let layout = [
        "numAisles #",
        "CrossAisles #",
        "totalLocations #",
        "totalVertices #",
        "ProductVertices #",
        "ArtificialVertices #",
        "source\n1 #",
        "distances\n0 #",
    ];
    assert_counts_are_limited(LAYOUT, &layout, |text| foodmart([FOODMART, text, PRODUCTS], ""));
    assert_counts_are_limited(FOODMART, &["#\nnum", "# 70"], |text| {
        foodmart([text, LAYOUT, PRODUCTS], "")
    });
    assert_counts_are_limited(PRODUCTS, &["#\nid"], |text| foodmart([FOODMART, LAYOUT, text], ""));
    assert_counts_are_limited(HENN, &["articles #"], |text| henn([text, SETTINGS], "{}"));
    let settings = ["aisles_: #", "cells__: #", "orders_: #"];
    assert_counts_are_limited(SETTINGS, &settings, |text| henn([HENN, text], "{}"));
}

#[test]
fn counts_that_are_too_large_only_together_are_refused() {
    const CAUSE: &str = "too many order lines";
    assert_refused(read(edited(BATCHING, "ORDER : 1", "ORDER : 2e6")), Some(30), CAUSE);
    assert_refused(read(edited(FOODMART, "\n1 9", "\n2e6 9")), Some(4), CAUSE);
    assert_refused(read(edited(&boxes(), "1 1 1 9", "1 1 2e6 9")), Some(22), CAUSE);
    let orders = edited(HENN, "articles 1", "articles 2e6");
    assert_blames(henn([&orders, SETTINGS], "{}"), "17s-2-30-0.txt:4", CAUSE);
    let long_orders = read(format!("2 3\n5 2\n12\n10001\n{}", "1000 ".repeat(10_001)));
    assert_refused(long_orders, Some(5), CAUSE);
    assert_refused(read_with("2000 5001", r#"{"format": "or-library"}"#), Some(1), "1 to 5000");
}

#[test]
fn the_size_limit_holds_before_and_after_unpacking_and_decoding() {
    assert_refused(read(vec![0; MAX_FILE_BYTES + 1]), None, "the file is larger");
    let mebibytes = |byte, count| gzip(vec![byte; 1 << 20]).repeat(count);
    let blanks = read(mebibytes(b' ', 257));
    assert_refused(blanks, None, "unpacked file is larger than the limit of 256 MiB");
    // Each of these takes three bytes in UTF-8.
    assert_refused(read(mebibytes(0x80, 86)), None, "the text as UTF-8 is larger");
    assert_refused(read(gzip("").repeat(10_001)), None, "too many gzip members");
}

#[test]
fn lists_that_no_count_announces_have_limits() {
    let arcs = edited(&boxes(), "//Arcs\n", &format!("//Arcs\n{}", "0 3 1\n".repeat(200_000)));
    assert_refused(read(arcs), Some(100_047), "too many arcs");
    let keys = String::from_iter((0..=1000).map(|key| format!("{key}: 1\n")));
    assert_blames(henn([HENN, &keys], "{}"), "sett17.txt:1001", "too many keys");
}

#[test]
fn json_has_limits_on_values_keys_and_strings() {
    let picks = |count| {
        let picks = "0,".repeat(count);
        format!(
            r#"{{"format_version": 1, "problem": "picker-routing", {WAREHOUSE}, "picks": [{picks}0]}}"#
        )
    };
    assert_refused(read(picks(2_000_000)), Some(1), "at most 2000000 entries");
    assert_refused(read(picks(40_000_000)), None, "too many commas");
    let schemas = r#""$schema": 0, "#.repeat(1000) + "\"capacity\"";
    assert_refused(read(edited(CLASSIC, "\"capacity\"", &schemas)), Some(1), "too many keys");
    let id = |bytes| edited(CLASSIC, "\"id\": 2", &format!("\"id\": \"{}\"", "x".repeat(bytes)));
    assert!(read(id(1000)).is_ok());
    assert_refused(read(id(1001)), Some(5), "at most 1000 bytes");
}

#[test]
fn csv_has_limits_on_rows_columns_and_identifiers() {
    let items = |rest: String| read_with(format!("item,weight{rest}"), CAPACITY);
    assert_refused(items("\n,".repeat(2_000_000)), Some(2_000_001), "too many rows");
    assert_refused(items(format!("\n{}", ",".repeat(2 << 20))), Some(2), "limit of 1 MiB");
    assert_refused(items(format!("\n{},1", "é".repeat(1 << 20))), Some(2), "limit of 1 MiB");
    assert_refused(items(",".repeat(16_384)), Some(1), "too many columns");
    assert_refused(items(format!("\n{},1", "x".repeat(1001))), Some(2), "at most 1000 bytes");
    // Empty lines beyond the limit must not pass for the end of the file.
    let error = items(format!("\na,1{}b,1", "\n".repeat(2 << 20))).unwrap_err();
    assert!(error.cause.contains("limit of 1 MiB"), "{error}");

    let orders = String::from_iter((0..=60_000).map(|order| format!("{order},a,0,0\n")));
    let lines = read_lines(format!("order,sku,aisle,cell\n{orders}"), CAPACITY);
    assert_refused(lines, Some(60_002), "too many orders");
}

/// The text with each of its numbers in turn at each edge of the limits.
fn with_extremes(text: &str) -> impl Iterator<Item = String> {
    const EXTREMES: [&str; 8] = [
        "0",
        "1",
        "1e-18",
        "1e-9",
        "1e9",
        "1099511627776",
        "999999999999999999",
        "18446744073709551615",
    ];
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
    let starts = text
        .match_indices(is_in_number)
        .filter(move |(at, _)| !text[..*at].ends_with(is_in_number));
    starts.flat_map(move |(at, _)| {
        EXTREMES.map(|new| [&text[..at], new, text[at..].trim_start_matches(is_in_number)].concat())
    })
}

#[test]
fn an_extreme_number_gives_a_cause_or_an_instance_that_native_json_can_hold() {
    let examples = example_names().map(|name| example(&name));
    let samples = [BATCHING, ROUTING, SILVA, GUO, SITES, NETWORK, &deadlines()].map(str::to_owned);
    for text in examples.filter(|text| text.len() < 2000).chain(samples) {
        with_extremes(&text).for_each(|text| assert_sound(read(text)));
    }
    with_extremes(ORDERS).for_each(|text| assert_sound(read_lines(text, CAPACITY)));
    with_extremes(SETTINGS).for_each(|text| assert_sound(henn([HENN, &text], "{}")));
}
