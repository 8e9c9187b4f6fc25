//! Output files that appear whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that is claimed early, so that a bad path fails before the work, and filled later.
pub struct OutputFile {
    path: PathBuf,
    /// A pipe or a device, which cannot be replaced.
    stream: Option<File>,
}

/// A new file beside another, which it is to replace.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
    tempfile::Builder::new().prefix(".pickproof-").make_in(folder, create)
}

impl OutputFile {
    pub fn claim(path: &Path) -> io::Result<Self> {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            let stream = Some(File::options().write(true).open(path)?);
            return Ok(Self { path: path.to_owned(), stream });
        }
        // Writing through a symbolic link replaces the file that it names, not the link.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        // The trial draft goes at once, so that a killed run leaves none behind.
        draft(&path).map(|_| Self { path, stream: None })
    }

    /// Whether it can be filled only once.
    pub fn is_stream(&self) -> bool {
        self.stream.is_some()
    }

    pub fn fill(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let write = |file: &File| {
            let mut writer = BufWriter::new(file);
            write(&mut writer).and_then(|()| writer.flush())
        };
        if let Some(stream) = &self.stream {
            return write(stream);
        }
        let draft = draft(&self.path)?;
        write(draft.as_file())?;
        draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}
