//! Order batching: by length, with deadlines, and min-max.

mod csv;
pub mod data;
pub mod formats;
pub mod generate;
mod native;
pub mod solution;
mod timing;
pub mod unscaled;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Problem, ReadOption, Summary, Warehouse, digest};
use data::OrderBatching;
use solution::BatchingSolution;
use timing::Timing;

impl Family for OrderBatching {
    type Solution<'a> = BatchingSolution<'a>;

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> = Some(CsvReader {
        problems: &[Problem::OrderBatching, Problem::DeadlineBatching, Problem::MinMaxBatching],
        read: csv::read,
    });

    fn problem(&self) -> Problem {
        self.problem()
    }

    fn objective(&self) -> Objective {
        Objective::least_cost(self.cost_scale())
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        Some(self.warehouse())
    }

    fn summary(&self) -> Summary<'_> {
        let picks = self.orders().iter().map(|order| order.picks.len()).sum();
        let mut counts = vec![("orders", self.orders().len()), ("picks", picks)];
        counts.extend(self.timing().map(|timing| ("pickers", timing.pickers)));
        let times = self.timing().map(|timing| timing.summary(self.warehouse()));
        let capacity = Some(self.weight_scale().to_decimal(self.capacity()));
        let (policy, convention) = (Some(self.policy()), self.convention());
        Summary { counts, policy, capacity, times, convention }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        match self.timing() {
            None => &[ReadOption::Policy, ReadOption::Capacity],
            Some(Timing { due: None, .. }) => &[ReadOption::Policy, ReadOption::Pickers],
            Some(_) => &[ReadOption::Policy, ReadOption::Capacity, ReadOption::Pickers],
        }
    }

    fn canonical_lines(&self) -> String {
        let (warehouse, weight) = (self.warehouse(), |units| self.weight_scale().to_decimal(units));
        let mut text = digest::geometry(warehouse, self.policy());
        text += &digest::line("capacity", [weight(self.capacity())]);
        for order in self.orders() {
            text += &format!("order {} {}\n", digest::name(&order.id), weight(order.weight));
            text += &digest::picks(warehouse, &order.picks);
        }
        if let Some(Timing { scale, pickers, setup, travel, picking, due }) = self.timing() {
            text += &digest::line("pickers", [pickers]);
            text += &digest::decimals("length-unit", warehouse.scale(), &[1]);
            text += &digest::decimals("times", *scale, &[*setup, *travel]);
            text += &digest::decimals("picking", *scale, picking);
            text.extend(due.as_ref().map(|due| digest::decimals("due", *scale, due)));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use crate::*;

    #[test]
    fn the_canonical_text_is_the_documented_one() {
        let mut racks = AisleLayout::new(2, 3);
        racks.aisle_distance = "2.4".parse().unwrap();
        let (warehouse, cells) = racks.lay_out().unwrap();
        let point = Point { aisle: 1, y: cells[0] };
        let picks = vec![Pick { article: "tea".into(), point }];
        let orders = vec![Order { id: 0.into(), weight: 2, picks }];
        let batching = OrderBatching::new(warehouse, Policy::SShape, Scale::default(), 5, orders);
        assert_eq!(
            batching.unwrap().canonical_lines(),
            "policy s-shape\naisles 0 2.4\ncross-aisles 0 4\ndepot 0 0 0\n\
             capacity 5\norder 0 2\npick 3:tea 1 3\n"
        );
    }
}
