//! The generators for bin packing follow their recipes.

use std::collections::BTreeSet;

use crate::*;

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn extremes(values: impl IntoIterator<Item = i64>) -> [i64; 2] {
    let values = BTreeSet::from_iter(values);
    [*values.first().unwrap(), *values.last().unwrap()]
}

fn weights(instance: &BinPacking) -> impl Iterator<Item = i64> {
    instance.items().iter().map(|item| item.weight)
}

fn defaults(seed: u64) -> [String; 7] {
    [
        generate!(ClassicPacking, seed = seed),
        generate!(Triplets, seed = seed),
        generate!(ConflictGraph, seed = seed),
        generate!(ConflictGroups, seed = seed),
        generate!(ConcaveCosts, seed = seed),
        generate!(Setups, seed = seed),
        generate!(DueDates, seed = seed, latest = 9; &packing(generated!(Triplets))),
    ]
    .map(Result::unwrap)
}

#[test]
fn the_seed_decides_the_text_on_every_platform() {
    let digest = sha256(&defaults(0).concat());
    assert_eq!(&digest[..16], "5fdad1473b7ae1fd");
    assert!(defaults(0).into_iter().zip(defaults(1)).all(|(first, second)| first != second));
}

#[test]
fn the_smallest_instances_are_detected() {
    for count in 1..=5 {
        for text in [
            generate!(ClassicPacking, items.count = count),
            generate!(ClassicPacking, items.count = count, max_demand = Some(2)),
            generate!(ConflictGraph, items.count = count, density = 0.into()),
            generate!(ConflictGraph, items.count = count, density = 1.into()),
            generate!(ConflictGroups, items.count = count),
            generate!(ConcaveCosts, items.count = count),
            generate!(Setups, items = count, classes = count),
        ] {
            assert_eq!(packing(read(text.unwrap())).items().len(), count);
        }
    }
}

#[test]
fn weights_and_demands_fill_their_ranges() {
    let instance = packing(generated!(ClassicPacking, items.count = 2000, max_demand = Some(7)));
    assert_eq!((instance.capacity(), extremes(weights(&instance))), (150, [20, 100]));
    assert_eq!(extremes(instance.items().iter().map(|item| item.count)), [1, 7]);
}

#[test]
fn triplets_fill_their_bins_exactly() {
    let instance = packing(generated!(Triplets, bins = 1000));
    assert_eq!(instance.items().len(), 3000);
    assert_eq!(weights(&instance).sum::<i64>(), 1000 * instance.capacity());
    assert_eq!(extremes(weights(&instance)), [250, 490]);
}

#[test]
fn conflict_graphs_have_the_share_of_their_rule() {
    for (rule, density, share) in [
        (EdgeRule::Random, "0", 0.0),
        (EdgeRule::Random, "0.3", 0.3),
        (EdgeRule::Threshold, "0.3", 0.18),
        (EdgeRule::Threshold, "0.8", 0.92),
        (EdgeRule::Threshold, "1", 1.0),
    ] {
        let density = number(density);
        let file = generated!(ConflictGraph, items.count = 1000, rule = rule, density = density);
        let Variant::Conflicts { pairs, .. } = packing(file).variant().clone() else { panic!() };
        assert!((pairs.len() as f64 / 499_500.0 - share).abs() < 0.03, "{rule} {density}");
    }
}

#[test]
fn every_item_is_in_a_group() {
    let instance = packing(generated!(ConflictGroups, groups = 6));
    let Variant::Conflicts { groups, pairs } = instance.variant() else { panic!() };
    assert_eq!((groups.len(), groups.concat().len(), pairs.len()), (6, 120, 0));
}

#[test]
fn cost_tables_follow_their_curve_as_far_as_a_bin_can_hold() {
    let root = CostCurve::SquareRoot;
    for (text, costs) in [
        (generate!(ConcaveCosts), vec![1, 2, 3]),
        (generate!(ConcaveCosts, flat_from = Some(99)), vec![1, 2, 3, 4, 5, 6, 7]),
        (generate!(ConcaveCosts, curve = root, flat_from = Some(2)), vec![100, 141]),
        (generate!(ConcaveCosts, curve = root), vec![100, 141, 173, 200, 224, 245, 265]),
    ] {
        assert_eq!(*packing(read(text.unwrap())).variant(), Variant::Concave { costs });
    }
    packing(generated!(ConcaveCosts, curve = root, items.count = 20_000, items.capacity = 1 << 20));
}

