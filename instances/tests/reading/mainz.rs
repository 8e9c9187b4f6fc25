//! What a Mainz file and the reading options mean.

use crate::*;

fn batching(text: &str, options: &str) -> OrderBatching {
    data!(OrderBatching, read_with(text, options))
}

fn pick(article: u64, aisle: usize, y: i64) -> Pick {
    Pick { article: article.into(), point: Point { aisle, y } }
}

fn order(id: u64, weight: i64, picks: &[Pick]) -> Order {
    Order { id: id.into(), weight, picks: picks.to_vec() }
}

#[test]
fn a_batching_file_gives_geometry_weights_and_picks_in_file_order() {
    let batching = batching(BATCHING, "{}");
    let warehouse = batching.warehouse();
    assert_eq!(warehouse.aisles(), [0, 3, 6, 9]);
    assert_eq!(warehouse.cross_aisles(), [0, 11]);
    assert_eq!(warehouse.depot(), Depot { x: 3, cross_aisle: 0, spur: 5 });
    assert_eq!((batching.policy(), batching.capacity()), (Policy::Optimal, 100));
    assert_eq!(batching.weight_scale().to_decimal(1).to_string(), "0.1");
    let first = order(0, 65, &[pick(7, 3, 7), pick(3, 0, 2)]);
    assert_eq!(batching.orders(), [first, order(1, 40, &[pick(1000, 2, 4)])]);
}

#[test]
fn a_routing_file_adds_up_the_stock_on_both_sides_of_a_point() {
    let Instance::PickerRouting(routing) = read(ROUTING).unwrap() else { panic!("not routing") };
    assert_eq!(routing.picks(), [pick(1, 1, 4), pick(0, 0, 1)]);
    assert_eq!(routing.warehouse().depot().cross_aisle, 1);
    let relabelled = edited(ROUTING, "routing", "routing_with_scattered_storage");
    assert_eq!(read(relabelled).unwrap(), Instance::PickerRouting(routing));
}

#[test]
fn each_option_equals_an_edit_of_the_file() {
    for (options, old, new) in [
        (r#"{"problem": "order-batching", "format": "mainz"}"#, "sample", "renamed"),
        (r#"{"capacity": 7.125}"#, "CAPACITY : 10", "CAPACITY : 7.125"),
        (r#"{"blocks": 2}"#, "single-block", "two-block"),
        (r#"{"blocks": 3}"#, "single-block", "3-block"),
        (r#"{"depot_distance": 0.5}"#, "DEPOT : 5", "DEPOT : 0.5"),
        (
            r#"{"end_distance": 1.5}"#,
            "4\nDISTANCE_BOTTOM_TO_CELL : 2",
            "1.5\nDISTANCE_BOTTOM_TO_CELL : 1.5",
        ),
    ] {
        assert_eq!(batching(BATCHING, options), batching(&edited(BATCHING, old, new), "{}"));
    }
    assert_eq!(batching(BATCHING, r#"{"policy": "s-shape"}"#).policy(), Policy::SShape);
    let without_capacity = edited(BATCHING, "PICKER_CAPACITY : 10", "");
    assert_eq!(batching(&without_capacity, r#"{"capacity": 10}"#), batching(BATCHING, "{}"));
}

#[test]
fn a_top_depot_stays_on_the_last_cross_aisle() {
    let instance = read_with(ROUTING, r#"{"blocks": 2}"#).unwrap();
    assert_eq!(instance.warehouse().unwrap().cross_aisles(), [0, 3, 6]);
    assert_eq!(instance.warehouse().unwrap().depot().cross_aisle, 2);
}

#[test]
fn the_depot_may_lie_between_aisles_on_an_inner_cross_aisle() {
    let text = edited(BATCHING, "1\nDEPOT_LOCATION : bottom", "2.5\nDEPOT_LOCATION : 1");
    let depot = batching(&text, r#"{"blocks": 3}"#).warehouse().depot();
    assert_eq!(depot, Depot { x: 75, cross_aisle: 1, spur: 50 });
}

#[test]
fn an_order_above_the_capacity_is_read() {
    let batching = batching(BATCHING, r#"{"capacity": 5}"#);
    assert!(batching.orders()[0].weight > batching.capacity());
}

#[test]
fn repeated_and_empty_order_lines_are_kept_as_they_are() {
    let text = edited(BATCHING, "ID 3 QUANTITY 3", "ID 7 QUANTITY 2");
    let batching = batching(&edited(&text, "1\nID 1000 QUANTITY 4", "0"), "{}");
    assert_eq!(batching.orders(), [order(0, 1, &[pick(7, 3, 7), pick(7, 3, 7)]), order(1, 0, &[])]);
}

#[test]
fn an_article_that_nobody_orders_may_be_scattered_or_absent() {
    let text = edited(BATCHING, "ARTICLES : 3", "ARTICLES : 5\nID 8 WEIGHT 1\nID 9 WEIGHT 1");
    let stock = "SKUS : 5\nID 8 AISLE 0 CELL 0 QUANTITY 1\nID 8 AISLE 1 CELL 0 QUANTITY 1";
    assert_eq!(batching(&edited(&text, "SKUS : 3", stock), "{}"), batching(BATCHING, "{}"));
}

#[test]
fn the_example_in_the_manual_is_read() {
    let manual = fs::read_to_string("../docs/formats.md").unwrap();
    let example = manual.split("```").find_map(|part| part.strip_prefix("text")).unwrap();
    let weights = Vec::from_iter(batching(example, "{}").orders().iter().map(|order| order.weight));
    assert_eq!(weights, [3, 6]);
}
