//! Single-picker routing.

mod csv;
pub mod data;
pub mod generate;
mod native;
pub mod solution {
    pub use crate::Route;
}

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Problem, ReadOption, Route, Summary, Warehouse, digest};
use data::PickerRouting;

impl Family for PickerRouting {
    type Solution<'a> = &'a Route;

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> =
        Some(CsvReader { problems: &[Problem::PickerRouting], read: csv::read });

    fn problem(&self) -> Problem {
        Problem::PickerRouting
    }

    fn objective(&self) -> Objective {
        Objective::least_cost(self.warehouse().scale())
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        Some(self.warehouse())
    }

    fn summary(&self) -> Summary<'_> {
        let counts = vec![("picks", self.picks().len())];
        Summary { counts, policy: Some(self.policy()), ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        &[ReadOption::Policy]
    }

    fn canonical_lines(&self) -> String {
        digest::geometry(self.warehouse(), self.policy())
            + &digest::picks(self.warehouse(), self.picks())
    }
}
