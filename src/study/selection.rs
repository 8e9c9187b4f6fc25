//! Finding the instances in a folder.

use std::io;
use std::path::{Path, PathBuf};

use super::files::{children, name};

/// Which files of a folder may be instances. Hidden files and Markdown never are.
pub struct Selection {
    /// If there are any, a file's name or its path within the folder must match one.
    patterns: Vec<glob::Pattern>,
    excluded: Vec<PathBuf>,
}

impl Selection {
    pub fn new(patterns: Vec<glob::Pattern>, excluded: impl Iterator<Item = PathBuf>) -> Self {
        Self { patterns, excluded: excluded.filter_map(|path| path.canonicalize().ok()).collect() }
    }

    /// The paths within the folder and its subfolders, sorted.
    pub(super) fn files(&self, root: &Path) -> io::Result<Vec<String>> {
        let mut instances = Vec::new();
        self.visit(root, "", &mut vec![root.to_owned()], &mut instances)?;
        instances.sort();
        Ok(instances)
    }

    fn visit(
        &self,
        folder: &Path,
        prefix: &str,
        ancestors: &mut Vec<PathBuf>,
        instances: &mut Vec<String>,
    ) -> io::Result<()> {
        for path in children(folder)? {
            let name = name(&path);
            let target = path.canonicalize().unwrap_or_else(|_| path.clone());
            if name.starts_with('.')
                || self.excluded.contains(&target)
                || ancestors.contains(&target)
            {
                continue;
            }
            let relative = format!("{prefix}{name}");
            let matches =
                |pattern: &glob::Pattern| pattern.matches(&name) || pattern.matches(&relative);
            if path.is_dir() {
                ancestors.push(target);
                self.visit(&path, &format!("{relative}/"), ancestors, instances)?;
                ancestors.pop();
            } else if (self.patterns.is_empty() || self.patterns.iter().any(matches))
                && !name.ends_with(".md")
            {
                instances.push(relative);
            }
        }
        Ok(())
    }
}
