//! The native `json` format, read and written.

use crate::*;

#[test]
fn the_canonical_texts_are_the_documented_ones() {
    let lists = "location 2:A1 2\nlocation 7 1\narticle 3:tea\narticle 4:mús 1\norder 0 0 1\n";
    let aisles =
        "policy return\naisles 0 2.5\ncross-aisles 0 6\ndepot 1 6 0.25\npoint 0 1\npoint 1 5\n";
    let matrix = "distances 0 1 3.5\ndistances 1 0 2.5\ndistances 4 5 0\n";
    for (sample, unit, layout) in [(AISLES, "0.01", aisles), (MATRIX, "0.1", matrix)] {
        let text = format!("storage-assignment\nunit {unit}\n{layout}{lists}");
        assert_eq!(read(sample).unwrap().sha256(), sha256(&text), "{text}");
    }
}

#[test]
fn keys_have_defaults_and_options_override_them() {
    let depot = |layout: &Layout| layout.warehouse().unwrap().depot();
    let bare = edited(AISLES, r#""policy": "return","#, "");
    let empty_depot = edited(&bare, r#""x": 1, "cross_aisle": 1, "distance": 0.25"#, "");
    let plain = storage(read(&empty_depot));
    assert_eq!(plain.layout().policy(), Policy::Optimal);
    assert_eq!(depot(plain.layout()), Depot { x: 0, cross_aisle: 0, spur: 0 });
    assert_eq!(storage(read(edited(&empty_depot, ",\n\"depot\": {}", ""))), plain);
    assert_eq!(read(edited(AISLES, r#""tea"}"#, r#""tea", "location": null}"#)), read(AISLES));

    let changed = storage(read_with(AISLES, r#"{"policy": "midpoint", "depot_distance": 3}"#));
    assert_eq!((changed.layout().policy(), depot(changed.layout()).spur), (Policy::Midpoint, 30));
    assert_eq!(read_with(MATRIX, r#"{"policy": "optimal"}"#), read(MATRIX));
}

#[test]
fn what_is_written_reads_back_equal() {
    let odd_name = AISLES.replace("tea", r#"a \"b\"\n\\"#);
    let idle_pitches = "1 1\n0.5 0.25\n2\n1\n2\n1 2\n";
    let empty = r#"{"format_version": 1, "problem": "storage-assignment", "distances": [[0]],
        "locations": [], "articles": [], "orders": []}"#;
    for (sample, options) in [
        (AISLES, "{}"),
        (MATRIX, "{}"),
        (&odd_name, "{}"),
        (empty, "{}"),
        (GUO, "{}"),
        (SILVA, r#"{"policy": "largest-gap"}"#),
        (SILVA, r#"{"blocks": 3, "end_distance": 0.5, "depot_distance": 0.125}"#),
        (idle_pitches, r#"{"end_distance": 1}"#),
    ] {
        let instance = read_with(sample, options).unwrap();
        assert_eq!(read(to_native_json(&instance)).unwrap(), instance);
    }
}

#[test]
fn the_example_is_laid_out_as_the_writer_does() {
    let text = example("storage-matrix.json");
    assert_eq!(to_native_json(&read(&text).unwrap()), text);
}

#[test]
fn faults_name_their_line_and_cause() {
    let long_order = format!("[{}\"tea\"]", "\"tea\", ".repeat(16));
    for (sample, old, new, line, cause) in [
        (AISLES, "{\"format_version\": 1", "{\"new\": 0, \"format_version\": 2", 1, "must be 1,"),
        (AISLES, "\"format_version\": 1,", "", 1, "lacks the key `format_version`"),
        (AISLES, "format_version", "formatVersion", 1, "did you mean `format_version`?"),
        (AISLES, "storage-assignment", "order-batching", 6, "unknown key `locations`"),
        (AISLES, "storage-assignment", "storage", 2, "is not one of"),
        (AISLES, "return", "zigzag", 3, "policy: `zigzag` is not one of"),
        (AISLES, "\"policy\"", "\"polcy\"", 3, "`polcy`: did you mean `policy`?"),
        (AISLES, "cross_aisles", "cross-aisles", 4, "did you mean `cross_aisles`?"),
        (AISLES, "[0, 2.5]", "[1, 2.5]", 4, "0 for the first one"),
        (AISLES, "[0, 2.5]", "[0, 0]", 4, "above the 0 before it"),
        (AISLES, "[0, 2.5]", "[]", 4, "1 to 1000 numbers"),
        (AISLES, "[0, 2.5]", "2", 4, "aisles must be a list"),
        (AISLES, "[0, 6]", "[0]", 4, "2 to 7 numbers"),
        (AISLES, "[0, 6]", "[0, 1e12]", 4, "too large"),
        (AISLES, "[0, 6]", "[0, 1e17]", 4, "too large"),
        (AISLES, "\"x\": 1", "\"x\": 3", 5, "from 0 to 2.5"),
        (AISLES, "\"cross_aisle\": 1", "\"cross_aisle\": 2", 5, "from 0 to 1"),
        (AISLES, "0.25", "-1", 5, "not negative"),
        (AISLES, "\"capacity\": 2", "\"capacity\": 1.5", 6, "capacity must be a whole number"),
        (AISLES, "\"y\": 1", "\"y\": 1, \"y\": 2", 6, "y is given twice"),
        (AISLES, "\"y\": 5", "\"y\": 6.5", 7, "y must be a number from 0 to 6"),
        (AISLES, "\"y\": 5", "\"y\": \"5\"", 7, "is not a number"),
        (AISLES, ", \"y\": 5", "", 7, "a location lacks the key `y`"),
        (AISLES, "\"aisle\": 1", "\"aisle\": 2", 7, "from 0 to 1"),
        (AISLES, "\"id\": 7", "\"id\": \"A1\"", 7, "two locations have the id"),
        (AISLES, "\"id\": 7", "\"id\": -7", 7, "a string or a whole number"),
        (AISLES, "{\"id\": \"tea\"}", "\"tea\"", 8, "an article must be an object"),
        (AISLES, "\"location\": 7", "\"location\": \"7\"", 9, "no location has the id `\"7\"`"),
        (AISLES, "\"tea\"]", "\"tee\"]", 10, "no article has the id `\"tee\"`"),
        (AISLES, "\"tea\"]", "\"mús\"]", 10, "twice"),
        (AISLES, "\"tea\"]", "\"tea\",]", 10, "not valid JSON"),
        (AISLES, "]}]}", "]}]}\n{}", 11, "trailing characters"),
        (AISLES, "]}]}", "\n", 10, "the file ends here"),
        (AISLES, "\"orders\"", "\"distances\": [], \"orders\"", 10, "not both"),
        (MATRIX, "\"distances\"", "\"policy\": \"return\", \"distances\"", 2, "policy optimal"),
        (MATRIX, ",\n[4, 5, 0]", "", 2, "3 in all, found 2"),
        (MATRIX, "[1, 0, 2.5]", "[1, 0]", 3, "3 in all, found 2"),
        (MATRIX, "[1, 0, 2.5]", "[1, 1, 2.5]", 3, "0 on the diagonal"),
        (MATRIX, "[4, 5, 0]", "[4, -5, 0]", 4, "not negative"),
        (MATRIX, "{\"id\": 7}", "{\"id\": 7, \"y\": 1}", 5, "do not apply to a distance matrix"),
        (MATRIX, "[\"mús\", \"tea\"]", &long_order, 7, "at most 16 entries"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            assert_refused(read(edited(sample, old, new).replace('\n', end)), Some(line), cause);
        }
    }
    let two_blocks = edited(&edited(AISLES, "[0, 6]", "[0, 6, 9]"), "return", "midpoint");
    assert_refused(read(two_blocks), Some(3), "defined for one block");
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_refused(read(edited(AISLES, "2.5", &deep)), Some(4), "is not a number");
}

#[test]
fn options_that_do_not_apply_are_refused() {
    for (sample, options, cause) in [
        (AISLES, r#"{"blocks": 2}"#, "--blocks does not apply"),
        (AISLES, r#"{"end_distance": 2}"#, "--end-distance does not apply"),
        (AISLES, r#"{"capacity": 2}"#, "--capacity does not apply"),
        (MATRIX, r#"{"blocks": 2}"#, "--blocks does not apply to a distance matrix"),
        (
            MATRIX,
            r#"{"depot_distance": 2}"#,
            "--depot-distance does not apply to a distance matrix",
        ),
        (MATRIX, r#"{"policy": "return"}"#, "needs the policy optimal"),
    ] {
        assert_refused(read_with(sample, options), None, cause);
    }
}
