//! Instances of every variant from the library's builder.

use pickproof_instances::Variant;

use super::{Items, complete_trade_off};
use crate::soundness::built::{assert_bounds, assert_optimum, solve_checked};
use crate::soundness::{Dice, checked};
use crate::{
    CutFamily, Decimal, Id, Instance, InvalidInstance, PackingBuilder, Settings, SetupClass,
    Solver, Status,
};

impl Items {
    fn random(dice: &mut Dice, most_copies: i64) -> Self {
        let capacity = dice.one_of(&[12, 30, 1000, 3_000_000_000]);
        let (least, most) = dice.one_of(&[(0, 50), (20, 45), (22, 70), (5, 20)]);
        let mut left = dice.within(1..=most_copies).max(dice.within(1..=most_copies));
        let mut list = Vec::new();
        while left > 0 {
            let copies = if dice.chance(0.6) { 1 } else { dice.within(1..=left.min(4)) };
            list.push((dice.within(capacity * least / 100..=capacity * most / 100), copies));
            left -= copies;
        }
        Self { capacity, list }
    }

    fn build(&self, variant: &Variant) -> Result<Instance, InvalidInstance> {
        let mut all = PackingBuilder::new(self.capacity.into());
        for (&(weight, copies), id) in self.list.iter().zip(0u64..) {
            all = all.item(id, weight.into(), copies);
        }
        let ids = |positions: &Vec<usize>| Vec::from_iter(positions.iter().copied().map(id));
        match variant.clone() {
            Variant::Classic => all.classic(),
            Variant::Conflicts { groups, pairs } => {
                let pairs = Vec::from_iter(pairs.iter().map(|pair| pair.map(id)));
                all.with_conflicts(&Vec::from_iter(groups.iter().map(ids)), &pairs)
            }
            Variant::Concave { costs } => {
                all.with_concave_costs(&Vec::from_iter(costs.into_iter().map(Decimal::from)))
            }
            Variant::Setups { bin_cost, classes, class_of } => {
                let class = |SetupClass::<i64> { id, weight, cost }| SetupClass {
                    id,
                    weight: weight.into(),
                    cost: cost.into(),
                };
                let classes = Vec::from_iter(classes.into_iter().map(class));
                all.with_setups(bin_cost.into(), &classes, &ids(&class_of))
            }
            Variant::DueDates { bin_cost, lateness_cost, due } => {
                all.with_due_dates(bin_cost.into(), lateness_cost.into(), &due)
            }
        }
    }

    /// Solves with and without cuts and under a limit. Returns whether any of that branched.
    fn assert_optimum(&self, variant: &Variant, optimum: Option<i64>) -> bool {
        let (instance, optimum) = (self.build(variant).unwrap(), optimum.map(Decimal::from));
        let limited = assert_bounds(&instance, Settings::default().node_limit(2), optimum);
        assert_eq!(limited.solution.is_some(), optimum.is_some());
        let nodes = [CutFamily::ALL, &[]].map(|cuts| {
            let settings = Settings::default().cuts(cuts.iter().copied());
            assert_optimum(&instance, settings, optimum).statistics.nodes
        });
        nodes != [1, 1]
    }

    fn assert_trade_off(&self, variant: &Variant, expected: &[(i64, i64)]) {
        let report =
            solve_checked(&self.build(variant).unwrap(), Settings::default().trade_off(true));
        assert_eq!(report.status, Status::Optimal);
        assert_eq!(complete_trade_off(&report.solution.unwrap()).unwrap(), expected);
    }
}

fn id(position: usize) -> Id {
    Id::Number(position as u64)
}

/// Takes each class's weight and cost.
fn setups(bin_cost: i64, classes: &[(i64, i64)], class_of: &[usize]) -> Variant {
    let setup = |(class, &(weight, cost))| SetupClass { id: id(class), weight, cost };
    let classes = classes.iter().enumerate().map(setup).collect();
    Variant::Setups { bin_cost, classes, class_of: class_of.to_vec() }
}

