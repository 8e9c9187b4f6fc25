//! Generated instances and seeded numbers.

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{Instance, OrderBatching};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The file that `pickproof generate` writes for a recipe.
pub fn generated(recipe: &str) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pickproof"));
    let output = command.arg("generate").args(recipe.split(' ')).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Instance {
    read_bytes(Path::new("generated"), bytes, options).unwrap()
}

pub fn in_blocks(recipe: &str, blocks: usize) -> Instance {
    let mut options = ReadOptions::default();
    options.blocks = Some(blocks);
    read(&generated(recipe), &options)
}

pub fn batching(recipe: &str, blocks: usize) -> OrderBatching {
    let Instance::OrderBatching(data) = in_blocks(recipe, blocks) else { panic!("{recipe}") };
    data
}

pub fn seeded() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

pub fn numbers(random: &mut impl Rng, count: usize, range: Range<i64>) -> Vec<i64> {
    (0..count).map(|_| random.random_range(range.clone())).collect()
}

/// So many distinct items, rising.
pub fn subset(random: &mut impl Rng, items: usize, size: usize) -> Vec<u16> {
    let chosen = rand::seq::index::sample(random, items, size);
    let mut chosen = Vec::from_iter(chosen.into_iter().map(|item| item as u16));
    chosen.sort_unstable();
    chosen
}