#[test]
fn setups_have_the_levels_of_the_design() {
    for (level, priced, item_range, setup_range, cost_range, price) in [
        (WeightLevel::Light, false, [10, 30], [2, 20], [0, 0], 1),
        (WeightLevel::Heavy, true, [30, 60], [20, 40], [1, 5], 10),
    ] {
        let levels = Setups { item_weights: level, setup_weights: level, ..Setups::default() };
        let text = Setups { items: 600, classes: 500, setup_costs: priced, ..levels }.generate(0);
        let instance = packing(read(text.unwrap()));
        let Variant::Setups { bin_cost, classes, class_of } = instance.variant() else { panic!() };
        assert_eq!(extremes(weights(&instance)), item_range);
        assert_eq!(extremes(classes.iter().map(|class| class.weight)), setup_range);
        assert_eq!(extremes(classes.iter().map(|class| class.cost)), cost_range);
        assert_eq!((*bin_cost, BTreeSet::from_iter(class_of).len()), (price, 500));
    }
}

#[test]
fn each_copy_draws_its_own_due_date() {
    let classic = packing(read("2\n10\n2.5 200\n4 1\n"));
    let instance =
        packing(generated!(DueDates, latest = 5, lateness_weight = number("0.2"); &classic));
    let Variant::DueDates { bin_cost: 8, lateness_cost: 2, due } = instance.variant() else {
        panic!("other costs")
    };
    assert_eq!((due.len(), extremes(due.iter().copied())), (201, [0, 5]));
    assert_eq!((instance.capacity(), weights(&instance).sum()), (100, 5040));
    assert_eq!([199, 200].map(|at| instance.items()[at].id.clone()), ["0/199".into(), 1.into()]);
}

#[test]
fn due_dates_do_not_follow_the_weights_of_the_same_seed() {
    let classic = packing(generated!(ClassicPacking, items.count = 1000));
    let instance = packing(generated!(DueDates, latest = 1; &classic));
    let Variant::DueDates { due, .. } = instance.variant() else { panic!() };
    let alike = weights(&instance).zip(due).filter(|&(weight, &due)| (weight > 60) == (due == 1));
    assert!((400..600).contains(&alike.count()));
}

#[test]
fn bad_parameters_are_refused() {
    let classic = packing(generated!(Triplets));
    let setups = packing(generated!(Setups));
    let many = packing(read("1\n10\n2 1e9\n"));
    assert_impossible([
        (generate!(ClassicPacking, items.count = 0), "0 items: 1 to 1000000"),
        (generate!(ClassicPacking, items.capacity = usize::MAX), "the capacity is"),
        (generate!(ClassicPacking, items.min_weight = 0), "the weights are 0 to 100"),
        (generate!(ClassicPacking, items.min_weight = 101), "the weights are 101 to 100"),
        (generate!(ClassicPacking, items.max_weight = 151), "the capacity, 150"),
        (generate!(ClassicPacking, max_demand = Some(0)), "0 copies of an item"),
        (generate!(ClassicPacking, max_demand = Some(1 << 30)), "1 to 8333333"),
        (generate!(Triplets, bins = 0), "0 bins"),
        (generate!(ConflictGraph, items.count = 4001), "1 to 4000"),
        (generate!(ConflictGraph, density = 30.into()), "the density is 30"),
        (generate!(ConflictGraph, density = number("-0.1")), "from 0 to 1"),
        (generate!(ConflictGroups, groups = 0), "0 groups"),
        (generate!(ConcaveCosts, flat_from = Some(0)), "0 items before the cost is flat"),
        (generate!(Setups, classes = 26), "26 classes: 1 to 25"),
        (generate!(Setups, capacity = 99), "from 100"),
        (generate!(DueDates, latest = -1; &classic), "the latest due date is -1"),
        (generate!(DueDates, lateness_weight = 2.into(); &classic), "from 0 to 1"),
        (generate!(DueDates; &setups), "not to setup-packing"),
        (generate!(DueDates; &many), "1000000000 copies"),
    ]);
}
