//! The model and its pricing against brute force.

mod plain;

use std::collections::BTreeMap;

use pickproof_instances::StorageAssignment;
use pickproof_proof::product;
use plain::{Column, Mode, Plain};
use rand::seq::IndexedRandom;

use super::*;
use crate::problems::storage::Merge;
use crate::problems::storage::tests::brute_force::{solutions, total};
use crate::problems::storage::tests::random::{POLICIES, assemble, uneven_layout};
use crate::testing::*;

/// An instance with a merge that the model accepts. The fixed articles are the last `fixed`.
fn sample(
    rng: &mut ChaCha8Rng,
    case: usize,
    free: usize,
    fixed: usize,
) -> (StorageAssignment, Merge) {
    let locations = free + rng.random_range(0..=1);
    let layout = uneven_layout(rng, POLICIES[case % POLICIES.len()], 1, 5, locations);
    let mut capacities: Vec<_> =
        (0..locations).map(|_| 1 + usize::from(rng.random_bool(0.2))).collect();
    let mut fixed_at = vec![None; free];
    for _ in 0..fixed {
        let location = rng.random_range(0..locations);
        capacities[location] += 1;
        fixed_at.push(Some(location));
    }
    let mut orders: Vec<Vec<_>> = Vec::new();
    for _ in 0..rng.random_range(1..=3) {
        let share = rng.random_range(1..=5);
        orders.push((0..free + fixed).filter(|_| rng.random_ratio(share, 5)).collect());
    }
    orders.push(orders[0].clone());

    let (mut classes, mut groups) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for article in 0..free {
        let key: Vec<_> = orders.iter().map(|order| order.contains(&article)).collect();
        if key.contains(&true) || rng.random() {
            classes.entry((key, rng.random_bool(0.1))).or_default().push(article);
        }
    }
    for (position, order) in orders.iter().enumerate() {
        if order.iter().any(|&article| article < free) {
            groups.entry((order, rng.random_bool(0.2))).or_default().push(position);
        }
    }
    let merge =
        Merge { classes: classes.into_values().collect(), groups: groups.into_values().collect() };
    (assemble(layout, &capacities, &fixed_at, &orders), merge)
}

/// The pairs `(group, class)` that have cuts.
fn needs(plain: &Plain) -> Vec<(usize, usize)> {
    let Merge { classes, groups } = plain.merge;
    let pairs = (0..groups.len()).flat_map(|g| (0..classes.len()).map(move |c| (g, c)));
    pairs.filter(|&(group, class)| plain.needs(group, class)).collect()
}

/// The fillings and then the outlines of a solution. Each group takes, of the outlines that enter
/// exactly its aisles, the best together with its true returns.
fn point<'a>(
    plain: &Plain,
    outlines: &'a [Vec<Column>],
    aisles: usize,
    location_of: &[usize],
) -> (Vec<Column>, Vec<&'a Column>) {
    let deepest = |group: usize, aisle| {
        plain.deepest(aisle, plain.articles(group).iter().map(|&a| location_of[a]))
    };
    let outline = |group: usize| {
        let depths: Vec<_> = (0..aisles).map(|aisle| deepest(group, aisle)).collect();
        let length = |column: &Column| {
            let Column::Outline { modes, length, .. } = column else { panic!() };
            let returns = modes.iter().zip(&depths).map(|pair| match pair {
                (Mode::Skips, None) | (Mode::Crosses, Some(_)) => Some(0),
                (Mode::Returns, Some(depth)) => Some(2 * depth),
                _ => None,
            });
            Some(length + returns.sum::<Option<Length>>()?)
        };
        outlines[group].iter().min_by_key(|column| length(column).unwrap_or(Length::MAX)).unwrap()
    };
    let outlines: Vec<_> = (0..outlines.len()).map(outline).collect();
    let filling = |aisle: usize| {
        let here = |article: &&usize| plain.points[location_of[**article]].aisle == aisle;
        let counts: Vec<_> =
            plain.merge.classes.iter().map(|c| c.iter().filter(here).count()).collect();
        let stays = |&group: &usize| outlines[group].mode(group, aisle) != Some(Mode::Crosses);
        let mut sequence: Vec<_> = (0..outlines.len()).filter(stays).collect();
        sequence.sort_by_key(|&group| deepest(group, aisle));
        plain.filling(aisle, &counts, &sequence).unwrap()
    };
    ((0..aisles).map(filling).collect(), outlines)
}

