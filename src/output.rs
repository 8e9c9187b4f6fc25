//! Output files that appear whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that is claimed early, so that a bad path fails before the work, and filled later.
pub struct OutputFile {
    path: PathBuf,
    target: Target,
}

enum Target {
    /// A draft beside the file, which replaces it when complete.
    Draft(NamedTempFile),
    /// A pipe or a device, which cannot be replaced.
    Stream(File),
}

impl OutputFile {
    pub fn claim(path: &Path) -> io::Result<Self> {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            let target = Target::Stream(File::options().write(true).open(path)?);
            return Ok(Self { path: path.to_owned(), target });
        }
        // Writing through a symbolic link replaces the file that it names, not the link.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
        let draft = tempfile::Builder::new().prefix(".pickproof-").make_in(folder, create)?;
        Ok(Self { path, target: Target::Draft(draft) })
    }

    /// Whether it is a pipe or a device, which can be filled only once.
    pub fn is_stream(&self) -> bool {
        matches!(self.target, Target::Stream(_))
    }

    pub fn fill(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let mut writer = BufWriter::new(match &self.target {
            Target::Draft(draft) => draft.as_file(),
            Target::Stream(file) => file,
        });
        write(&mut writer)?;
        writer.flush()?;
        drop(writer);
        match self.target {
            Target::Draft(draft) => {
                draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
            }
            Target::Stream(_) => Ok(()),
        }
    }
}
