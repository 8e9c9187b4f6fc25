//! The check of a certificate whose tree is one leaf. The checker prices that leaf again.

use criterion::Criterion;
use pickproof::{Instance, ReadOptions, Settings, Solver, check};

use crate::inputs::generated;

pub fn benchmarks(criterion: &mut Criterion) {
    for (name, recipe) in [
        ("batching", "henn-waescher --orders 40 --capacity 45"),
        ("scattered storage", "scattered --articles 50"),
        ("storage", "silva --orders 5"),
        ("packing", "concave --items 60 --curve square-root"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [file, certificate] = ["instance", "certificate"].map(|name| folder.path().join(name));
        std::fs::write(&file, generated(recipe)).unwrap();
        let instance = Instance::read(&file, &ReadOptions::default()).unwrap();
        let solver = Solver::new(&instance).settings(Settings::default().root_only(true));
        let report = solver.certificate(&certificate).solve().unwrap();
        let proof = std::fs::read(&certificate).unwrap();
        let bound = || check(&instance, &proof[..]).unwrap().lower_bound;
        assert!(report.statistics.lp_solves > 0 && bound() == report.lower_bound, "{name}");
        criterion.bench_function(&format!("checker leaf/{name}"), |bencher| bencher.iter(bound));
    }
}
