//! Picker routing with scattered storage.

mod csv;
pub mod data;
pub mod generate;
mod native;
pub mod solution;
pub mod unscaled;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Point, Policy, Problem, ReadOption, Summary, Warehouse, digest};
use data::{ScatteredRouting, Stock};
use solution::ScatteredTour;

impl Family for ScatteredRouting {
    type Solution<'a> = &'a ScatteredTour;

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> =
        Some(CsvReader { problems: &[Problem::ScatteredRouting], read: csv::read });

    fn problem(&self) -> Problem {
        Problem::ScatteredRouting
    }

    fn objective(&self) -> Objective {
        Objective::least_cost(self.warehouse().scale())
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        Some(self.warehouse())
    }

    fn summary(&self) -> Summary<'_> {
        let places = self.demands().iter().map(|demand| demand.stock.len()).sum();
        let counts = vec![("articles", self.demands().len()), ("places", places)];
        Summary { counts, policy: Some(Policy::Optimal), ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        &[ReadOption::Policy]
    }

    fn canonical_lines(&self) -> String {
        let mut text = digest::geometry(self.warehouse(), Policy::Optimal);
        for demand in self.demands() {
            text += &format!("article {} {}\n", digest::name(&demand.article), demand.quantity);
            for &Stock { point: Point { aisle, y }, cell, quantity } in &demand.stock {
                let y = self.warehouse().scale().to_decimal(y);
                text += &format!("stock {aisle} {cell} {y} {quantity}\n");
            }
        }
        text
    }
}
