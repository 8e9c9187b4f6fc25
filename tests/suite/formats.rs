//! What earlier versions stored still opens. The samples in `tests/formats` never change.

use std::path::PathBuf;

use pickproof::{Candidate, Instance, ReadOptions, Report, check_files, grade};
use serde_json::Value;

use crate::sandbox::{assert_has, sample};

fn assert_opens(stored: &str, instance: &str, certificate: &str) {
    let report: Report = serde_json::from_str(stored).unwrap();
    let written = serde_json::to_string(&report).unwrap();
    assert_has(&written.parse().unwrap(), &stored.parse().unwrap());
    let verified = check_files(&sample(instance), &sample(certificate)).unwrap();
    assert_eq!(verified.lower_bound, report.lower_bound);
    assert_eq!(verified.upper_bound, report.upper_bound);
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
        let instance = report["instance"]["file"].as_str().unwrap();
        assert_opens(&stored, instance, &format!("{stem}.jsonl"));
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
        assert_has(&graded.objective.to_f64().into(), &result["upper_bound"]);
    }
}

#[test]
fn a_stored_bench_folder_opens() {
    let stem = "bench/v1-manifest/0001-routing";
    let record: Value =
        std::fs::read_to_string(sample(&format!("{stem}.json"))).unwrap().parse().unwrap();
    let certificate = format!("{stem}.certificate.jsonl.gz");
    assert_opens(&record["result"].to_string(), "routing.txt", &certificate);
}
