//! Flows as a table.

use pickproof_instances::NetworkFlow;
use pickproof_instances::solution::Flow;

use crate::output::table::{Column, Role::*, Table, Tabulate};

impl Tabulate for NetworkFlow {
    const COLUMNS: &[Column] =
        &[("arc", Number), ("flow", Number), ("tail", Derived), ("head", Derived)];

    fn table(&self, flows: &[Flow]) -> Table {
        let mut table = Table::new(Self::COLUMNS);
        flows.iter().for_each(|own| table.row(&[&own.arc, &own.flow, &own.tail, &own.head]));
        table
    }

    fn lines(&self, flows: &[Flow]) -> Vec<(String, String)> {
        let lines = flows.iter().map(|Flow { arc, tail, head, flow, .. }| {
            (format!("arc {arc}"), format!("{flow} from {tail} to {head}"))
        });
        lines.collect()
    }
}

#[test]
fn a_flow_has_a_row() {
    use crate::output::table::testing::*;
    let instance = read(Format::Fcnf, "2 1\n-4 4\n1 2 3 1 4\n");
    let solution = json!({"flows": [{"arc": 0, "tail": 1, "head": 2, "flow": 4}]});
    assert_rows(&instance, solution, &["arc,flow,tail,head", "0,4,1,2"]);
}
