//! Single-picker routing.

mod csv;
pub mod data;
pub mod generate;
mod native;
pub mod solution {
    pub use crate::Route;
}

use crate::family::CsvReader;
use crate::json::Object;
use crate::options::ReadOptions;
use crate::text::Fault;
use crate::{Family, Objective, Problem, ReadOption, Route, Summary, Warehouse, digest};
use data::PickerRouting;

impl Family for PickerRouting {
    type Solution<'a> = &'a Route;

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

    fn read_native(file: Object, _: Problem, options: &ReadOptions) -> Result<Self, Fault> {
        native::read(file, options)
    }

    fn native_entries(&self) -> Vec<String> {
        native::entries(self)
    }
}
