//! Ways to change, read and generate small files.

mod csv;

use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use crate::*;
pub use csv::*;

pub type Outcome = Result<Instance, ReadError>;
pub type Generated = Result<String, InvalidInstance>;

/// The output of a default recipe with some fields changed, for the seed 0 unless one comes first.
macro_rules! generate {
    ($recipe:ident, seed = $seed:expr $(, $($field:ident).+ = $value:expr)* $(; $packing:expr)?) => {{
        #[allow(unused_mut, reason = "no field may change")]
        let mut recipe = $recipe::default();
        $(recipe.$($field).+ = $value;)*
        recipe.generate($seed, $($packing)?)
    }};
    ($recipe:ident $($changes:tt)*) => {
        generate!($recipe, seed = 0 $($changes)*)
    };
}

/// The instance that a default recipe gives with some fields changed, as read from its text.
macro_rules! generated {
    ($($recipe:tt)+) => {
        read(generate!($($recipe)+).unwrap())
    };
}

/// The data of an instance that was read, and is of this family.
macro_rules! data {
    ($family:ident, $result:expr) => {
        match $result.unwrap() {
            Instance::$family(data) => data,
            other => panic!("another problem: {}", other.problem()),
        }
    };
}
pub(crate) use {data, generate, generated};

pub fn examples_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")
}

pub fn example_names() -> impl Iterator<Item = String> {
    let entries = examples_folder().read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap())
}

/// The text of an example. Git may check it out with CRLF.
pub fn example(name: &str) -> String {
    fs::read_to_string(examples_folder().join(name)).unwrap().replace("\r\n", "\n")
}

/// The text with the first `old` replaced. There must be one, or the test would check nothing.
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the sample has no `{old}`");
    text.replacen(old, new, 1)
}

pub fn sha256(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn read(bytes: impl AsRef<[u8]>) -> Outcome {
    read_with(bytes, "{}")
}

/// Reads with options given as JSON, the form they have in a certificate.
pub fn read_with(bytes: impl AsRef<[u8]>, options: &str) -> Outcome {
    let options: ReadOptions = serde_json::from_str(options).unwrap();
    read_bytes(Path::new("sample.txt"), bytes.as_ref(), &options)
}

/// Writes the files into a fresh folder, and reads the first. Paths in the options are names there.
pub fn read_files(files: &[(&str, &[u8])], options: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &Path| folder.path().join(name);
    files.iter().for_each(|(name, bytes)| fs::write(path(name.as_ref()), bytes).unwrap());
    let options = serde_json::from_str::<ReadOptions>(options).unwrap().with_paths(path);
    read_file(&path(files[0].0.as_ref()), &options).map_err(|mut error| {
        error.file = PathBuf::from(error.file.file_name().unwrap());
        error
    })
}

/// Requires a cause, or an instance that native JSON can hold.
#[track_caller]
pub fn assert_sound(result: Outcome) {
    match result {
        Ok(instance) => {
            assert_eq!(read(to_native_json(&instance)).unwrap().sha256(), instance.sha256())
        }
        Err(error) => assert!(!error.cause.is_empty() && error.line != Some(0), "{error}"),
    }
}

#[track_caller]
pub fn assert_refused(result: Outcome, line: Option<usize>, cause: &str) {
    let error = result.expect_err(cause);
    assert!(error.line == line && error.cause.contains(cause), "wanted {line:?}, {cause}: {error}");
}

/// Each case replaces a text by another, and gives the line and a part of the cause to expect.
#[track_caller]
pub fn assert_edits_refused(sample: &str, cases: &[(&str, &str, Option<usize>, &str)]) {
    for &(old, new, line, cause) in cases {
        assert_refused(read(edited(sample, old, new)), line, cause);
    }
}

/// Requires the message to start with the place, such as `layout:3`, and to hold the cause.
#[track_caller]
pub fn assert_blames(result: Outcome, place: &str, cause: &str) {
    let message = result.expect_err(cause).to_string();
    assert!(
        message.starts_with(&format!("{place}: ")) && message.contains(cause),
        "wanted {place}, {cause}: {message}"
    );
}

/// Requires each set of parameters to be refused with its cause.
#[track_caller]
pub fn assert_impossible<const N: usize>(cases: [(Generated, &str); N]) {
    for (generated, cause) in cases {
        let message = generated.expect_err(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
