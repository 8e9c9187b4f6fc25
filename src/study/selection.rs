//! Finding the instances in a folder.

use std::io;
use std::path::{Path, PathBuf};

use super::files::{children, name};

/// Which files of a folder may be instances. Hidden files and Markdown never are.
#[derive(Clone)]
pub struct Selection {
    /// If there are any, a file's name or its path within the folder must match one.
    patterns: Vec<glob::Pattern>,
    excluded: Vec<PathBuf>,
}

impl Selection {
    pub fn new(patterns: Vec<glob::Pattern>, excluded: impl Iterator<Item = PathBuf>) -> Self {
        Self { patterns, excluded: excluded.filter_map(|path| path.canonicalize().ok()).collect() }
    }

    /// The paths within the folder and its subfolders, each after `prefix`.
    pub(super) fn files(&self, folder: &Path, prefix: &str) -> io::Result<Vec<String>> {
        // A link back to a folder on the way here must not be followed.
        let mut within = self.clone();
        within.excluded.extend(folder.canonicalize().ok());
        let mut instances = Vec::new();
        for path in children(folder)? {
            let name = name(&path);
            let target = path.canonicalize().unwrap_or_else(|_| path.clone());
            if name.starts_with('.') || within.excluded.contains(&target) {
                continue;
            }
            let relative = format!("{prefix}{name}");
            let matches =
                |pattern: &glob::Pattern| pattern.matches(&name) || pattern.matches(&relative);
            if path.is_dir() {
                instances.extend(within.files(&path, &format!("{relative}/"))?);
            } else if (self.patterns.is_empty() || self.patterns.iter().any(matches))
                && !name.ends_with(".md")
            {
                instances.push(relative);
            }
        }
        Ok(instances)
    }
}
