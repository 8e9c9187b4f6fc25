//! One file, read by detection and as each format.
#![no_main]

use pickproof_fuzz::read_and_check;
use pickproof_instances::read::{Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read_as = |format| {
        let mut options = ReadOptions::default();
        options.format = format;
        read_and_check(bytes, &options)
    };
    let forced = Vec::from_iter(Format::ALL.iter().filter_map(|&format| read_as(Some(format))));
    if let Some(detected) = read_as(None) {
        assert!(forced.contains(&detected), "no format gives the detected instance");
    }
});
