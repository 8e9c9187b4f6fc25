//! The generators for batching follow their recipes.

use std::collections::BTreeSet;

use crate::*;

fn due(instance: &OrderBatching) -> Vec<i64> {
    instance.timing().unwrap().due.clone().unwrap()
}

#[test]
fn the_seed_decides_the_instance_and_some_are_the_examples() {
    assert!(example("batching-40.txt") == generate!(HennWaescher).unwrap());
    assert!(example("batching-20.txt") == generate!(MuterOencan).unwrap());
    assert_eq!(example("deadlines-12.txt"), generate!(VanGils, aisles = 3, capacity = 4).unwrap());
    assert_ne!(generated!(HennWaescher).unwrap(), generated!(HennWaescher, seed = 1).unwrap());
    assert_ne!(generated!(MuterOencan).unwrap(), generated!(MuterOencan, seed = 1).unwrap());
    assert_ne!(generate!(VanGils), generate!(VanGils, seed = 1));
}

#[test]
fn van_gils_has_the_geometry_and_times_of_the_small_public_files() {
    let instance = batching(generated!(VanGils));
    let (warehouse, timing) = (instance.warehouse(), instance.timing().unwrap());
    assert_eq!(warehouse.aisles(), [0, 48, 96, 144, 192, 240]);
    assert_eq!((warehouse.cross_aisles(), warehouse.depot().spur), (&[0, 451, 902][..], 120));
    assert_eq!((timing.pickers, timing.setup, timing.travel), (2, 5400, 3));
    for (order, &picking) in instance.orders().iter().zip(&timing.picking) {
        assert!((1..=8).contains(&order.weight) && picking == 300 * order.weight);
    }
    assert_eq!(batching(generated!(VanGils, orders = 19)).timing().unwrap().setup, 1800);
}

#[test]
fn every_small_recipe_can_be_read() {
    for (&storage, seed) in StoragePolicy::ALL.iter().cycle().zip(0..24) {
        let (aisles, orders) = (1 + seed as usize % 4, 1 + seed as usize);
        let recipe = VanGils { storage, aisles, orders, ..VanGils::default() };
        let instance = batching(read(recipe.generate(seed).unwrap()));
        assert_eq!(instance.warehouse().aisles().len(), aisles);
        assert_eq!(instance.orders().len(), orders);
    }
}

#[test]
fn the_popular_sixth_draws_its_share() {
    let percent = |storage, is_popular: fn(Point) -> bool| {
        let instance = batching(generated!(VanGils, storage = storage, orders = 400, capacity = 1));
        instance.orders().iter().filter(|order| is_popular(order.picks[0].point)).count() / 4
    };
    assert!((10..24).contains(&percent(StoragePolicy::Random, |point| point.aisle == 0)));
    assert!((52..68).contains(&percent(StoragePolicy::WithinAisle, |point| point.aisle == 0)));
    assert!((52..68).contains(&percent(StoragePolicy::AcrossAisle, |point| point.y % 451 < 100)));
}

#[test]
fn deadlines_lean_as_named() {
    let mean = |deadlines| {
        let file =
            generated!(VanGils, deadlines = deadlines, orders = 400, capacity = 1, aisles = 1);
        let due = due(&batching(file));
        assert!(due.iter().all(|due| (36_000..=144_000).contains(due) && due % 18_000 == 0));
        due.iter().sum::<i64>() / 400
    };
    assert!(mean(Deadlines::Falling) < 84_000 && mean(Deadlines::Rising) > 96_000);
    assert!((84_000..96_000).contains(&mean(Deadlines::Uniform)));
}

#[test]
fn tightness_scales_the_deadlines_and_nothing_else() {
    let loose = batching(generated!(VanGils));
    let tight = batching(generated!(VanGils, tightness = "0.25".parse().unwrap()));
    assert_eq!(loose.orders(), tight.orders());
    assert_eq!(Vec::from_iter(due(&loose).iter().map(|due| due / 4)), due(&tight));
}

#[test]
fn the_recipes_of_one_block_have_their_geometry_and_order_sizes() {
    for (file, extent, counts, sizes) in [
        (generated!(HennWaescher, orders = 500, capacity = 75), (450, 470), (500, 75), 5..=25),
        (generated!(MuterOencan, orders = 200, capacity = 36), (216, 110), (200, 36), 2..=10),
    ] {
        let instance = batching(file);
        let (warehouse, orders) = (instance.warehouse(), instance.orders());
        assert_eq!(warehouse.aisles().len(), 10);
        assert_eq!((warehouse.width(), warehouse.depth()), extent);
        assert_eq!((orders.len(), instance.capacity()), counts);
        assert_eq!(BTreeSet::from_iter(orders.iter().map(|order| order.weight)), sizes.collect());
    }
}

#[test]
fn each_aisle_draws_its_share_of_the_demand() {
    let class_based = [52.0, 12.0, 12.0, 12.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0];
    for (storage, percents) in [(Storage::Uniform, [10.0; 10]), (Storage::ClassBased, class_based)]
    {
        let text = generate!(HennWaescher, orders = 2000, storage = storage);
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
fn impossible_parameters_name_their_cause() {
    assert_impossible([
        (generate!(HennWaescher, orders = 0), "0 orders"),
        (generate!(HennWaescher, capacity = 0), "capacity"),
        (generate!(MuterOencan, orders = MAX_ORDERS + 1), "60001 orders"),
        (generate!(VanGils, orders = 0), "0 orders"),
        (generate!(VanGils, orders = 3000), "items in all orders"),
        (generate!(VanGils, aisles = usize::MAX), "aisles"),
        (generate!(VanGils, capacity = 0), "0 items"),
        (generate!(VanGils, pickers = 0), "0 pickers"),
        (generate!(VanGils, tightness = 0.into()), "tightness"),
    ]);
}
