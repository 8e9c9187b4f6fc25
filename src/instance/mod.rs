//! An instance with its source. Each problem's folder has the functions that build one in code.

pub mod generator;
pub mod picks;
pub mod summary;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use pickproof_instances::read::{ReadError, ReadOptions, read_file};
use pickproof_instances::{self as data, Id, InvalidInstance, Problem};
use rustc_hash::FxHashMap;

/// A validated instance of any problem.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) data: data::Instance,
    pub(crate) file: Option<PathBuf>,
    pub(crate) options: ReadOptions,
    /// The result, the certificate and every checkpoint state it.
    digest: OnceLock<String>,
}

impl Instance {
    /// Reads a file. Its format and problem are detected unless the options name them.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let data = read_file(path.as_ref(), options)?;
        let file = Some(path.as_ref().to_owned());
        Ok(Self { file, options: options.clone(), ..Self::built(data) })
    }

    pub(crate) fn built(data: impl Into<data::Instance>) -> Self {
        let data = data.into();
        Self { data, file: None, options: ReadOptions::default(), digest: OnceLock::new() }
    }

    /// The reading options, with paths that count from the instance file's folder.
    pub(crate) fn portable_options(&self) -> ReadOptions {
        let resolved = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = self.file.as_deref().and_then(Path::parent);
        let folder = folder.map(|folder| resolved(&Path::new(".").join(folder)));
        let relative = |path: &Path| pathdiff::diff_paths(resolved(path), folder.as_ref()?);
        self.options.clone().with_paths(|path| relative(path).unwrap_or_else(|| resolved(path)))
    }

    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        self.data.problem()
    }

    /// The digest by which results and certificates name the instance.
    pub fn sha256(&self) -> String {
        self.digest.get_or_init(|| self.data.sha256()).clone()
    }
}

/// Finds the position of an identifier among these, each of which names a `kind` of thing.
pub fn finder<'a>(
    kind: &'a str,
    ids: impl Iterator<Item = &'a Id>,
) -> impl Fn(&Id) -> Result<usize, InvalidInstance> {
    let positions: FxHashMap<&Id, usize> = ids.zip(0..).collect();
    move |id| {
        let unknown = || InvalidInstance::new(format!("there is no {kind} {id}"));
        positions.get(id).copied().ok_or_else(unknown)
    }
}