#[test]
fn classic_and_concave_costs() {
    let (mut dice, mut branched) = (Dice::seeded(1), 0);
    for _ in 0..200 {
        let items = Items::random(&mut dice, 11);
        items.assert_optimum(&Variant::Classic, items.optimum(&Variant::Classic));
        let (mut costs, mut step) = (vec![], dice.within(1..20));
        for _ in 0..dice.within(1..7) {
            costs.push(costs.last().unwrap_or(&0) + step);
            step = dice.within(step / 2..=step);
        }
        let variant = Variant::Concave { costs };
        branched += usize::from(items.assert_optimum(&variant, items.optimum(&variant)));
    }
    assert!(branched > 5, "{branched}");
}

#[test]
fn conflicts_and_groups() {
    let mut dice = Dice::seeded(2);
    for _ in 0..300 {
        let items = Items::random(&mut dice, 11);
        let (count, density) = (items.list.len(), dice.within(0.0..0.7));
        let group_of: Vec<usize> = (0..count).map(|_| dice.within(0..6)).collect();
        let all = (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));
        let pairs: Vec<[usize; 2]> = all.filter(|_| dice.chance(density)).collect();
        let group = |group| (0..count).filter(|&item| group_of[item] == group).collect();
        let variant = Variant::Conflicts { groups: (0..2).map(group).collect(), pairs };
        items.assert_optimum(&variant, items.optimum(&variant));
    }
}

/// Its fractional chromatic number is 2.9, and it needs 4 colours, however many copies it has.
#[test]
fn the_groetzsch_graph_needs_branching_on_items_and_on_copies() {
    let pairs = (0..5)
        .flat_map(|v| [[v, (v + 1) % 5], [v + 5, (v + 1) % 5], [v + 5, (v + 4) % 5], [v + 5, 10]]);
    let variant = Variant::Conflicts { groups: Vec::new(), pairs: pairs.collect() };
    for copies in [1, 2] {
        let items = Items { capacity: 100, list: vec![(1, copies); 11] };
        assert!(items.assert_optimum(&variant, Some(4)));
    }
}

#[test]
fn classes_with_setups() {
    let mut dice = Dice::seeded(3);
    let (mut branched, mut infeasible) = (0, 0);
    for _ in 0..300 {
        let items = Items::random(&mut dice, 11);
        let (bin_cost, costliest) = (dice.within(1..12), dice.within(0..6));
        let setup = |_| (dice.within(0..=items.capacity * 2 / 5), dice.within(0..=costliest));
        let classes: Vec<(i64, i64)> = (0..4).map(setup).collect();
        let class_of: Vec<usize> = items.list.iter().map(|_| dice.within(0..4)).collect();
        let variant = setups(bin_cost, &classes, &class_of);
        let optimum = items.optimum(&variant);
        branched += usize::from(items.assert_optimum(&variant, optimum));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 10 && infeasible > 0, "{branched} {infeasible}");
}

/// The checker derives the cut's side by itself, so a solver that claims more is rejected.
#[test]
fn many_classes_are_bounded_by_their_components() {
    let (mut dice, mut used) = (Dice::seeded(4), 0);
    for _ in 0..60 {
        let unit = dice.one_of(&[1i64, 1 << 32]);
        let list = (0..24).map(|_| (unit * dice.within(0..16), dice.within(1..3)));
        let items = Items { capacity: 100 * unit, list: list.collect() };
        let classes =
            Vec::from_iter((0..7).map(|_| (unit * dice.within(5..25), dice.within(0..6))));
        let class_of = Vec::from_iter((0..24).map(|_| dice.within(0..7)));
        let instance = items.build(&setups(10, &classes, &class_of)).unwrap();
        let solver = Solver::new(&instance).settings(Settings::default().root_only(true));
        used += usize::from(checked(&instance, solver).1.contains("components"));
    }
    assert!(used > 10, "{used}");
}

