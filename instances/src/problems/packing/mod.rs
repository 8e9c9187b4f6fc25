//! One-dimensional bin packing and its variants.

mod csv;
pub mod data;
pub mod formats;
pub mod generate;
mod native;
pub mod solution;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Problem, ReadOption, Summary, Warehouse, digest};
use data::{BinPacking, Item, SetupClass, Variant};
use solution::PackingSolution;

impl Family for BinPacking {
    type Solution<'a> = PackingSolution<'a>;

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> = Some(CsvReader {
        problems: &[
            Problem::BinPacking,
            Problem::ConflictPacking,
            Problem::SetupPacking,
            Problem::LatenessPacking,
        ],
        read: csv::read,
    });

    fn problem(&self) -> Problem {
        self.problem()
    }

    fn objective(&self) -> Objective {
        // Items that are early have a negative lateness.
        let trivial_bound = (self.problem() != Problem::LatenessPacking).then_some(0);
        Objective { trivial_bound, ..Objective::least_cost(self.cost_scale()) }
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        None
    }

    fn summary(&self) -> Summary<'_> {
        let copies = self.items().iter().map(|item| item.count as usize).sum();
        let counts = vec![("items", self.items().len()), ("copies", copies)];
        let capacity = Some(self.weight_scale().to_decimal(self.capacity()));
        Summary { counts, capacity, ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        match self.variant() {
            Variant::DueDates { .. } => &[ReadOption::Capacity, ReadOption::LatenessWeight],
            _ => &[ReadOption::Capacity],
        }
    }

    fn canonical_lines(&self) -> String {
        let weight = |units| self.weight_scale().to_decimal(units);
        let costs = |costs: &[i64]| digest::decimals("costs", self.cost_scale(), costs);
        let mut text = digest::line("capacity", [weight(self.capacity())]);
        for Item { id, weight: own, count } in self.items() {
            text += &format!("item {} {} {count}\n", digest::name(id), weight(*own));
        }
        match self.variant() {
            Variant::Classic => {}
            Variant::Conflicts { groups, pairs } => {
                text.extend(groups.iter().map(|group| digest::line("group", group)));
                text.extend(pairs.iter().map(|pair| digest::line("conflict", pair)));
            }
            Variant::Concave { costs: table } => text += &costs(table),
            Variant::Setups { bin_cost, classes, class_of } => {
                text += &costs(&[*bin_cost]);
                for SetupClass { id, weight: own, cost } in classes {
                    let cost = self.cost_scale().to_decimal(*cost);
                    text += &format!("class {} {} {cost}\n", digest::name(id), weight(*own));
                }
                text += &digest::line("classes", class_of);
            }
            Variant::DueDates { bin_cost, lateness_cost, due } => {
                text += &costs(&[*bin_cost, *lateness_cost]);
                text += &digest::line("due", due);
            }
        }
        text
    }
}
