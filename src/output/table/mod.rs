//! A solution as a CSV table, in the input's identifiers and units.

mod stops;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::fmt::Display;

use pickproof_instances::solution::{
    Batch, Bin, Facility, Flow, Picking, Route, Solution, StoragePlan, Timetable,
};
use pickproof_instances::{
    BinPacking, Id, Instance, Layout, OrderBatching, PickerRouting, Point, ScatteredRouting,
    StorageAssignment, Variant, Warehouse,
};

use self::stops::in_walk_order;
use crate::spreadsheet::{self, cell};

/// A header, and a row for each pick, take, placement, item in a bin, shipment or flow.
///
/// It is empty if the solution belongs to another problem.
pub fn csv(instance: &Instance, solution: &Solution) -> String {
    let table = match (instance, solution) {
        (Instance::PickerRouting(routing), Solution::Route(own)) => route(routing, own),
        (Instance::OrderBatching(batching), Solution::Batches(own)) => batches(batching, own),
        (Instance::OrderBatching(batching), Solution::Timetables(own)) => timetables(batching, own),
        (Instance::ScatteredRouting(scattered), Solution::Picking(own)) => takes(scattered, own),
        (Instance::StorageAssignment(storage), Solution::Storage(own)) => placements(storage, own),
        (Instance::BinPacking(packing), Solution::Bins(own)) => bins(packing, own),
        (Instance::BinPacking(packing), Solution::Sequence(own)) => bins(packing, &own.bins),
        (_, Solution::Facilities(own)) => shipments(own),
        (_, Solution::Flows(own)) => flows(own),
        _ => return String::new(),
    };
    table.0
}

struct Table(String);

impl Table {
    fn new(header: &str) -> Self {
        Self(format!("{header}\n"))
    }

    fn row(&mut self, cells: &[&dyn Display]) {
        self.0 += &spreadsheet::line(cells.iter().map(ToString::to_string));
    }
}

/// The aisle, and the distance from the front cross aisle.
fn place(warehouse: &Warehouse, point: Option<Point>) -> [String; 2] {
    let position = point.map(|point| warehouse.scale().to_decimal(point.y));
    [cell(point.map(|point| warehouse.aisle_name(point.aisle))), cell(position)]
}

fn positions<'a>(ids: impl Iterator<Item = &'a Id>) -> HashMap<&'a Id, usize> {
    ids.zip(0..).collect()
}

fn route(routing: &PickerRouting, route: &Route) -> Table {
    let mut table = Table::new("stop,sku,aisle,position,length");
    let picks = routing.picks().iter().map(|pick| ((), pick));
    for (stop, ((), pick)) in (1..).zip(in_walk_order(routing.warehouse(), route, picks)) {
        let [aisle, position] = place(routing.warehouse(), Some(pick.point));
        table.row(&[&stop, &pick.article, &aisle, &position, &route.length]);
    }
    table
}

const BATCH_COLUMNS: &str = "batch,order,stop,sku,aisle,position,load,length";

/// Passes on each row of a batch with its order's position. Orders without picks come last.
fn batch_rows(
    batching: &OrderBatching,
    orders: &HashMap<&Id, usize>,
    (number, batch): (usize, &Batch),
    mut write: impl FnMut(usize, &[&dyn Display]),
) {
    let (warehouse, all) = (batching.warehouse(), batching.orders());
    let members = batch.orders.iter().filter_map(|id| orders.get(id).copied());
    let picks = members.clone().flat_map(|at| all[at].picks.iter().map(move |pick| (at, pick)));
    let stops = (1..).zip(in_walk_order(warehouse, &batch.route, picks));
    let picked = stops.map(|(stop, (at, pick))| (at, Some(stop), Some(pick)));
    let idle = members.filter(|&at| all[at].picks.is_empty()).map(|at| (at, None, None));
    for (at, stop, pick) in picked.chain(idle) {
        let (stop, sku) = (cell(stop), cell(pick.map(|pick| &pick.article)));
        let [aisle, position] = place(warehouse, pick.map(|pick| pick.point));
        let (order, load, length) = (&all[at].id, &batch.weight, &batch.route.length);
        write(at, &[&number, order, &stop, &sku, &aisle, &position, load, length]);
    }
}

fn batches(batching: &OrderBatching, batches: &[Batch]) -> Table {
    let mut table = Table::new(BATCH_COLUMNS);
    let orders = positions(batching.orders().iter().map(|order| &order.id));
    for numbered in (1..).zip(batches) {
        batch_rows(batching, &orders, numbered, |_, cells| table.row(cells));
    }
    table
}

