//! Capacitated facility location.

pub mod data;
pub mod generate;
mod native;
pub mod or_library;
pub mod solution;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Problem, ReadOption, Summary, Values, Warehouse, digest};
use data::{FacilityLocation, Site};
use solution::Facility;

impl Family for FacilityLocation {
    type Solution<'a> = &'a [Facility];

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> = None;

    fn problem(&self) -> Problem {
        Problem::FacilityLocation
    }

    fn objective(&self) -> Objective {
        Objective { values: Values::RoundedUp, ..Objective::least_cost(self.cost_scale()) }
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        None
    }

    fn summary(&self) -> Summary<'_> {
        let counts = vec![("sites", self.sites().len()), ("customers", self.customers().len())];
        Summary { counts, ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        &[ReadOption::Capacity]
    }

    fn canonical_lines(&self) -> String {
        let (costs, quantity) =
            (self.cost_scale(), |units| self.quantity_scale().to_decimal(units));
        let mut text = digest::line("quantity-unit", [quantity(1)]);
        for &Site { capacity, fixed_cost } in self.sites() {
            text += &digest::line("site", [quantity(capacity), costs.to_decimal(fixed_cost)]);
        }
        for customer in self.customers() {
            let key = format!("customer {}", quantity(customer.demand));
            text += &digest::decimals(&key, costs, &customer.costs);
        }
        text
    }
}
