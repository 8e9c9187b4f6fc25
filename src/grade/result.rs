//! Our own results, reduced to the decisions in them.

use std::fmt::Display;

use pickproof_instances::Instance;

use super::line::Line;
use crate::{Bin, Solution};

fn fields(words: &[&dyn Display]) -> Line {
    Line::of(words)
}

fn bin(bin: &Bin) -> Line {
    let contents = bin.contents().map(|(id, copies)| format!("{id}*{copies}"));
    Line::of(contents).labelled(format!("{}x", bin.count))
}

/// `None` for the solution of another problem.
pub fn lines(solution: &Solution, instance: &Instance) -> Option<Vec<Line>> {
    Some(match (instance, solution) {
        (Instance::PickerRouting(_), Solution::Route(route)) => vec![Line::of(&route.picks)],
        (Instance::OrderBatching(_), Solution::Batches(batches)) => {
            batches.iter().map(|batch| Line::of(&batch.orders)).collect()
        }
        (Instance::OrderBatching(_), Solution::Timetables(timetables)) => {
            let lines = timetables.iter().zip(1..).flat_map(|(timetable, picker)| {
                let batches = timetable.jobs.iter().map(|job| Line::of(&job.batch.orders));
                batches.map(move |line| line.labelled(format!("picker {picker}")))
            });
            lines.collect()
        }
        (Instance::ScatteredRouting(scattered), Solution::Picking(picking)) => {
            let lines = picking.takes.iter().map(|take| {
                let aisle = scattered.warehouse().aisle_name(take.aisle);
                fields(&[&take.article, &aisle, &take.cell, &take.quantity])
            });
            lines.collect()
        }
        (Instance::StorageAssignment(_), Solution::Storage(plan)) => {
            plan.placements.iter().map(|own| fields(&[&own.article, &own.location])).collect()
        }
        (Instance::BinPacking(_), Solution::Bins(bins)) => bins.iter().map(bin).collect(),
        (Instance::BinPacking(_), Solution::Sequence(own)) => own.bins.iter().map(bin).collect(),
        (Instance::FacilityLocation(_), Solution::Facilities(facilities)) => {
            let lines = facilities.iter().flat_map(|own| {
                let shipments = own
                    .shipments
                    .iter()
                    .map(|(customer, quantity)| fields(&[&own.site, customer, quantity]));
                shipments.chain([fields(&[&own.site])])
            });
            lines.collect()
        }
        (Instance::NetworkFlow(_), Solution::Flows(flows)) => {
            flows.iter().map(|flow| fields(&[&flow.arc, &flow.flow])).collect()
        }
        _ => return None,
    })
}
