//! The native format of every problem, and the keys of those in a warehouse.

use crate::*;

const PICKS: &str = include_str!("../../examples/routing.json");
const BATCHES: &str = include_str!("../../examples/batching.json");
const DEADLINES: &str = include_str!("../../examples/deadlines.json");
const WAVE: &str = include_str!("../../examples/wave.json");
const SCATTERED: &str = include_str!("../../examples/scattered.json");
const COUNTS: &str = r#""aisles": 4, "cells": 8, "aisle_distance": 3, "cell_distance": 1.2"#;
const LINKS: &str = r#""aisles": [0, 3, 6], "cross_aisles": [0, 9], "cells": [1, 2],
    "depot": {"links": [2, 4.25, 7]}"#;

/// The examples, and instances that take the writer's rarer paths.
pub fn instances() -> Vec<Instance> {
    let named = r#""aisle_names": [2, 0, "é", 1], "aisles""#;
    let rare = [
        read(edited(PICKS, COUNTS, LINKS)),
        read(edited(SCATTERED, "\"aisles\"", named).replace("\"aisle\": 3", "\"aisle\": \"é\"")),
        read(edited(PICKS, "1.2", "1.2, \"length_unit\": 0.001")),
        read_with(BATCHING, r#"{"problem": "min-max-batching", "pickers": 2}"#),
        read_with(BATCHING, r#"{"blocks": 2, "end_distance": 0.25, "policy": "no-reversal"}"#),
    ];
    let rare = rare.into_iter().chain(with_cut_capacities()).map(Result::unwrap);
    examples().into_iter().map(|example| example.1).chain(rare).collect()
}

#[test]
fn every_problem_is_written_and_read_back_with_the_same_digest() {
    let instances = instances();
    for problem in Problem::ALL {
        assert!(instances.iter().any(|instance| instance.problem() == *problem), "{problem}");
    }
    for instance in instances {
        let text = to_native_json(&instance);
        let again = read(&text).unwrap();
        assert_eq!(again.sha256(), instance.sha256(), "{text}");
        assert_eq!(to_native_json(&again), text);
    }
}

#[test]
fn cells_count_from_the_front() {
    let listed = r#""aisles": [0, 3, 6, 9], "cross_aisles": [0, 10.8]"#;
    let by_y = edited(&edited(PICKS, COUNTS, listed), "\"cell\": 1", "\"y\": 2.4");
    assert_eq!(read(by_y).unwrap(), read(PICKS).unwrap());
}

#[test]
fn options_replace_keys() {
    for (sample, options, old, new) in [
        (PICKS, r#"{"policy": "return"}"#, "\"picks\"", "\"policy\": \"return\", \"picks\""),
        (PICKS, r#"{"blocks": 2}"#, "1.2", "1.2, \"blocks\": 2"),
        (PICKS, r#"{"end_distance": 2}"#, "1.2", "1.2, \"end_distance\": 2"),
        (PICKS, r#"{"depot_distance": 2}"#, "1.2", "1.2, \"depot\": {\"distance\": 2}"),
        (BATCHES, r#"{"capacity": 7.25}"#, "10", "7.25"),
        (DEADLINES, r#"{"pickers": 3}"#, "\"pickers\": 1", "\"pickers\": 3"),
        (WAVE, r#"{"pickers": 3}"#, "\"pickers\": 2", "\"pickers\": 3"),
    ] {
        assert_eq!(read_with(sample, options).unwrap(), read(edited(sample, old, new)).unwrap());
    }
    for problem in [Problem::OrderBatching, Problem::MinMaxBatching] {
        let named = read_with(DEADLINES, &format!(r#"{{"problem": "{problem}"}}"#));
        assert_eq!(named.unwrap().problem(), problem);
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    let links = edited(PICKS, COUNTS, LINKS);
    for (sample, options, cause) in [
        (PICKS, r#"{"capacity": 2}"#, "--capacity does not apply"),
        (&links, r#"{"depot_distance": 2}"#, "--depot-distance does not apply"),
        (&links, r#"{"blocks": 2}"#, "--blocks does not apply"),
        (BATCHES, r#"{"pickers": 2}"#, "--pickers does not apply"),
        (BATCHES, r#"{"problem": "min-max-batching"}"#, "give --pickers"),
        (BATCHES, r#"{"problem": "deadline-batching"}"#, "holds order-batching"),
        (WAVE, r#"{"capacity": 2}"#, "--capacity does not apply"),
        (SCATTERED, r#"{"policy": "return"}"#, "needs the policy optimal"),
    ] {
        assert_refused(read_with(sample, options), None, cause);
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (sample, old, new, line, cause) in [
        (PICKS, "cell_distance", "cell_distanse", 4, "did you mean `cell_distance`?"),
        (PICKS, "\"aisles\": 4", "\"aisles\": [0, 3]", 4, "when `aisles` is a list"),
        (PICKS, "1.2", "1.2, \"aisle_names\": [1]", 4, "1 names for 4 aisles"),
        (PICKS, "1.2", "1.2, \"length_unit\": 0.5", 4, "power of ten"),
        (PICKS, "\"cell\": 1", "\"cell\": 8", 6, "from 0 to 7"),
        (PICKS, "\"cell\": 1", "\"cell\": 1, \"y\": 2", 6, "give one of them"),
        (BATCHES, "\"capacity\": 10,", "", 1, "or give --capacity"),
        (BATCHES, "\"weight\": 5", "\"wieght\": 5", 8, "did you mean `weight`?"),
        (BATCHES, "\"weight\": 5", "\"due\": 5", 8, "`due` does not apply to order-batching"),
        (BATCHES, "SO-2", "SO-1", 8, "two orders have the id"),
        (DEADLINES, "\"due\": 30, ", "", 10, "lacks the key `due`"),
        (WAVE, "\"orders\"", "\"capacity\": 2, \"orders\"", 6, "shared out evenly"),
        (WAVE, "\"SO-1\"", "\"SO-1\", \"weight\": 2", 7, "shared out evenly"),
        (SCATTERED, "\"quantity\": 2", "\"quantity\": 0", 7, "a whole number from 1"),
    ] {
        assert_refused(read(edited(sample, old, new)), Some(line), cause);
    }
}
