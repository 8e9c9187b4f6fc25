//! Manifests: lists of instances with their best known bounds.

use std::io;
use std::path::{Path, PathBuf};

use pickproof_instances::csv::LineFault;
use pickproof_instances::read::read_text;

use super::entry::Entry;
use super::files::{SLURM_FOLDER, checksum, stem, with_path};
use super::selection::Selection;

/// File names have at most 255 bytes, and those of a run add to the instance's stem.
const LONGEST_STEM: usize = 180;

/// The rows of a CSV file, or the instances of a folder.
pub struct Manifest {
    /// Such as `sprp-one-block` for `sprp/one-block.csv`; unique within a study.
    pub name: String,
    pub folder: PathBuf,
    pub entries: Vec<Entry>,
    lists_folder: bool,
}

impl Manifest {
    pub fn read_all(paths: &[PathBuf], selection: &Selection) -> io::Result<Vec<Self>> {
        let mut manifests: Vec<Self> = Vec::new();
        for path in paths {
            let mut manifest =
                if path.is_dir() { Self::list(path, selection)? } else { Self::read(path)? };
            while manifest.name == SLURM_FOLDER
                || manifests.iter().any(|other| other.name == manifest.name)
            {
                manifest.name += &format!("-{}", manifests.len() + 1);
            }
            manifests.push(manifest);
        }
        Ok(manifests)
    }

    /// What the names of an entry's record and certificate start with.
    pub fn file_stem(&self, index: usize) -> String {
        let instance = &self.entries[index].instance;
        let stem = Path::new(instance).file_stem().unwrap_or_default().to_string_lossy();
        let fitting = stem.char_indices().take_while(|&(offset, _)| offset < LONGEST_STEM);
        let stem: String = fitting.map(|(_, letter)| letter).collect();
        if self.lists_folder {
            // Not numbered, so that a new file in the folder leaves the other names as they are.
            format!("{stem}-{}", checksum(instance.as_bytes()))
        } else {
            format!("{:04}-{stem}", index + 1)
        }
    }

    /// Whether a rerun would take the records for instances. A folder `out` further down is skipped.
    pub fn would_list_records_in(&self, out: &Path) -> bool {
        self.lists_folder && (self.folder == out || self.folder == out.join(&self.name))
    }

    fn is_manifest(path: &Path) -> bool {
        let name = path.to_string_lossy().to_ascii_lowercase();
        (name.ends_with(".csv") || name.ends_with(".csv.gz")) && Self::read(path).is_ok()
    }

    fn list(path: &Path, selection: &Selection) -> io::Result<Self> {
        let folder = path.canonicalize().map_err(with_path(path))?;
        let mut instances = selection.files(&folder, "").map_err(with_path(path))?;
        instances.sort();
        instances.retain(|file| !Self::is_manifest(&folder.join(file)));
        if instances.is_empty() {
            return Err(with_path(path)(io::Error::other("the folder holds no instance")));
        }
        let entries = instances.into_iter().map(|instance| Entry { instance, ..Entry::default() });
        let name = folder.file_name().map_or("root".into(), |name| name.to_string_lossy());
        Ok(Self { name: name.into_owned(), entries: entries.collect(), folder, lists_folder: true })
    }

    fn read(path: &Path) -> io::Result<Self> {
        let text = read_text(path).map_err(io::Error::other)?;
        let entries = Entry::parse_all(&text).map_err(|LineFault { line, cause }| {
            io::Error::other(format!("{}:{line}: {cause}", path.display()))
        })?;
        let absolute = std::path::absolute(path).map_err(with_path(path))?;
        let folder = absolute.parent().unwrap_or(&absolute).to_owned();
        let prefix = folder.file_name().map(|name| format!("{}-", name.to_string_lossy()));
        let name = prefix.unwrap_or_default() + &stem(path);
        Ok(Self { name, folder, entries, lists_folder: false })
    }
}
