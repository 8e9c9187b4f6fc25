//! The generators follow their recipes, and the shipped examples are their output.

use std::collections::BTreeSet;
use std::path::Path;

use pickproof_instances::generate::{Facilities, HennWaescher, MuterOencan, PickList, Storage};
use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{Instance, InvalidInstance, MAX_ORDERS, OrderBatching, PickerRouting};

type Generated = Result<String, InvalidInstance>;

fn changed<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut parameters = T::default();
    change(&mut parameters);
    parameters
}

fn henn_waescher(change: impl FnOnce(&mut HennWaescher)) -> Generated {
    changed(change).generate()
}

fn muter_oencan(change: impl FnOnce(&mut MuterOencan)) -> Generated {
    changed(change).generate()
}

fn pick_list(change: impl FnOnce(&mut PickList)) -> Generated {
    changed(change).generate()
}

fn read(text: Generated) -> Instance {
    read_bytes(Path::new("generated"), text.unwrap().as_bytes(), &ReadOptions::default()).unwrap()
}

fn batching(text: Generated) -> OrderBatching {
    let Instance::OrderBatching(batching) = read(text) else { panic!("not order batching") };
    batching
}

fn routing(text: Generated) -> PickerRouting {
    let Instance::PickerRouting(routing) = read(text) else { panic!("not picker routing") };
    routing
}

fn order_weights(batching: &OrderBatching) -> BTreeSet<i64> {
    batching.orders().iter().map(|order| order.weight).collect()
}

#[test]
fn the_examples_are_the_generators_output() {
    for (name, generated) in [
        ("batching-40.txt", henn_waescher(|_| ())),
        ("batching-20.txt", muter_oencan(|_| ())),
        ("routing-3-blocks.txt", pick_list(|list| list.blocks = 3)),
    ] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name);
        // Git may check text files out with CRLF.
        let shipped = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(shipped == generated.unwrap(), "{name} differs from its generator's output");
    }
}

#[test]
fn another_seed_gives_another_instance() {
    assert_ne!(read(henn_waescher(|_| ())), read(henn_waescher(|recipe| recipe.seed = 1)));
    assert_ne!(read(muter_oencan(|_| ())), read(muter_oencan(|recipe| recipe.seed = 1)));
    assert_ne!(read(pick_list(|_| ())), read(pick_list(|list| list.seed = 1)));
}

#[test]
fn henn_waescher_has_its_geometry_and_order_sizes() {
    let batching = batching(henn_waescher(|recipe| (recipe.orders, recipe.capacity) = (500, 75)));
    let warehouse = batching.warehouse();
    assert_eq!((warehouse.aisles().len(), warehouse.width(), warehouse.depth()), (10, 450, 470));
    assert_eq!((batching.orders().len(), batching.capacity()), (500, 75));
    assert_eq!(order_weights(&batching), (5..=25).collect());
}

#[test]
fn muter_oencan_has_its_geometry_and_order_sizes() {
    let batching = batching(muter_oencan(|recipe| (recipe.orders, recipe.capacity) = (200, 36)));
    let warehouse = batching.warehouse();
    assert_eq!((warehouse.aisles().len(), warehouse.width(), warehouse.depth()), (10, 216, 110));
    assert_eq!((batching.orders().len(), batching.capacity()), (200, 36));
    assert_eq!(order_weights(&batching), (2..=10).collect());
}

#[test]
fn each_aisle_draws_its_share_of_the_demand() {
    let class_based = [52.0, 12.0, 12.0, 12.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0];
    for (storage, percents) in [(Storage::Uniform, [10.0; 10]), (Storage::ClassBased, class_based)]
    {
        let text = henn_waescher(|recipe| (recipe.orders, recipe.storage) = (2000, storage));
        // An article's stock is its total demand. Picks would count repeated items only once.
        let mut items = [0.0; 10];
        for line in text.unwrap().lines() {
            if let [_, _, "AISLE", aisle, _, _, _, quantity, ..] = *Vec::from_iter(line.split(' '))
            {
                items[aisle.parse::<usize>().unwrap()] += quantity.parse::<f64>().unwrap();
            }
        }
        let total: f64 = items.iter().sum();
        for (items, percent) in items.iter().zip(percents) {
            assert!((100.0 * items / total - percent).abs() < 0.8, "{storage}: {items} of {total}");
        }
    }
}

#[test]
fn a_pick_list_can_fill_the_warehouse_and_its_depot_takes_every_place() {
    let mut depots = BTreeSet::new();
    for seed in 0..60 {
        let routing = routing(pick_list(|list| {
            (list.aisles, list.cells, list.blocks, list.picks, list.seed) = (3, 4, 2, 12, seed);
        }));
        let points: BTreeSet<_> = routing.picks().iter().map(|pick| pick.point).collect();
        assert_eq!((routing.picks().len(), points.len()), (12, 12));
        assert_eq!(routing.warehouse().cross_aisles(), [0, 3, 6]);
        let depot = routing.warehouse().depot();
        depots.insert((depot.x, depot.cross_aisle));
    }
    assert_eq!(depots, [(0, 0), (0, 2), (3, 0), (3, 2), (6, 0), (6, 2)].into());
}

#[test]
fn impossible_parameters_name_their_cause() {
    for (generated, cause) in [
        (henn_waescher(|recipe| recipe.orders = 0), "0 orders"),
        (henn_waescher(|recipe| recipe.capacity = 0), "capacity"),
        (muter_oencan(|recipe| recipe.orders = MAX_ORDERS + 1), "60001 orders"),
        (pick_list(|list| list.aisles = 0), "0 aisles"),
        (pick_list(|list| list.cells = 0), "0 cells"),
        (pick_list(|list| list.cells = usize::MAX), "cells per aisle"),
        (pick_list(|list| list.blocks = 7), "7 blocks"),
        (pick_list(|list| list.picks = 0), "0 picks"),
        (pick_list(|list| list.picks = 601), "1 to 600"),
    ] {
        let message = generated.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_sites_of_facility_location_can_serve_five_times_the_demand() {
    let generated =
        changed(|recipe: &mut Facilities| (recipe.sites, recipe.customers) = (7, 30)).generate();
    let Instance::FacilityLocation(instance) = read(generated) else { panic!("another problem") };
    assert_eq!((instance.sites().len(), instance.customers().len()), (7, 30));
    let supply: i64 = instance.sites().iter().map(|site| site.capacity).sum();
    let demand: i64 = instance.customers().iter().map(|customer| customer.demand).sum();
    assert!((0..7).contains(&(supply - 5 * demand)));
    assert!(changed(|recipe: &mut Facilities| recipe.customers = usize::MAX).generate().is_err());
}
