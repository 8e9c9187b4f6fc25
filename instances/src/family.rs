//! What every family of problems provides.

use crate::json::{Object, native_text};
use crate::picking::Tables;
use crate::{Decimal, Fault, Objective, Policy, Problem, ReadOption, ReadOptions, Warehouse};

/// The data of one or more problems that share a type. The registry lists each family.
pub trait Family: Sized {
    /// A borrowed solution.
    type Solution<'a>: Copy;

    /// How to read and write the `json` format.
    const NATIVE: Native<Self>;

    /// How to read the `csv` format, unless a table holds none of the family's problems.
    const CSV: Option<CsvReader<Self>>;

    /// Which of the family's problems this is.
    fn problem(&self) -> Problem;

    /// What is optimised, and in which units. Solver and checker both take it from here.
    fn objective(&self) -> Objective;

    /// The warehouse in which the instance is set, if it is.
    fn warehouse(&self) -> Option<&Warehouse>;

    /// What a result says of the instance.
    fn summary(&self) -> Summary<'_>;

    /// The reading options that apply, besides those of a warehouse and of the format. Once a file
    /// is read, any other is refused.
    fn accepted_options(&self) -> &'static [ReadOption];

    /// The canonical text after its lines for the problem and the unit. Stored certificates depend
    /// on its digest, so the text of an instance that can be expressed today must never change.
    fn canonical_lines(&self) -> String;

    /// The native file. Reading it gives an instance with the same digest.
    fn to_native_json(&self) -> String {
        native_text(self.problem(), &(Self::NATIVE.entries)(self))
    }
}

pub struct Native<Data> {
    /// Reads a file, given which of the family's problems its key `problem` names.
    pub read: fn(Object, Problem, &ReadOptions) -> Result<Data, Fault>,
    /// The keys after `problem`, each with its value.
    pub entries: fn(&Data) -> Vec<String>,
}

pub struct CsvReader<Data> {
    /// The problems that a table can hold.
    pub problems: &'static [Problem],
    pub read: fn(&Tables) -> Result<Data, Fault>,
}

/// What a result says of an instance, besides its warehouse.
#[derive(Default)]
pub struct Summary<'a> {
    /// How many orders, picks, items and so on it has.
    pub counts: Vec<(&'static str, usize)>,
    /// The routing policy.
    pub policy: Option<Policy>,
    /// What a picker or a bin can take.
    pub capacity: Option<Decimal>,
    /// The times, where they count.
    pub times: Option<TimingSummary>,
    /// A sentence on whose geometry this is.
    pub convention: Option<&'a str>,
}

/// What a batch takes besides its picking. Turning takes no time.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct TimingSummary {
    /// Before its tour.
    pub setup: Decimal,
    /// For one of the input's units of length, unless that has too many digits.
    pub travel: Option<Decimal>,
}
