//! A certificate for one of the instances in `tests/formats/v1`, whose optima are known.
#![no_main]

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use pickproof_instances::read::{ReadOptions, read_file};
use pickproof_instances::{Decimal, Instance};
use serde::Deserialize;

/// The part of a `.result.json` that matters here. Its bounds enclose the optimum.
#[derive(Deserialize)]
struct Solved {
    lower_bound: Decimal,
    upper_bound: Decimal,
    instance: Source,
}

#[derive(Deserialize)]
struct Source {
    file: PathBuf,
    sha256: String,
    options: ReadOptions,
}

static SAMPLES: LazyLock<Vec<(Solved, Instance)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats/v1");
    let mut paths = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.to_string_lossy().ends_with(".result.json"));
    paths.sort();
    let sample = |path| {
        let solved: Solved = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let Source { file, sha256, options } = &solved.instance;
        let options = options.clone().with_paths(|path| folder.join(path));
        let instance = read_file(&folder.join(file), &options).unwrap();
        assert_eq!(instance.sha256(), *sha256);
        (solved, instance)
    };
    paths.into_iter().map(sample).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Any other instance than the one it names would reject the certificate at its first line.
    let text = String::from_utf8_lossy(bytes);
    let named = SAMPLES.iter().find(|(solved, _)| text.contains(&solved.instance.sha256));
    let (solved, instance) = named.unwrap_or(&SAMPLES[0]);
    if let Ok(verified) = pickproof_check::check(instance, bytes) {
        let lower = verified.lower_bound.expect("a feasible instance is proved infeasible");
        assert!(lower <= solved.upper_bound, "the lower bound {lower} is above the optimum");
        if let Some(upper) = verified.upper_bound {
            assert!(upper >= solved.lower_bound, "the upper bound {upper} is below the optimum");
        }
    }
});
