//! What earlier versions stored still opens. The samples in `tests/formats` never change.

use std::path::{Path, PathBuf};

use pickproof::{Candidate, Instance, ReadOptions, Report, check_files, grade};
use serde_json::Value;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/v1").join(name)
}

/// Asserts that `read` has every key of `stored`, with the same value.
fn assert_keeps(read: &Value, stored: &Value) {
    match stored.as_object() {
        Some(object) => object.iter().for_each(|(key, value)| assert_keeps(&read[key], value)),
        None => assert!(
            read == stored
                || read.as_f64().zip(stored.as_f64()).is_some_and(|(a, b)| (a - b).abs() < 1e-12)
        ),
    }
}

fn assert_opens(stored: &str, instance: &str, certificate: &str) {
    let report: Report = serde_json::from_str(stored).unwrap();
    assert_keeps(
        &serde_json::to_string(&report).unwrap().parse().unwrap(),
        &stored.parse().unwrap(),
    );
    let verified = check_files(&sample(instance), &sample(certificate)).unwrap();
    assert_eq!(
        (verified.lower_bound, verified.upper_bound),
        (report.lower_bound, report.upper_bound)
    );
}

#[test]
fn stored_results_open_whole_and_their_certificates_prove_them() {
    let names = std::fs::read_dir(sample(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let stems: Vec<String> =
        names.filter_map(|name| name.strip_suffix(".result.json").map(String::from)).collect();
    assert!(stems.len() >= 2);
    for stem in stems {
        let stored = std::fs::read_to_string(sample(&format!("{stem}.result.json"))).unwrap();
        let report: Value = stored.parse().unwrap();
        assert_opens(
            &stored,
            report["instance"]["file"].as_str().unwrap(),
            &format!("{stem}.jsonl"),
        );
    }
}

/// The files in a folder of samples, each with the result of the same name.
fn with_results(folder: &str) -> Vec<(PathBuf, Value)> {
    let files = std::fs::read_dir(sample(folder)).unwrap().map(|entry| entry.unwrap().path());
    let with_result = |file: PathBuf| {
        let name = format!("{}.result.json", file.file_stem().unwrap().display());
        (file, std::fs::read_to_string(sample(&name)).unwrap().parse().unwrap())
    };
    let all = Vec::from_iter(files.map(with_result));
    assert!(all.len() >= 7);
    all
}

#[test]
fn stored_native_instances_keep_their_digests() {
    for (file, result) in with_results("native") {
        let instance = Instance::read(&file, &ReadOptions::default()).unwrap();
        assert_eq!(result["instance"]["sha256"], instance.sha256(), "{file:?}");
    }
}

#[test]
fn stored_plans_keep_their_costs() {
    for (file, result) in with_results("plans") {
        let options = serde_json::from_value(result["instance"]["options"].clone()).unwrap();
        let instance =
            Instance::read(sample(result["instance"]["file"].as_str().unwrap()), &options).unwrap();
        let graded = grade(&instance, &Candidate::read(&file).unwrap()).unwrap();
        assert!(graded.feasible, "{file:?}");
        assert_keeps(&graded.objective.to_f64().into(), &result["upper_bound"]);
    }
}

#[test]
fn a_stored_bench_folder_opens() {
    let stem = "bench/v1-manifest/0001-routing";
    let record: Value =
        std::fs::read_to_string(sample(&format!("{stem}.json"))).unwrap().parse().unwrap();
    assert_opens(
        &record["result"].to_string(),
        "routing.txt",
        &format!("{stem}.certificate.jsonl.gz"),
    );
}
