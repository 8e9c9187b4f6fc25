//! A file with reading options and side files.
//!
//! An input has up to four parts between lines `%%`: the options, the file, its layout and its
//! products. Each byte of the first sets one option, in the order of [`options`]: a letter picks
//! a value, from `a` on, and anything else leaves the option out.
#![no_main]

use std::path::PathBuf;

use pickproof_fuzz::read_and_check;
use pickproof_instances::read::{Format, ReadOptions};
use pickproof_instances::{Policy, Problem};

const SEPARATOR: &[u8] = b"\n%%\n";
const DECIMALS: &[&str] = &["30", "0", "1", "0.25", "-1", "1e-18", "1e12", "999999999999999999"];
const COUNTS: &[usize] = &[2, 0, 1, 3, 6, 7, 60_000, usize::MAX];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [letters, file, layout, products] = parts(bytes);
    let mut options = options(letters);
    options.layout = side_file("layout", layout);
    options.products = side_file("products", products);
    read_and_check(file, &options);
    for path in options.layout.iter().chain(&options.products) {
        std::fs::remove_file(path).expect("the file was just written");
    }
});

fn parts(mut rest: &[u8]) -> [&[u8]; 4] {
    std::array::from_fn(|_| {
        let end = rest.windows(SEPARATOR.len()).position(|window| window == SEPARATOR);
        let (part, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after.strip_prefix(SEPARATOR).unwrap_or(after);
        part
    })
}

fn options(letters: &[u8]) -> ReadOptions {
    fn pick<T: Copy>(letter: Option<&u8>, values: &[T]) -> Option<T> {
        values.get(usize::from(letter?.checked_sub(b'a')?)).copied()
    }
    let decimal = |at| pick(letters.get(at), DECIMALS).map(|text| text.parse().expect("a literal"));
    let mut options = ReadOptions::default();
    options.capacity = decimal(0);
    options.pickers = pick(letters.get(1), COUNTS);
    options.problem = pick(letters.get(2), Problem::ALL);
    options.policy = pick(letters.get(3), Policy::ALL);
    options.blocks = pick(letters.get(4), COUNTS);
    options.end_distance = decimal(5);
    options.depot_distance = decimal(6);
    options.lateness_weight = decimal(7);
    options.format = pick(letters.get(8), Format::ALL);
    options
}

fn side_file(name: &str, bytes: &[u8]) -> Option<PathBuf> {
    (!bytes.is_empty()).then(|| {
        let name = format!("pickproof-fuzz-{}-{name}", std::process::id());
        let path = std::env::temp_dir().join(name);
        std::fs::write(&path, bytes).expect("the temporary folder is writable");
        path
    })
}
