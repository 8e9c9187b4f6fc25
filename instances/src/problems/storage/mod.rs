//! Storage assignment with picker routing.

mod csv;
pub mod data;
pub mod formats;
pub mod generate;
mod native;
pub mod solution;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Point, Problem, ReadOption, Summary, Warehouse, digest};
use data::{Layout, StorageAssignment};
use solution::StoragePlan;

impl Family for StorageAssignment {
    type Solution<'a> = &'a StoragePlan;

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> =
        Some(CsvReader { problems: &[Problem::StorageAssignment], read: csv::read });

    fn problem(&self) -> Problem {
        Problem::StorageAssignment
    }

    fn objective(&self) -> Objective {
        Objective::least_cost(self.layout().scale())
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        self.layout().warehouse()
    }

    fn summary(&self) -> Summary<'_> {
        let counts = vec![
            ("articles", self.articles().len()),
            ("locations", self.locations().len()),
            ("orders", self.orders().len()),
        ];
        Summary { counts, policy: Some(self.layout().policy()), ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        &[ReadOption::Policy]
    }

    fn canonical_lines(&self) -> String {
        let (scale, mut text) = (self.layout().scale(), String::new());
        match self.layout() {
            Layout::Aisles { warehouse, policy, points } => {
                text += &digest::geometry(warehouse, *policy);
                for &Point { aisle, y } in points {
                    text += &format!("point {aisle} {}\n", scale.to_decimal(y));
                }
            }
            Layout::Matrix(distances) => {
                let row = |node| digest::decimals("distances", scale, distances.from(node));
                text.extend((0..=distances.locations()).map(row));
            }
        }
        let key = |kind, id| format!("{kind} {}", digest::name(id));
        for location in self.locations() {
            text += &digest::line(&key("location", &location.id), [location.capacity]);
        }
        for article in self.articles() {
            text += &digest::line(&key("article", &article.id), article.fixed_at);
        }
        for order in self.orders() {
            text += &digest::line(&key("order", &order.id), &order.articles);
        }
        text
    }
}
