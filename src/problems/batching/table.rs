//! Batches and timetables as a table.

use std::collections::HashMap;
use std::fmt::Display;

use pickproof_instances::OrderBatching;
use pickproof_instances::csv::cell;
use pickproof_instances::solution::{Batch, BatchingSolution, Job};

use crate::output::table::{Column, Role::*, Table, Tabulate, joined};
use crate::problems::routing::table::{in_walk_order, place};

/// A batch, and in a timetable also its picker, from 1, and its job.
type Listed<'a> = (&'a Batch, Option<(usize, &'a Job)>);

pub(super) fn batches(solution: BatchingSolution<'_>) -> Vec<Listed<'_>> {
    match solution {
        BatchingSolution::Batches(list) => list.iter().map(|batch| (batch, None)).collect(),
        BatchingSolution::Timetables(timetables) => {
            let jobs = (1..).zip(timetables).flat_map(|(picker, timetable)| {
                timetable.jobs.iter().map(move |job| (&job.batch, Some((picker, job))))
            });
            jobs.collect()
        }
    }
}

impl Tabulate for OrderBatching {
    /// Without timetables, the first and the last three are left out.
    const COLUMNS: &[Column] = &[
        ("picker", Owner),
        ("batch", Group),
        ("order", Name),
        ("stop", Derived),
        ("sku", Derived),
        ("aisle", Derived),
        ("position", Derived),
        ("load", Derived),
        ("length", Derived),
        ("start", Derived),
        ("end", Derived),
        ("due", Derived),
    ];

    /// Orders without picks come last in their batch.
    fn table(&self, solution: BatchingSolution) -> Table {
        let (warehouse, all) = (self.warehouse(), self.orders());
        let shown = if self.timing().is_some() { 0..12 } else { 1..9 };
        let mut table = Table::new(&Self::COLUMNS[shown.clone()]);
        let positions: HashMap<_, usize> = all.iter().map(|order| &order.id).zip(0..).collect();
        let due = |at: usize| Some(self.cost_scale().to_decimal(self.timing()?.due.as_ref()?[at]));
        for (number, (batch, job)) in (1..).zip(batches(solution)) {
            let orders = batch.orders.iter().filter_map(|id| positions.get(id).copied());
            let picks = orders.clone().flat_map(|at| all[at].picks.iter().map(move |p| (at, p)));
            let stops = (1..).zip(in_walk_order(warehouse, &batch.route, picks));
            let picked = stops.map(|(stop, (at, pick))| (at, Some(stop), Some(pick)));
            let idle = orders.filter(|&at| all[at].picks.is_empty()).map(|at| (at, None, None));
            let (picker, load) = (cell(job.map(|(picker, _)| picker)), &batch.weight);
            let [start, end] = job.map(|(_, job)| [job.start, job.end]).unwrap_or_default();
            for (at, stop, pick) in picked.chain(idle) {
                let (stop, sku) = (cell(stop), cell(pick.map(|pick| &pick.article)));
                let [aisle, position] = place(warehouse, pick.map(|pick| pick.point));
                let cells: [&[&dyn Display]; 2] = [
                    &[&picker, &number, &all[at].id, &stop, &sku, &aisle, &position],
                    &[load, &batch.route.length, &start, &end, &cell(due(at))],
                ];
                table.row(&cells.concat()[shown.clone()]);
            }
        }
        table
    }

    fn lines(&self, solution: BatchingSolution) -> Vec<(String, String)> {
        let line = |(number, (batch, job)): (usize, Listed)| {
            let (length, weight) = (batch.route.length, batch.weight);
            let text =
                format!("length {length}, weight {weight}, orders {}", joined(&batch.orders));
            let Some((picker, job)) = job else { return (format!("batch {number}"), text) };
            (format!("picker {picker}"), format!("from {} to {}, {text}", job.start, job.end))
        };
        (1..).zip(batches(solution)).map(line).collect()
    }
}

#[test]
fn each_pick_names_its_order_and_an_empty_order_has_a_row() {
    use crate::output::table::testing::*;
    use pickproof_instances::{Order, Policy, Scale, Times};
    let orders =
        [("x", vec![pick("a", 3)]), ("y", vec![pick("a", 3), pick("b", 1)]), ("z", vec![])];
    let orders = orders.map(|(id, picks)| Order { id: id.into(), weight: 1, picks }).to_vec();
    let batching =
        OrderBatching::new(warehouse(), Policy::Optimal, Scale::default(), 3, orders).unwrap();
    let route = up_the_first_aisle(&["b", "a", "a"]);
    let batch = json!({"orders": ["x", "y", "z"], "weight": 3, "route": route});
    let rows = [
        "batch,order,stop,sku,aisle,position,load,length",
        "1,y,1,b,0,1,3,6",
        "1,x,2,a,0,3,3,6",
        "1,y,3,a,0,3,3,6",
        "1,z,,,,,3,6",
    ];
    assert_rows(&Instance::OrderBatching(batching.clone()), json!({"batches": [batch]}), &rows);

    let (picking, due) = (vec![0.into(); 3], Some(vec![7.into(), 8.into(), 9.into()]));
    let times = Times { pickers: 1, setup: 0.into(), travel: 1.into(), picking, due };
    let rows = [
        "picker,batch,order,stop,sku,aisle,position,load,length,start,end,due",
        "1,1,y,1,b,0,1,3,6,0,6,8",
        "1,1,x,2,a,0,3,3,6,0,6,7",
        "1,1,y,3,a,0,3,3,6,0,6,8",
        "1,1,z,,,,,3,6,0,6,9",
    ];
    let solution = json!({"timetables": [{"jobs": [{"start": 0, "end": 6, "batch": batch}]}]});
    assert_rows(&Instance::OrderBatching(batching.timed(&times).unwrap()), solution, &rows);
}
