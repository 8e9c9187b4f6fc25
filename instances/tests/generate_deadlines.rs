//! The generator for batching with deadlines follows its recipe.

use pickproof_instances::generate::{Deadlines, StoragePolicy, VanGils};
use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{Instance, InvalidInstance, OrderBatching, Point};

fn text(change: impl FnOnce(&mut VanGils)) -> Result<String, InvalidInstance> {
    let mut recipe = VanGils::default();
    change(&mut recipe);
    recipe.generate()
}

fn read(change: impl FnOnce(&mut VanGils)) -> OrderBatching {
    let read =
        read_bytes("generated".as_ref(), text(change).unwrap().as_bytes(), &ReadOptions::default());
    let Instance::OrderBatching(batching) = read.unwrap() else { panic!("another problem") };
    batching
}

fn due(batching: &OrderBatching) -> Vec<i64> {
    batching.timing().unwrap().due.clone().unwrap()
}

#[test]
fn the_example_is_the_generators_output() {
    let shipped = include_str!("../examples/deadlines-12.txt").replace("\r\n", "\n");
    assert_eq!(shipped, text(|recipe| (recipe.aisles, recipe.capacity) = (3, 4)).unwrap());
    assert_ne!(text(|_| ()), text(|recipe| recipe.seed = 1));
}

#[test]
fn the_default_has_the_geometry_and_times_of_the_small_public_files() {
    let batching = read(|_| ());
    let (warehouse, timing) = (batching.warehouse(), batching.timing().unwrap());
    assert_eq!(warehouse.aisles(), [0, 48, 96, 144, 192, 240]);
    assert_eq!((warehouse.cross_aisles(), warehouse.depot().spur), (&[0, 451, 902][..], 120));
    assert_eq!((timing.pickers, timing.setup, timing.travel), (2, 5400, 3));
    for (order, &picking) in batching.orders().iter().zip(&timing.picking) {
        assert!((1..=8).contains(&order.weight) && picking == 300 * order.weight);
    }
    assert_eq!(read(|recipe| recipe.orders = 19).timing().unwrap().setup, 1800);
}

#[test]
fn every_small_recipe_can_be_read() {
    for (&storage, seed) in StoragePolicy::ALL.iter().cycle().zip(0..24) {
        let (aisles, orders) = (1 + seed as usize % 4, 1 + seed as usize);
        let batching =
            read(|r| (r.storage, r.seed, r.aisles, r.orders) = (storage, seed, aisles, orders));
        assert_eq!(
            (batching.warehouse().aisles().len(), batching.orders().len()),
            (aisles, orders)
        );
    }
}

#[test]
fn the_popular_sixth_draws_its_share() {
    let percent = |storage, is_popular: fn(Point) -> bool| {
        let batching = read(|r| (r.storage, r.orders, r.capacity) = (storage, 400, 1));
        batching.orders().iter().filter(|order| is_popular(order.picks[0].point)).count() / 4
    };
    assert!((10..24).contains(&percent(StoragePolicy::Random, |point| point.aisle == 0)));
    assert!((52..68).contains(&percent(StoragePolicy::WithinAisle, |point| point.aisle == 0)));
    assert!((52..68).contains(&percent(StoragePolicy::AcrossAisle, |point| point.y % 451 < 100)));
}

#[test]
fn deadlines_lean_as_named() {
    let mean = |deadlines| {
        let due =
            due(&read(|r| (r.deadlines, r.orders, r.capacity, r.aisles) = (deadlines, 400, 1, 1)));
        assert!(due.iter().all(|due| (36_000..=144_000).contains(due) && due % 18_000 == 0));
        due.iter().sum::<i64>() / 400
    };
    assert!(mean(Deadlines::Falling) < 84_000 && mean(Deadlines::Rising) > 96_000);
    assert!((84_000..96_000).contains(&mean(Deadlines::Uniform)));
}

#[test]
fn tightness_scales_the_deadlines_and_nothing_else() {
    let (loose, tight) = (read(|_| ()), read(|recipe| recipe.tightness = "0.25".parse().unwrap()));
    assert_eq!(loose.orders(), tight.orders());
    assert_eq!(Vec::from_iter(due(&loose).iter().map(|due| due / 4)), due(&tight));
}

#[test]
fn impossible_recipes_name_their_cause() {
    let cause = |change: fn(&mut VanGils)| text(change).unwrap_err().to_string();
    assert!(cause(|recipe| recipe.orders = 0).contains("0 orders"));
    assert!(cause(|recipe| recipe.orders = 3000).contains("items in all orders"));
    assert!(cause(|recipe| recipe.aisles = usize::MAX).contains("aisles"));
    assert!(cause(|recipe| recipe.capacity = 0).contains("0 items"));
    assert!(cause(|recipe| recipe.pickers = 0).contains("0 pickers"));
    assert!(cause(|recipe| recipe.tightness = 0.into()).contains("tightness"));
}
