//! The JSON Schemas agree with the reader and the writer.

use serde_json::Value;

use super::native::instances;
use crate::*;

fn validator(name: &str) -> impl Fn(&str) -> Result<(), String> + use<> {
    let path = format!("{}/../schemas/{name}.schema.json", env!("CARGO_MANIFEST_DIR"));
    let mut schemas = boon::Schemas::new();
    let index = boon::Compiler::new().compile(&path, &mut schemas).unwrap();
    move |text| {
        let value: Value = serde_json::from_str(text).unwrap();
        schemas.validate(&value, index).map_err(|error| format!("{error:#}"))
    }
}

/// For each key, the text with a letter added to it where it first occurs.
fn misspellings(text: &str) -> Vec<(&str, String)> {
    let mut found: Vec<(&str, String)> = Vec::new();
    for (end, _) in text.match_indices("\":") {
        let key = text[..end].rsplit('"').next().unwrap();
        if found.iter().all(|(known, _)| *known != key) {
            found.push((key, format!("{}x{}", &text[..end], &text[end..])));
        }
    }
    found
}

#[test]
fn examples_and_written_files_are_valid_until_a_key_is_misspelt() {
    let validate = validator("instance");
    let is_instance = |name: &String| name.ends_with(".json") && name != "warehouse.json";
    let examples = example_names().filter(is_instance).map(|name| example(&name));
    let for_editors = AISLES.replacen('{', "{\"$schema\" : \"instance.schema.json\", ", 1);
    for text in examples.chain(instances().iter().map(to_native_json)).chain([for_editors]) {
        assert_eq!(validate(&text), Ok(()), "{text}");
        assert!(read(&text).is_ok(), "{text}");
        for (key, misspelt) in misspellings(&text) {
            assert!(validate(&misspelt).is_err(), "{misspelt}");
            let error = read(&misspelt).unwrap_err();
            assert!(error.cause.contains(&format!("did you mean `{key}`?")), "{key}: {error}");
        }
    }
}

#[test]
fn layouts_are_valid_until_a_key_is_misspelt() {
    let validate = validator("layout");
    let named = r#"{"format_version": 1, "setup_time": 5, "travel_time": 0.5,
        "warehouse": {"aisles": [0], "cross_aisles": [0, 4], "cells": [1, 3], "first_cell": 1,
            "aisle_names": ["A"]},
        "locations": [{"id": "A1", "capacity": 2, "aisle": "A", "cell": 1}]}"#;
    for text in [include_str!("../../examples/warehouse.json"), named] {
        assert_eq!(validate(text), Ok(()));
        for (_, misspelt) in misspellings(text) {
            assert!(validate(&misspelt).is_err(), "{misspelt}");
        }
    }
}
