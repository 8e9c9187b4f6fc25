//! Solutions and manifests as editors, spreadsheets and scripts save them.

mod common;

use std::io::Write;

use common::Sandbox;
use serde_json::{Value, json};

/// Three items that need two bins.
const ITEMS: &str = r#"{"format_version": 1, "problem": "bin-packing", "capacity": 10,
    "items": [{"id": 1, "weight": 6}, {"id": 2, "weight": 4}, {"id": "thé", "weight": 7}]}"#;
/// Serving both customers from the first site costs 150.
const SITES: &str = r#"{"format_version": 1, "problem": "facility-location",
    "sites": [{"capacity": 10, "fixed_cost": 100}, {"capacity": 8, "fixed_cost": 500}],
    "customers": [{"demand": 5, "costs": [20, 35]}, {"demand": 4.5, "costs": [30, 10]}]}"#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("items.json", ITEMS);
    sandbox.write("sites.json", SITES);
    sandbox
}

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

#[test]
fn a_solution_has_its_cost_however_it_is_saved() {
    let sandbox = sandbox();
    for (instance, text, cost) in [
        ("items.json", "# bin,item,bin\n1.0 2\nthé\n", 2),
        ("items.json", "[[1.0, 2],\n[\"thé\"]]\n", 2),
        ("items.json", "My plan\n\nItem; BIN; Count\n1.0; 1; 1,0\n2; 1.0; 1\n \nthé; 2; 1\n", 2),
        ("sites.json", "sep=;\nsite;customer;quantity\n0;0;5\n0,0;1;4,5\n", 150),
        ("sites.json", "# site,customer,quantity\n0,0,5\n0,1,4.5\n", 150),
        (
            "sites.json",
            r#"{"facilities": [{"site": 0.0, "shipments": [[0, 5], [1.0, 4.5]]}]}"#,
            150,
        ),
    ] {
        for bytes in saved(text) {
            std::fs::write(sandbox.path("s"), bytes).unwrap();
            let verdict = sandbox.json(&format!("grade {instance} s"));
            assert_eq!(verdict["objective"].as_f64(), Some(f64::from(cost)), "{text}");
        }
    }
}

#[test]
fn a_bad_solution_is_refused_with_its_file_line_and_cause() {
    let sandbox = sandbox();
    for (instance, text, cause) in [
        ("items.json", "1 2\n\nthé*1.5\n", "s:3: `1.5` is not a whole number"),
        ("items.json", "[[1, 2],\n[null]]\n", "s:2: expected an identifier"),
        ("items.json", "bin,item,count\n1,1,n/a\n", "s:2: column count: `n/a` is not a number"),
        ("items.json", "bin,item\n1,1\n,2\n", "s:3: column bin is empty"),
        ("sites.json", "0 0 5\n0 1 4.55\n", "s:2: `4.55` has more decimals"),
        ("sites.json", "0 0 5\n0 1 -4\n", "s:2: `-4` is negative"),
        ("sites.json", "site,customer,quantity\n,1,\n", "s:2: column site is empty"),
        ("sites.json", "Plan\nsite,quantity\n0,5\n", "s:2: a plan for facility-location needs"),
        ("sites.json", "site,customer,quantity\n0,1,4,5\n", "s:2: the row has 4 cells"),
    ] {
        for bytes in saved(text) {
            std::fs::write(sandbox.path("s"), bytes).unwrap();
            let message = sandbox.run(&format!("grade {instance} s"), 2).1;
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[test]
fn a_manifest_has_its_bounds_however_it_is_saved() {
    let sandbox = sandbox();
    std::fs::create_dir(sandbox.path("set")).unwrap();
    let text = "Known bounds\n\nUpper;Instance;Lower;Source;\n2.0;../items.json;1,5;Müller;\n \n";
    for (index, bytes) in saved(text).into_iter().enumerate() {
        std::fs::write(sandbox.path("set/m.csv"), bytes).unwrap();
        sandbox.run(&format!("bench set/m.csv --out out{index}"), 0);
        let plan: Value = sandbox.read(&format!("out{index}/set-m/plan.json")).parse().unwrap();
        let entry = &plan["runs"][0]["entry"];
        assert_eq!(
            [&entry["lower"], &entry["upper"], &entry["source"]],
            [&json!(1.5), &json!(2), &json!("Müller")]
        );
    }
}

#[test]
fn a_bad_manifest_is_refused_with_its_file_line_and_cause() {
    let sandbox = sandbox();
    for (text, cause) in [
        ("items.json,2\n", "m.csv:1: the header is missing"),
        ("Title\ninstance;uper\n", "m.csv:2: the header has the column `uper`"),
        ("instance,lower,\nitems.json,1,5\n", "m.csv:1: the header has the column ``"),
        ("lower,upper\n1,2\n", "m.csv:1: the header lacks the column instance"),
        ("instance;upper\n\nitems.json;1,234\n", "m.csv:3: column upper: `1,234` may be"),
        ("instance,source\nitems.json,\"a\nsites.json,b\n", "m.csv:2: a double quote"),
    ] {
        for bytes in saved(text) {
            std::fs::write(sandbox.path("m.csv"), bytes).unwrap();
            let message = sandbox.run("bench m.csv --out out", 2).1;
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[test]
fn a_result_behind_other_text_is_not_taken_for_a_list_of_bins() {
    let sandbox = sandbox();
    sandbox.write("result.json", &format!("// mine\n{}", sandbox.json("solve items.json")));
    assert!(
        sandbox
            .run("grade items.json result.json", 2)
            .1
            .contains("result.json:1: this seems to be")
    );
}