#[test]
fn each_solution_has_a_point_that_costs_no_more_and_obeys_all_cuts() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut points, mut tight, mut crossing) = (0, 0, 0);
    for case in 0..1800 {
        let (instance, merge) = sample(&mut rng, case, 2 + case / 6 % 3, case / 18 % 5);
        let (model, plain) =
            (AislesModel::new(&instance, &merge).unwrap(), Plain::new(&instance, &merge));
        let (aisles, groups) = (model.aisles(), merge.groups.len());
        let outlines: Vec<_> = (0..groups).map(|group| plain.columns(aisles + group)).collect();
        // The cuts of single bits imply all others: whichever article counts, its own cut gives the
        // outline its coefficient. A few random cuts confirm that.
        let mut sets: Vec<_> = (0..aisles).flat_map(|a| [(1 << a, 0), (0, 1 << a)]).collect();
        let mut set = || rng.random_range(0..1 << aisles);
        sets.extend((0..4).map(|_| (set(), set())));
        let mut rows = model.rows();
        for (group, class) in needs(&plain) {
            let cut = |&(front, crossed): &_| model.cut(AisleCut { group, class, front, crossed });
            rows.extend(sets.iter().map(cut).map(Result::unwrap));
        }

        for location_of in solutions(&instance) {
            let (fillings, outlines) = point(&plain, &outlines, aisles, &location_of);
            for (group, outline) in outlines.iter().enumerate() {
                for (aisle, filling) in fillings.iter().enumerate() {
                    assert_eq!(
                        outline.mode(group, aisle),
                        filling.mode(group, aisle),
                        "case {case}"
                    );
                    crossing += usize::from(outline.mode(group, aisle) == Some(Mode::Crosses));
                }
            }
            let columns = || fillings.iter().chain(outlines.iter().copied());
            for row in &rows {
                let sum: i64 = columns().map(|k| plain.coefficient(row.terms.columns, k)).sum();
                assert!(sum >= row.lower.unwrap() && row.upper.is_none(), "case {case}");
            }
            let cost = model.variables()[0].cost + columns().map(|k| plain.cost(k)).sum::<i64>();
            let total = total(&instance, &location_of);
            assert!(cost <= total && total % model.grid() == 0, "case {case}: {cost} {total}");
            (points, tight) = (points + 1, tight + usize::from(cost == total));
        }
    }
    assert!(tight > 20_000 && points > tight && crossing > 20_000, "{points} {tight} {crossing}");
}

#[test]
fn pricing_finds_the_least_reduced_cost_of_the_listed_columns() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (mut compared, mut empty) = (0, 0);
    for case in 0..900 {
        let (instance, merge) = sample(&mut rng, case, 6, case / 6 % 3);
        let (model, plain) =
            (AislesModel::new(&instance, &merge).unwrap(), Plain::new(&instance, &merge));
        let (aisles, needs) = (model.aisles(), needs(&plain));
        if needs.is_empty() {
            continue;
        }
        let blocks: Vec<_> = (0..model.blocks().len()).map(|block| plain.columns(block)).collect();
        // The greatest factor brings the multipliers near to the end of 64 bits.
        for factor in [1, 1, 1, 1 << 57] {
            let mut rows: Vec<_> = model.rows().into_iter().map(|row| row.terms.columns).collect();
            let mut rules = Vec::new();
            for _ in 0..rng.random_range(0..6) {
                let &(group, class) = needs.choose(&mut rng).unwrap();
                let [front, crossed, entered] = [(); 3].map(|()| rng.random_range(0..1 << aisles));
                let (aisle, depth) = (rng.random_range(0..aisles), rng.random_range(-1..12));
                rows.push(Coefficients::Cut(AisleCut { group, class, front, crossed }));
                rows.push(Coefficients::Expression(AisleExpression::Visitors { entered, crossed }));
                rows.push(Coefficients::Expression(AisleExpression::Reaching { aisle, depth }));
                let count = rng.random_range(1..=merge.classes[class].len());
                let choices = [
                    AisleRule::Enters { group, aisle },
                    AisleRule::Crosses { group, aisle },
                    AisleRule::Circles { group },
                    AisleRule::Holds { class, aisle, count },
                ];
                rules.push((*choices.choose(&mut rng).unwrap(), rng.random()));
            }
            let mut multiplier = |row: &Coefficients| match row {
                Coefficients::Class(_) => rng.random_range(0..60),
                Coefficients::Expression(_) => rng.random_range(-20..20),
                _ => rng.random_range(0..15),
            };
            let rows: Vec<_> = rows.iter().map(|row| (row, factor * multiplier(row))).collect();
            let rules: Vec<_> = rules.iter().map(|(rule, value)| (rule, *value)).collect();
            let scale = factor * rng.random_range(0..3);

            let reduced_cost = |column: &Column| {
                let gains =
                    rows.iter().map(|&(row, y)| product(y, plain.coefficient(*row, column)));
                product(scale, plain.cost(column)) - gains.sum::<i128>()
            };
            let obeys =
                |column: &&Column| rules.iter().all(|&(rule, value)| column.obeys(*rule, value));
            for (block, columns) in blocks.iter().enumerate() {
                let pricing = Pricing { block, scale, rows: &rows, rules: &rules };
                let found = least_reduced_cost(&model, &pricing, i128::MAX);
                let due = columns.iter().filter(obeys).map(reduced_cost).min();
                assert_eq!(found, due, "case {case}, block {block}");
                (compared, empty) = (compared + 1, empty + usize::from(due.is_none()));
            }
        }
    }
    assert!(compared > 15_000 && empty > 500, "{compared} {empty}");
}