fn timetables(batching: &OrderBatching, timetables: &[Timetable]) -> Table {
    let mut table = Table::new(&format!("picker,{BATCH_COLUMNS},start,end,due"));
    let orders = positions(batching.orders().iter().map(|order| &order.id));
    let due = |order: usize| {
        let timing = batching.timing()?;
        Some(timing.scale.to_decimal(timing.due.as_ref()?[order]))
    };
    let jobs = (1..).zip(timetables).flat_map(|(picker, timetable): (usize, _)| {
        timetable.jobs.iter().map(move |job| (picker, job))
    });
    for (number, (picker, job)) in (1..).zip(jobs) {
        batch_rows(batching, &orders, (number, &job.batch), |order, cells| {
            let times: [&dyn Display; 3] = [&job.start, &job.end, &cell(due(order))];
            table.row(&[&[&picker as &dyn Display], cells, &times].concat());
        });
    }
    table
}

fn takes(scattered: &ScatteredRouting, picking: &Picking) -> Table {
    let mut table = Table::new("stop,sku,aisle,cell,quantity,position,length");
    let mut points = HashMap::new();
    for demand in scattered.demands() {
        for stock in &demand.stock {
            points.insert((&demand.article, stock.point.aisle, stock.cell), stock.point);
        }
    }
    for (stop, take) in (1..).zip(&picking.takes) {
        let point = points.get(&(&take.article, take.aisle, take.cell)).copied();
        let ([aisle, position], length) =
            (place(scattered.warehouse(), point), &picking.route.length);
        table.row(&[&stop, &take.article, &aisle, &take.cell, &take.quantity, &position, length]);
    }
    table
}

fn placements(storage: &StorageAssignment, plan: &StoragePlan) -> Table {
    let mut table = Table::new("sku,location,aisle,position,orders,fixed");
    let articles = positions(storage.articles().iter().map(|article| &article.id));
    let locations = positions(storage.locations().iter().map(|location| &location.id));
    let mut demand = vec![0usize; articles.len()];
    storage.orders().iter().flat_map(|order| &order.articles).for_each(|&at| demand[at] += 1);
    let point = |location: &Id| match storage.layout() {
        Layout::Aisles { points, .. } => locations.get(location).map(|&at| points[at]),
        Layout::Matrix(_) => None,
    };
    let mut placements: Vec<_> = plan.placements.iter().collect();
    placements.sort_by_cached_key(|own| (point(&own.location), locations.get(&own.location)));
    for placement in placements {
        let warehouse = storage.layout().warehouse();
        let [aisle, position] =
            warehouse.map(|own| place(own, point(&placement.location))).unwrap_or_default();
        let article = articles.get(&placement.article);
        let orders = cell(article.map(|&at| demand[at]));
        let is_fixed = article.is_some_and(|&at| storage.articles()[at].fixed_at.is_some());
        table.row(&[
            &placement.article,
            &placement.location,
            &aisle,
            &position,
            &orders,
            &is_fixed,
        ]);
    }
    table
}

fn bins(packing: &BinPacking, bins: &[Bin]) -> Table {
    let further = match packing.variant() {
        Variant::Setups { .. } => ",class",
        Variant::DueDates { .. } => ",due,lateness",
        _ => "",
    };
    let mut table = Table::new(&format!("bin,count,item,copies,weight,load{further}"));
    let items = positions(packing.items().iter().map(|item| &item.id));
    let mut first = 1;
    for bin in bins {
        let last = first + bin.count - 1;
        for (id, copies) in bin.contents() {
            let Some(&at) = items.get(id) else { continue };
            let weight = packing.weight_scale().to_decimal(packing.items()[at].weight);
            let cells: [&dyn Display; 6] = [&first, &bin.count, id, &copies, &weight, &bin.load];
            let mut write = |more: &[&dyn Display]| table.row(&[&cells, more].concat());
            match packing.variant() {
                Variant::Setups { classes, class_of, .. } => write(&[&classes[class_of[at]].id]),
                Variant::DueDates { due, .. } => write(&[&due[at], &(last - due[at])]),
                _ => write(&[]),
            }
        }
        first = last + 1;
    }
    table
}

fn shipments(facilities: &[Facility]) -> Table {
    let mut table = Table::new("site,customer,quantity");
    for Facility { site, shipments, .. } in facilities {
        if shipments.is_empty() {
            table.row(&[site, &"", &""]);
        }
        for (customer, quantity) in shipments {
            table.row(&[site, customer, quantity]);
        }
    }
    table
}

fn flows(flows: &[Flow]) -> Table {
    let mut table = Table::new("arc,flow,tail,head");
    for Flow { arc, flow, tail, head, .. } in flows {
        table.row(&[arc, flow, tail, head]);
    }
    table
}
