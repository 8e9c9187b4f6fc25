//! The generator of pick lists.

use std::collections::BTreeSet;

use crate::*;

#[test]
fn the_seed_decides_the_instance_and_one_is_the_example() {
    assert!(example("routing-3-blocks.txt") == generate!(PickList, blocks = 3).unwrap());
    assert_ne!(generated!(PickList).unwrap(), generated!(PickList, seed = 1).unwrap());
}

#[test]
fn a_pick_list_can_fill_the_warehouse_and_its_depot_takes_every_place() {
    let mut depots = BTreeSet::new();
    for seed in 0..60 {
        let text = PickList { aisles: 3, cells: 4, blocks: 2, picks: 12 }.generate(seed);
        let routing = data!(PickerRouting, read(text.unwrap()));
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
    assert_impossible([
        (generate!(PickList, aisles = 0), "0 aisles"),
        (generate!(PickList, cells = 0), "0 cells"),
        (generate!(PickList, cells = usize::MAX), "cells per aisle"),
        (generate!(PickList, blocks = 7), "7 blocks"),
        (generate!(PickList, picks = 0), "0 picks"),
        (generate!(PickList, picks = 601), "1 to 600"),
    ]);
}
