//! Min-max batching from every batching format, and the options that belong to other problems.

use crate::*;

#[test]
fn every_format_gives_one_wave_with_the_orders_items() {
    let members = r#""problem": "min-max-batching", "pickers": 2"#;
    let options = &format!("{{{members}}}");
    for (result, items) in [
        (read_with(BATCHING, options), [5, 4]),
        (read_with(edited(BATCHING, "PICKER_CAPACITY : 10", ""), options), [5, 4]),
        (read_with(boxes(), options), [41, 40]),
        (read_with(deadlines(), options), [4, 1]),
        (foodmart([FOODMART, LAYOUT, PRODUCTS], &format!(", {members}")), [41, 40]),
        (henn([HENN, SETTINGS], options), [2, 1]),
    ] {
        let wave = batching(result);
        let timing = wave.timing().unwrap();
        assert_eq!(wave.problem(), Problem::MinMaxBatching);
        assert_eq!((wave.capacity(), timing.pickers), (1, 2));
        let picking = timing.picking.iter().map(|&units| timing.scale.to_decimal(units));
        assert_eq!(Vec::from_iter(picking), items.map(Into::into));
    }
}

#[test]
fn a_wave_needs_pickers_and_takes_no_capacity() {
    for text in [BATCHING, &deadlines()] {
        let wave = |more| read_with(text, &format!(r#"{{"problem": "min-max-batching"{more}}}"#));
        assert_refused(wave(""), None, "give --pickers");
        assert_refused(wave(r#", "pickers": 0"#), None, "0 pickers");
        assert_refused(wave(r#", "pickers": 2, "capacity": 3"#), None, "--capacity does not apply");
    }
}

#[test]
fn options_are_refused_where_they_do_not_apply() {
    for text in [BATCHING, ROUTING, SILVA, &boxes()] {
        assert_refused(read_with(text, r#"{"pickers": 2}"#), None, "--pickers does not apply");
        assert_refused(read_with(text, r#"{"layout": "a"}"#), None, "--layout does not apply");
        assert_refused(read_with(text, r#"{"products": "a"}"#), None, "--products does not apply");
    }
    assert_refused(read_with(HENN, r#"{"products": "a"}"#), None, "--products does not apply");
}
