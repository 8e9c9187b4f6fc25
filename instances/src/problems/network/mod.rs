//! Fixed-charge network flow.

pub mod data;
pub mod fcnf;
pub mod generate;
mod native;
pub mod solution;

use crate::family::{CsvReader, Native};
use crate::{Family, Objective, Problem, ReadOption, Summary, Warehouse, digest};
use data::{NetworkArc, NetworkFlow};
use solution::Flow;

impl Family for NetworkFlow {
    type Solution<'a> = &'a [Flow];

    const NATIVE: Native<Self> = Native { read: native::read, entries: native::entries };
    const CSV: Option<CsvReader<Self>> = None;

    fn problem(&self) -> Problem {
        Problem::NetworkFlow
    }

    fn objective(&self) -> Objective {
        Objective::least_cost(self.cost_scale())
    }

    fn warehouse(&self) -> Option<&Warehouse> {
        None
    }

    fn summary(&self) -> Summary<'_> {
        let counts = vec![("nodes", self.demands().len()), ("arcs", self.arcs().len())];
        Summary { counts, ..Summary::default() }
    }

    fn accepted_options(&self) -> &'static [ReadOption] {
        &[]
    }

    fn canonical_lines(&self) -> String {
        let flow = |units| self.flow_scale().to_decimal(units);
        let mut text = digest::line("quantity-unit", [flow(1)]);
        text.extend(self.demands().iter().map(|&demand| digest::line("node", [flow(demand)])));
        for &NetworkArc { tail, head, fixed_cost, unit_cost, capacity } in self.arcs() {
            let [fixed, unit] =
                [fixed_cost, unit_cost].map(|own| self.cost_scale().to_decimal(own));
            text += &format!("arc {tail} {head} {fixed} {unit} {}\n", flow(capacity));
        }
        text
    }
}
