//! Reading instances from files.

mod briant;
mod fault;
mod fcnf;
mod foodmart;
mod graph;
mod guo;
mod henn;
mod lines;
mod mainz;
mod native;
mod or_library;
mod orders;
mod packing;
mod row;
mod silva;
mod storage_text;
mod text;
mod tokens;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::named_choices;
use crate::{Decimal, Instance, Policy, Problem};
use fault::Fault;
use packing::{bpplib, conflicts, cutting_stock, setups};

pub use native::to_native_json;
pub use text::MAX_FILE_BYTES;

named_choices! {
    /// The file formats.
    Format {
        /// The text format of the Mainz benchmark sets, by Heßler and Irnich.
        Mainz = "mainz",
        /// The OR-Library format for capacitated facility location, by Beasley.
        OrLibrary = "or-library",
        /// Plain numbers for fixed-charge network flow.
        Fcnf = "fcnf",
        /// The storage assignment files of Silva et al.: one block.
        Silva = "silva",
        /// The storage assignment files of Guo et al.: two blocks, and articles that are fixed.
        Guo = "guo",
        /// The Foodmart order files of Valle et al., with a warehouse file and a products file.
        Foodmart = "foodmart",
        /// The graph files of Briant et al., for order batching with or without deadlines.
        Briant = "briant",
        /// The order files of Henn and Wäscher, with a settings file.
        Henn = "henn",
        /// The bin packing files of BPPLIB, by Delorme, Iori and Martello: a weight for each item.
        Bpplib = "bpplib",
        /// The cutting stock files of BPPLIB: a weight and a demand for each item.
        CuttingStock = "cutting-stock",
        /// The files of Muritiba et al. for bin packing with conflicts.
        Conflicts = "conflicts",
        /// The files of Baldacci et al. for bin packing with setups.
        Setups = "setups",
        /// The native format of pickproof.
        Json = "json",
    }
}

/// How strongly a text looks like a format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// Its first lines are laid out as the format's are, but the rest is not what they announce.
    Opening,
    /// It has as many numbers as its counts announce.
    Counts,
    /// Its lines are laid out as the format's are. That holds for a file that is cut off, too.
    Layout,
    /// It opens as no other format does.
    Signature,
}

impl Evidence {
    fn of(layout: bool, counts: bool) -> Option<Self> {
        layout.then_some(Self::Layout).or(counts.then_some(Self::Counts))
    }
}

impl Format {
    /// The one format that the text is in, among those that hold the problem if one is named.
    fn detect(text: &str, problem: Option<Problem>) -> Result<Self, Fault> {
        let evidence: Vec<_> =
            Self::ALL.iter().filter_map(|&format| Some((format, format.evidence(text)?))).collect();
        let strongest = evidence.iter().map(|entry| entry.1).max();
        let mut found: Vec<Self> = evidence
            .iter()
            .filter(|entry| Some(entry.1) == strongest)
            .map(|entry| entry.0)
            .collect();
        if found.len() > 1 {
            found.retain(|format| problem.is_none_or(|problem| format.holds(problem)));
        }
        match found[..] {
            [format] => Ok(format),
            [first, second] => Err(Fault::in_file(format!(
                "the content fits both {first} and {second}; name one with --format"
            ))),
            [_, _, ..] => Err(Fault::in_file(format!(
                "the content fits each of {}; name one with --format",
                Vec::from_iter(found.iter().map(Self::to_string)).join(", ")
            ))),
            [] => Err(Fault::in_file(format!(
                "the content is in none of the known formats ({}); name one with --format to see \
                 where the file departs from it",
                Self::NAMES.join(", ")
            ))),
        }
    }

    fn evidence(self, text: &str) -> Option<Evidence> {
        match self {
            Self::Mainz => Evidence::of(mainz::recognises(text), false),
            Self::OrLibrary => or_library::evidence(text),
            Self::Fcnf => fcnf::evidence(text),
            Self::Silva => silva::evidence(text),
            Self::Guo => guo::evidence(text),
            Self::Foodmart => foodmart::evidence(text),
            Self::Briant => briant::evidence(text),
            Self::Henn => henn::evidence(text),
            Self::Bpplib => bpplib::evidence(text),
            Self::CuttingStock => cutting_stock::evidence(text),
            Self::Conflicts => conflicts::evidence(text),
            Self::Setups => setups::evidence(text),
            Self::Json => native::evidence(text),
        }
    }

    fn holds(self, problem: Problem) -> bool {
        self == match problem {
            Problem::OrderBatching | Problem::MinMaxBatching => {
                return matches!(self, Self::Mainz | Self::Foodmart | Self::Briant | Self::Henn);
            }
            Problem::DeadlineBatching => Self::Briant,
            Problem::PickerRouting | Problem::ScatteredRouting => Self::Mainz,
            Problem::FacilityLocation => Self::OrLibrary,
            Problem::NetworkFlow => Self::Fcnf,
            Problem::BinPacking => {
                return matches!(self, Self::Bpplib | Self::CuttingStock | Self::Json);
            }
            Problem::ConflictPacking => return matches!(self, Self::Conflicts | Self::Json),
            Problem::SetupPacking => return matches!(self, Self::Setups | Self::Json),
            Problem::ConcavePacking | Problem::LatenessPacking => Self::Json,
            Problem::StorageAssignment => {
                return matches!(self, Self::Silva | Self::Guo | Self::Json);
            }
        }
    }

