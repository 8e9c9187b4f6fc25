//! Manifests: lists of instances with their best known bounds.

use std::path::{Path, PathBuf};

use pickproof_instances::Decimal;
use serde::{Deserialize, Serialize};

const COLUMNS: [&str; 6] = ["instance", "options", "lower", "upper", "seconds", "source"];

#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct ManifestError {
    file: PathBuf,
    line: Option<u64>,
    cause: String,
}

/// One row of a manifest.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
    pub fn label(&self) -> String {
        [std::slice::from_ref(&self.instance), &self.options].concat().join(" ")
    }
}

pub struct Manifest {
    /// Its folder's name and its own, such as `sprp-one-block`; unique within a study.
    pub name: String,
    pub folder: PathBuf,
    pub entries: Vec<Entry>,
}

impl Manifest {
    pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Self>, ManifestError> {
        let mut manifests: Vec<Self> = Vec::new();
        for path in paths {
            let mut manifest = Self::read(path)?;
            while manifests.iter().any(|other| other.name == manifest.name) {
                manifest.name += &format!("-{}", manifests.len() + 1);
            }
            manifests.push(manifest);
        }
        Ok(manifests)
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
        Ok(Self { name, folder, entries })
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