#[test]
fn due_dates_and_their_trade_off() {
    let mut dice = Dice::seeded(4);
    let (mut negative, mut conflicting) = (0, 0);
    for _ in 0..300 {
        let items = Items::random(&mut dice, 9);
        let (first, span) = (dice.within(0..4), dice.within(0..9));
        // Light items that are due first make the two goals conflict.
        let date = |&(weight, _): &(i64, i64)| {
            first + if 5 * weight < 2 * items.capacity { dice.within(0..2) } else { span }
        };
        let due: Vec<i64> = items.list.iter().map(date).collect();
        let [bin_cost, lateness_cost] = dice.one_of(&[[1, 1], [1, 0], [0, 1], [2, 7], [9, 2]]);
        let points = items.trade_off(&due);
        let variant = Variant::DueDates { bin_cost, lateness_cost, due };
        items.assert_optimum(&variant, items.optimum(&variant));
        items.assert_trade_off(&variant, &points);
        negative += usize::from(points[0].0 < 0);
        conflicting += usize::from(points.len() > 1);
    }
    assert!(negative > 10 && conflicting > 5, "{negative} {conflicting}");
}

#[test]
fn the_families_of_the_papers() {
    // Doron-Arad, Kulik and Shachnai: one group of N light items among lone ones.
    for (q, n) in [(3, 4), (10, 50)] {
        let items = Items { capacity: 5 * q, list: vec![(q, 4 * n), (1, n * (q - 1)), (1, n)] };
        items.assert_optimum(&Variant::Conflicts { groups: vec![vec![2]], pairs: vec![] }, Some(n));
    }
    // Epstein and Levin: the fewest bins cost K^2.
    for k in [3, 12] {
        let items = Items { capacity: k * k, list: vec![(k * k - k, k), (1, k * k)] };
        items.assert_optimum(&Variant::Concave { costs: (1..=k).collect() }, Some(2 * k));
    }
    // Baldacci and others.
    let items = Items { capacity: 6, list: vec![(3, 4), (1, 4)] };
    for (bin_cost, optimum) in [(10, 60), (1, 16)] {
        items.assert_optimum(&setups(bin_cost, &[(1, 2), (1, 3)], &[0, 1]), Some(optimum));
    }
    let items = Items { capacity: 40, list: vec![(1, 40)] };
    items.assert_optimum(&setups(3, &[(39, 2)], &[0]), Some(200));
    // Arbib and Marinelli: one more bin removes all lateness.
    for h in [4, 9] {
        let (capacity, due) = (h * (h + 1) / 2, [1, h + 1].repeat(h as usize));
        let list = (1..=h).flat_map(|weight| [(weight, 1), (capacity - weight, 1)]).collect();
        let items = Items { capacity, list };
        let variant = Variant::DueDates { bin_cost: 1, lateness_cost: 1, due };
        items.assert_optimum(&variant, Some(h + 1));
        items.assert_trade_off(&variant, &[(0, h + 1), (h - 1, h)]);
    }
}

#[test]
fn an_item_that_fits_no_bin_is_named() {
    let items = Items { capacity: 10, list: vec![(4, 2), (11, 1)] };
    let dated = Variant::DueDates { bin_cost: 1, lateness_cost: 1, due: vec![1, 2] };
    for variant in [Variant::Classic, dated, setups(1, &[(0, 0)], &[0, 0])] {
        let report = assert_optimum(&items.build(&variant).unwrap(), Settings::default(), None);
        let reason = report.reason.unwrap();
        assert_eq!(reason, "item 1 fits no bin: it weighs 11, and the capacity is 10");
    }
}

#[test]
fn nothing_and_a_billion_copies_are_packed() {
    Items { capacity: 5, list: Vec::new() }.assert_optimum(&Variant::Classic, Some(0));
    // Each bin takes 5 + 3 + 2, or 5 + 5, or 3 + 3 + 2 + 2: none need have waste.
    let list = vec![(5, 300_000_000), (3, 350_000_000), (2, 350_000_000)];
    Items { capacity: 10, list }.assert_optimum(&Variant::Classic, Some(325_000_000));
}

#[test]
fn a_total_cost_that_no_result_could_state_is_refused() {
    let items = Items { capacity: 1, list: vec![(1, 1_000_000_000)] };
    let costing = |cost| Variant::Concave { costs: vec![cost] };
    assert!(items.build(&costing(1_000_000_000)).unwrap_err().to_string().contains("10^18"));
    items.assert_optimum(&costing(999_999_999), Some(999_999_999_000_000_000));
}
