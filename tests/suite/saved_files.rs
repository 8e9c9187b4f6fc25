//! Solutions and manifests as editors, spreadsheets and scripts save them.

use std::io::Write;

use crate::sandbox::{Sandbox, assert_has, number};
use serde_json::json;

/// Three items that need two bins.
pub const ITEMS: &str = r#"{"format_version": 1, "problem": "bin-packing", "capacity": 10,
    "items": [{"id": 1, "weight": 6}, {"id": 2, "weight": 4}, {"id": "thé", "weight": 7}]}"#;

/// A text of Latin-1 characters with each kind of line end, encoding and packing.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    vec![
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into_bytes(),
        text.chars().map(|letter| letter as u8).collect(),
        packed.finish().unwrap(),
    ]
}

/// Asserts the cost of a solution, however it is saved.
pub fn assert_costs(instance: &str, solution: &str, cost: f64) {
    let sandbox = Sandbox::holding(instance);
    for bytes in saved(solution) {
        sandbox.write("s", bytes);
        assert_eq!(number(&sandbox.json("grade i s")["objective"]), cost, "{solution}");
    }
}

/// Asserts that a solution is refused with its file, line and cause, however it is saved.
pub fn assert_refused(instance: &str, solution: &str, cause: &str) {
    let sandbox = Sandbox::holding(instance);
    for bytes in saved(solution) {
        sandbox.write("s", bytes);
        sandbox.refuses("grade i s", cause);
    }
}

#[test]
fn a_manifest_has_its_bounds_however_it_is_saved() {
    let sandbox = Sandbox::holding(ITEMS);
    let text = "Known bounds\n\nUpper;Instance;Lower;Source;\n2.0;../i;1,5;Müller;\n \n";
    for (index, bytes) in saved(text).into_iter().enumerate() {
        sandbox.write("set/m.csv", bytes);
        sandbox.run(&format!("bench set/m.csv --out out{index}"), 0);
        let plan = sandbox.read_json(&format!("out{index}/set-m/plan.json"));
        assert_has(
            &plan["runs"][0]["entry"],
            &json!({"lower": 1.5, "upper": 2, "source": "Müller"}),
        );
    }
}

#[test]
fn a_bad_manifest_is_refused_with_its_file_line_and_cause() {
    let sandbox = Sandbox::holding(ITEMS);
    for (text, cause) in [
        ("items.json,2\n", "m.csv:1: the header is missing"),
        ("Title\ninstance;uper\n", "m.csv:2: the header has the column `uper`"),
        ("instance,lower,\nitems.json,1,5\n", "m.csv:1: the header has the column ``"),
        ("lower,upper\n1,2\n", "m.csv:1: the header lacks the column instance"),
        ("instance;upper\n\nitems.json;1,234\n", "m.csv:3: column upper: `1,234` may be"),
        ("instance,source\nitems.json,\"a\nsites.json,b\n", "m.csv:2: a double quote"),
    ] {
        for bytes in saved(text) {
            sandbox.write("m.csv", bytes);
            sandbox.refuses("bench m.csv --out out", cause);
        }
    }
}

#[test]
fn a_result_behind_other_text_is_not_taken_for_a_list_of_bins() {
    let sandbox = Sandbox::holding(ITEMS);
    sandbox.write("result.json", format!("// mine\n{}", sandbox.json("solve i")));
    sandbox.refuses("grade i result.json", "result.json:1: this seems to be");
}
