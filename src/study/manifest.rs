//! Manifests: lists of instances with their best known bounds.

use std::path::{Path, PathBuf};

use pickproof_instances::Decimal;
use serde::{Deserialize, Serialize};

use super::files::checksum;
use super::folder::Selection;
use super::slurm;

const COLUMNS: [&str; 6] = ["instance", "options", "lower", "upper", "seconds", "source"];
/// File names have at most 255 bytes, and those of a run add to the instance's stem.
const LONGEST_STEM: usize = 180;

#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct ManifestError {
    file: PathBuf,
    line: Option<u64>,
    cause: String,
}

/// One row of a manifest.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    /// Relative to the manifest.
    pub instance: String,
    /// Flags for `solve`.
    pub options: Vec<String>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// The source's time, on its own hardware.
    pub seconds: Option<Decimal>,
    pub source: String,
}

impl Entry {
    /// Whether a lower and an upper bound are better than the known ones, where there are both.
    pub fn is_improved_by(&self, lower: Option<Decimal>, upper: Option<Decimal>) -> [bool; 2] {
        [lower.zip(self.lower), self.upper.zip(upper)].map(|pair| pair.is_some_and(|(a, b)| a > b))
    }

    pub fn label(&self) -> String {
        [std::slice::from_ref(&self.instance), &self.options].concat().join(" ")
    }
}

/// The rows of a CSV file, or the instances of a folder.
pub struct Manifest {
    /// Such as `sprp-one-block` for `sprp/one-block.csv`; unique within a study.
    pub name: String,
    pub folder: PathBuf,
    pub entries: Vec<Entry>,
    lists_folder: bool,
}

impl Manifest {
    pub fn read_all(paths: &[PathBuf], selection: &Selection) -> Result<Vec<Self>, ManifestError> {
        let mut manifests: Vec<Self> = Vec::new();
        for path in paths {
            let mut manifest =
                if path.is_dir() { Self::list(path, selection)? } else { Self::read(path)? };
            while manifest.name == slurm::FOLDER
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

    pub fn is_manifest(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
            && Self::read(path).is_ok()
    }

    fn list(path: &Path, selection: &Selection) -> Result<Self, ManifestError> {
        let error = |cause: String| ManifestError { file: path.to_owned(), line: None, cause };
        let folder = path.canonicalize().map_err(|cause| error(cause.to_string()))?;
        let instances = selection.instances(&folder).map_err(|cause| error(cause.to_string()))?;
        if instances.is_empty() {
            return Err(error("the folder holds no instance".to_owned()));
        }
        let entries = instances.into_iter().map(|instance| Entry { instance, ..Entry::default() });
        let name = folder.file_name().map_or("root".into(), |name| name.to_string_lossy());
        Ok(Self { name: name.into_owned(), entries: entries.collect(), folder, lists_folder: true })
    }

    fn read(path: &Path) -> Result<Self, ManifestError> {
        let error = |line, cause| ManifestError { file: path.to_owned(), line, cause };
        let csv_error =
            |cause: csv::Error| error(cause.position().map(csv::Position::line), cause.to_string());
        let mut reader =
            csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path).map_err(csv_error)?;
        let header = reader.headers().map_err(csv_error)?;
        // A misspelt bound column would silently switch off the search for contradictions.
        let is_known = |name: &&str| COLUMNS.iter().any(|known| known.eq_ignore_ascii_case(name));
        let positions =
            COLUMNS.map(|known| header.iter().position(|name| known.eq_ignore_ascii_case(name)));
        if positions[0].is_none()
            || header.iter().filter(is_known).count() != header.len()
            || positions.iter().flatten().count() != header.len()
        {
            let cause = format!(
                "the header must have `instance`, and only columns of: {}, each once",
                COLUMNS.join(",")
            );
            return Err(error(Some(1), cause));
        }

        let mut entries = Vec::new();
        for row in reader.records() {
            let row = row.map_err(csv_error)?;
            let cells = positions
                .map(|position| position.and_then(|position| row.get(position)).unwrap_or(""));
            if cells.iter().any(|cell| !cell.is_empty()) {
                entries.push(
                    entry(cells)
                        .map_err(|cause| error(row.position().map(csv::Position::line), cause))?,
                );
            }
        }
        let absolute = std::path::absolute(path).map_err(|cause| error(None, cause.to_string()))?;
        let folder = absolute.parent().unwrap_or(&absolute).to_owned();
        let parts = [folder.file_name(), path.file_stem()].into_iter().flatten();
        let name = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("-");
        Ok(Self { name, folder, entries, lists_folder: false })
    }
}

fn entry([instance, options, lower, upper, seconds, source]: [&str; 6]) -> Result<Entry, String> {
    let number = |column: &str, cell: &str| {
        let parsed = (!cell.is_empty()).then(|| cell.parse::<Decimal>());
        parsed.transpose().map_err(|cause| format!("column {column}: {cause}"))
    };
    let (lower, upper) = (number("lower", lower)?, number("upper", upper)?);
    if instance.is_empty() {
        return Err("the row names no instance".to_owned());
    }
    if lower.zip(upper).is_some_and(|(lower, upper)| lower > upper) {
        return Err("the lower bound is above the upper bound".to_owned());
    }
    Ok(Entry {
        instance: instance.to_owned(),
        options: shlex::split(options).ok_or("column options: a quote is not closed")?,
        lower,
        upper,
        seconds: number("seconds", seconds)?,
        source: source.to_owned(),
    })
}
