//! What must hold for any bytes that are read as an instance.

use std::path::Path;

use pickproof_instances::Instance;
use pickproof_instances::read::{ReadOptions, read_bytes, to_native_json};

/// Reads the bytes. Panics unless a refusal is fit to print, or the instance survives native JSON.
pub fn read_and_check(bytes: &[u8], options: &ReadOptions) -> Option<Instance> {
    match read_bytes(Path::new("input"), bytes, options) {
        Ok(instance) => {
            let json = to_native_json(&instance);
            let again = read_bytes(Path::new("json"), json.as_bytes(), &ReadOptions::default());
            assert_eq!(again.map(|again| again.sha256()), Ok(instance.sha256()), "{json}");
            Some(instance)
        }
        Err(error) => {
            let is_printable = !error.cause.is_empty() && !error.cause.contains(char::is_control);
            assert!(is_printable && error.line != Some(0), "{error}");
            None
        }
    }
}
