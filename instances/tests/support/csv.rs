//! Reading CSV texts with their companion files, and the examples.

use crate::*;

pub const WAREHOUSE: &str =
    r#""warehouse": {"aisles": 3, "cells": 4, "aisle_distance": 3, "cell_distance": 1.5}"#;
pub const CAPACITY: &str = r#"{"capacity": 30}"#;
pub const ORDERS: &str = "\
order,sku,aisle,cell,quantity,weight
A,thé,0,1,2,0.5
7,007,2,3,1,4
A,7,1,0,3,1.25
";

/// Reads in [`WAREHOUSE`].
pub fn read_lines(lines: impl AsRef<[u8]>, options: &str) -> Outcome {
    read_all(lines, WAREHOUSE, None, options)
}

/// `layout` has the keys of the layout file besides its version.
pub fn read_all(
    lines: impl AsRef<[u8]>,
    layout: &str,
    products: Option<&str>,
    options: &str,
) -> Outcome {
    let layout = format!("{{\"format_version\": 1,\n{layout}}}");
    let mut files = vec![("lines.csv", lines.as_ref()), ("layout.json", layout.as_bytes())];
    files.extend(products.map(|text| ("products.csv", text.as_bytes())));
    let mut options: ReadOptions = serde_json::from_str(options).unwrap();
    options.layout = Some("layout.json".into());
    options.products = products.map(|_| "products.csv".into());
    read_files(&files, &serde_json::to_string(&options).unwrap())
}

/// Every instance among the examples, with the name of its file.
pub fn examples() -> Vec<(String, Instance)> {
    let read = |name: String| {
        let options = match name.as_str() {
            "warehouse.json" | "products.csv" => return None,
            "orders.csv" => r#"{"layout": "warehouse.json", "capacity": 30}"#,
            "orders-due.csv" => {
                r#"{"layout": "warehouse.json", "products": "products.csv", "capacity": 30,
                    "pickers": 2}"#
            }
            "items.csv" => r#"{"capacity": 20}"#,
            _ if name.ends_with(".csv") => r#"{"layout": "warehouse.json"}"#,
            _ if name.ends_with(".json") || name.ends_with(".txt") => "{}",
            _ => return None,
        };
        let options: ReadOptions = serde_json::from_str(options).unwrap();
        let options = options.with_paths(|path| examples_folder().join(path));
        let instance = read_file(&examples_folder().join(&name), &options).unwrap();
        Some((name, instance))
    };
    example_names().filter_map(read).collect()
}

#[track_caller]
pub fn assert_means(result: Outcome, problem: &str, keys: &[&str]) {
    let keys = keys.join(", ");
    let native = format!(r#"{{"format_version": 1, "problem": "{problem}", {keys}}}"#);
    assert_eq!(result.unwrap(), read(native).unwrap());
}
