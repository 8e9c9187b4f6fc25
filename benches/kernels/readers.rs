//! Reading the formats that `readers.txt` lists with a generator's recipe, native JSON, and CSV.

use criterion::{Criterion, Throughput};
use pickproof_instances::read::{ReadOptions, to_native_json};

use crate::inputs::{generated, in_blocks, read};

pub fn benchmarks(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("reading");
    let mut measure = |format: &str, bytes: &[u8], mut options: ReadOptions| {
        options.format = Some(format.parse().unwrap());
        group.throughput(Throughput::Bytes(bytes.len() as u64));
        group.bench_function(format, |bencher| bencher.iter(|| read(bytes, &options)));
    };
    for line in include_str!("readers.txt").lines() {
        let (format, recipe) = line.split_once(' ').unwrap();
        measure(format, &generated(recipe), ReadOptions::default());
    }
    let json = to_native_json(&in_blocks("henn-waescher --orders 200", 1));
    measure("json", json.as_bytes(), ReadOptions::default());

    let rows = (0..5000).map(|item| format!("item-{item},{}.5\n", 1 + item % 400));
    let mut options = ReadOptions::default();
    options.capacity = Some(1000.into());
    measure("csv", format!("item,weight\n{}", String::from_iter(rows)).as_bytes(), options);
    group.finish();
}