    fn read(self, name: &Path, text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
        let companions = [
            ("--layout", options.layout.is_some() && !matches!(self, Self::Foodmart | Self::Henn)),
            ("--products", options.products.is_some() && self != Self::Foodmart),
        ];
        if let Some((flag, _)) = companions.into_iter().find(|(_, stray)| *stray) {
            return Err(Fault::in_file(format!("{flag} does not apply to the {self} format")));
        }
        let instance = match self {
            Self::Mainz => mainz::read(text, options),
            Self::OrLibrary => or_library::read(text, options),
            Self::Fcnf => fcnf::read(text),
            Self::Silva => silva::read(text, options),
            Self::Guo => guo::read(text, options),
            Self::Foodmart => foodmart::read(text, options),
            Self::Briant => briant::read(text, options),
            Self::Henn => henn::read(name, text, options),
            Self::Bpplib => bpplib::read(text, options),
            Self::CuttingStock => cutting_stock::read(text, options),
            Self::Conflicts => conflicts::read(text, options),
            Self::Setups => setups::read(text, options),
            Self::Json => native::read(text, options),
        }?;
        let problem = instance.problem();
        if let Some(wanted) = options.problem.filter(|&wanted| wanted != problem) {
            return Err(Fault::in_file(format!("the file holds {problem}, not {wanted}")));
        }
        let has_capacity = matches!(
            problem,
            Problem::OrderBatching | Problem::DeadlineBatching | Problem::FacilityLocation
        ) || matches!(instance, Instance::BinPacking(_));
        let has_pickers = matches!(problem, Problem::DeadlineBatching | Problem::MinMaxBatching);
        let has_lateness = problem == Problem::LatenessPacking;
        let in_warehouse = instance.warehouse().is_some();
        let has_policy = in_warehouse || problem == Problem::StorageAssignment;
        let stray = [
            ("--capacity", options.capacity.is_some() && !has_capacity),
            ("--pickers", options.pickers.is_some() && !has_pickers),
            ("--lateness-weight", options.lateness_weight.is_some() && !has_lateness),
            ("--policy", options.policy.is_some() && !has_policy),
            ("--blocks", options.blocks.is_some() && !in_warehouse),
            ("--end-distance", options.end_distance.is_some() && !in_warehouse),
            ("--depot-distance", options.depot_distance.is_some() && !in_warehouse),
        ];
        match stray.into_iter().find(|(_, given)| *given) {
            Some((flag, _)) => {
                let name = problem.to_string().replace('-', " ");
                Err(Fault::in_file(format!("{flag} does not apply to {name}")))
            }
            None => Ok(instance),
        }
    }
}

/// How to read a file. What is left out is detected, or taken from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// The problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<Problem>,
    /// The routing policy; by default optimal, unless the file or its format has another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub policy: Option<Policy>,
    /// Cuts the aisles into this many blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocks: Option<usize>,
    /// Replaces the picker's capacity, or that of every site or bin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Decimal>,
    /// Replaces both distances from a cross aisle to the nearest cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_distance: Option<Decimal>,
    /// Replaces the length of the spur to the depot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot_distance: Option<Decimal>,
    /// Gives or replaces the number of pickers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pickers: Option<usize>,
    /// From 0 to 1: replaces the cost of lateness, and that of a bin by the rest to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lateness_weight: Option<Decimal>,
    /// The file that describes the warehouse, for formats that keep it apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<PathBuf>,
    /// The file that says where the products lie, for formats that keep it apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub products: Option<PathBuf>,
}

impl ReadOptions {
    /// Refuses the options that move locations, for a `subject` that fixes their places.
    fn refuse_rack_changes(&self, subject: &str) -> Result<(), Fault> {
        let flag = self.blocks.map(|_| "--blocks").or(self.end_distance.map(|_| "--end-distance"));
        flag.map_or(Ok(()), |flag| {
            Err(Fault::in_file(format!("{flag} does not apply to {subject}")))
        })
    }

    /// Refuses the options that change any distance, for a `subject` whose arcs fix them all.
    fn refuse_geometry_changes(&self, subject: &str) -> Result<(), Fault> {
        self.refuse_rack_changes(subject)?;
        self.depot_distance.map_or(Ok(()), |_| {
            Err(Fault::in_file(format!("--depot-distance does not apply to {subject}")))
        })
    }

    /// The options with each path changed.
    #[doc(hidden)]
    pub fn with_paths(mut self, change: impl Fn(&Path) -> PathBuf) -> Self {
        self.layout.iter_mut().chain(&mut self.products).for_each(|path| *path = change(path));
        self
    }
}

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ReadError {
    /// The file.
    pub file: PathBuf,
    /// The line, from 1, unless the fault is that of the whole file.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// The text of any file, taken as that of an instance is: unpacked, and in any of the encodings.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    text::parse_file(path, |text| Ok(text.to_owned())).map_err(|fault| fault.of(path))
}

/// Reads an instance from a file, which may be packed with gzip.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    let bytes = text::load(path).map_err(|fault| fault.of(path))?;
    read_bytes(path, &bytes, options)
}

/// Reads an instance from the content of a file. The name appears in errors.
///
/// The files that the options name are read from disk. So are the settings of a `henn` file: without
/// [`ReadOptions::layout`], they are looked for in the folder of `name`, by the number it starts with.
pub fn read_bytes(name: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Instance, ReadError> {
    let read = || {
        let bytes = text::unpack(bytes)?;
        let text = text::decode(&bytes)?;
        options
            .format
            .map_or_else(|| Format::detect(&text, options.problem), Ok)?
            .read(name, &text, options)
    };
    read().map_err(|fault| fault.of(name))
}
