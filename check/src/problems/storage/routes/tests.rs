//! The model and its pricing against brute force.

use std::collections::BTreeSet;

use pickproof_proof::product;

use super::*;
use crate::problems::storage::tests::brute_force::{self, lists};
use crate::problems::storage::tests::random::{self, KINDS, assemble, list};
use crate::testing::*;

fn visits(stops: &[usize], places: &[usize]) -> bool {
    stops.iter().any(|stop| places.contains(stop))
}

fn coefficient(row: &Coefficients, block: usize, stops: &[usize]) -> i64 {
    match row {
        Coefficients::Stops { group, place } if *group == block => {
            stops.iter().filter(|stop| *stop == place).count() as i64
        }
        Coefficients::Visits { weights, places } if visits(stops, places) => {
            weights.iter().filter(|pair| pair.0 == block).map(|pair| pair.1).sum()
        }
        _ => 0,
    }
}

fn describe(column: &Column) -> (Vec<usize>, Length) {
    (column.stops.clone(), column.cost)
}

#[test]
fn the_search_finds_exactly_the_columns_up_to_the_limit() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut compared = 0;
    for case in 0..150 * KINDS {
        let instance = random::instance(&mut rng, case % KINDS, 7);
        let merge = random::merge(&mut rng, &instance);
        let model = RoutesModel::new(&instance, &merge).unwrap();
        let (groups, count) = (model.merged.groups.len(), model.places.len());
        let rooms: Vec<_> = model.places.iter().map(|place| place.room).collect();
        // The greatest factor brings the multipliers near to the end of 64 bits.
        let factor = [1, 1, 1 << 58][rng.random_range(0..3)];
        for block in 0..groups {
            let (mut rows, mut rules) = (Vec::new(), Vec::new());
            for place in 0..count {
                for group in [block, rng.random_range(0..groups)] {
                    rows.push((Coefficients::Stops { group, place }, rng.random_range(0..9)));
                }
            }
            for _ in 0..rng.random_range(0..12) {
                let weights = list(&mut rng, groups).into_iter().zip(1..).collect();
                let places = list(&mut rng, count);
                rows.push((Coefficients::Visits { weights, places }, rng.random_range(-9..15)));
            }
            for _ in 0..rng.random_range(0..6) {
                let (group, places) = (rng.random_range(0..groups), list(&mut rng, count));
                rules.push((StorageRule::Visits { group, places }, rng.random_bool(0.7)));
            }
            let rows: Vec<_> = rows.iter().map(|(row, y)| (row, y * factor)).collect();
            let rules: Vec<_> = rules.iter().map(|(rule, value)| (rule, *value)).collect();
            let scale = rng.random_range(0..3) * factor;
            let pricing = Pricing { block, scale, rows: &rows, rules: &rules };

            let mut all = Vec::new();
            let rising = |list: &[usize], next| list.last().is_none_or(|&last| last <= next);
            for stops in lists(&rooms, model.merged.groups[block].articles.len(), rising) {
                let at: Vec<_> = stops.iter().map(|&stop| model.places[stop].location).collect();
                let cost = brute_force::cost(&instance, &merge.groups[block], &at);
                let term = |&(row, y): &(_, i64)| product(y, coefficient(row, block, &stops));
                let gain: i128 = rows.iter().map(term).sum();
                let obeys = rules.iter().all(|(StorageRule::Visits { group, places }, value)| {
                    *group != block || visits(&stops, places) == *value
                });
                all.push((Column { stops, cost }, obeys.then_some(product(scale, cost) - gain)));
                compared += usize::from(obeys);
            }
            assert_pricing(&model, &pricing, &all, 9 * i128::from(factor), describe);
        }
    }
    assert!(compared > 50_000, "{compared}");
}

#[test]
fn each_solution_is_a_point_of_the_model_at_its_cost_and_obeys_the_cuts() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (mut infeasible, mut positive_sides) = (0, 0);
    for case in 0..60 * KINDS {
        let instance = random::instance(&mut rng, case % KINDS, 4);
        let merge = random::merge(&mut rng, &instance);
        let model = RoutesModel::new(&instance, &merge).unwrap();
        let (groups, count) = (&model.merged.groups, model.places.len());
        let solutions = brute_force::solutions(&instance);
        assert_eq!(model.fits, !solutions.is_empty());
        infeasible += usize::from(!model.fits);

        let (variables, mut rows) = (model.variables(), model.rows());
        for (group, Group { needs, .. }) in groups.iter().enumerate() {
            for &class in needs {
                rows.push(model.linking(group, class, list(&mut rng, count)).unwrap());
            }
            let crowd: Vec<_> = (0..=group).collect();
            let places = list(&mut rng, count);
            let side = crowding_side(&model, &crowd, &places);
            let row = model.crowding(crowd, places).unwrap();
            assert_eq!(row.lower, Some(side));
            positive_sides += usize::from(side > 0);
            rows.push(row);
        }

        for location_of in solutions {
            let places_of = |articles: &[usize]| -> Vec<_> {
                let place =
                    |&a: &usize| model.places.iter().position(|p| p.location == location_of[a]);
                articles.iter().map(|article| place(article).unwrap()).collect()
            };
            let mut values = vec![0; merge.classes.len() * count];
            for (class, members) in merge.classes.iter().enumerate() {
                places_of(members).into_iter().for_each(|place| values[class * count + place] += 1);
            }
            values.push(1);
            let columns: Vec<_> = groups.iter().map(|group| places_of(&group.articles)).collect();
            for Row { terms, lower, upper } in &rows {
                let mut sum: i64 = terms.variables.iter().map(|&(j, a)| a * values[j]).sum();
                for block in model.blocks_in(&terms.columns, 0..groups.len()) {
                    sum += coefficient(&terms.columns, block, &columns[block]);
                }
                assert!(lower.unwrap_or(sum) <= sum && sum <= upper.unwrap_or(sum), "case {case}");
            }
            let mut cost = assert_feasible(&variables, &[], &values);
            for (group, stops) in groups.iter().zip(&columns) {
                cost += model.cost(&group.orders, stops);
            }
            let total = brute_force::total(&instance, &location_of);
            assert_eq!((cost, cost % model.grid()), (total, 0), "case {case}");
        }
    }
    assert!(infeasible > 10 && positive_sides > 100, "{infeasible} {positive_sides}");
}

/// The side of a crowding cut, in the words of the specification.
fn crowding_side(model: &RoutesModel, groups: &[usize], places: &[usize]) -> i64 {
    let outside = (0..model.places.len()).filter(|place| !places.contains(place));
    let room: usize = outside.map(|place| model.places[place].room).sum();
    let fitting = subsets(groups.len()).filter(|members| {
        let articles = members.iter().flat_map(|&at| &model.merged.groups[groups[at]].articles);
        articles.collect::<BTreeSet<_>>().len() <= room
    });
    (groups.len() - fitting.map(|members| members.len()).max().unwrap()) as i64
}

#[test]
fn the_bound_of_the_nearest_places_is_confirmed_for_a_large_instance() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let fixed: Vec<_> = (0..3000).map(|article| (article < 500).then_some(article)).collect();
    let order = |_| (0..3000).filter(|_| rng.random_ratio(1, 10)).collect();
    let orders: Vec<_> = (0..200).map(order).collect();
    let instance = assemble(random::layout(&mut rng, 0, 2000), &[2; 2000], &fixed, &orders);
    let merge = Merge { classes: Vec::new(), groups: (0..200).map(|order| vec![order]).collect() };
    let model = RoutesModel::new(&instance, &merge).unwrap();
    let single = |location| brute_force::tour(instance.layout(), vec![location]);
    let mut singles: Vec<_> = (0..2000).chain(500..2000).map(single).collect();
    singles.sort_unstable();
    for (block, group) in model.merged.groups.iter().enumerate() {
        let least =
            brute_force::cost(&instance, &[block], &[]).max(singles[group.articles.len() - 1]);
        assert_eq!(model.least_cost(group), least);
        let pricing = Pricing { block, scale: 7, rows: &[], rules: &[] };
        assert_eq!(visited(&model, &pricing, i128::from(7 * least - 1), describe), []);
    }
}

#[test]
fn the_longest_order_needs_no_deep_stack() {
    on_small_stack(|| {
        let layout = random::layout(&mut ChaCha8Rng::seed_from_u64(4), 0, 2);
        let instance = assemble(layout, &[501; 2], &[None; 1000], &[(0..1000).collect()]);
        let merge = Merge { classes: Vec::new(), groups: vec![vec![0]] };
        let model = RoutesModel::new(&instance, &merge).unwrap();
        let pricing = Pricing { block: 0, scale: 1, rows: &[], rules: &[] };
        assert_eq!(visited(&model, &pricing, i128::MAX, describe).len(), 3);
    });
}

#[test]
fn a_model_beyond_a_limit_is_refused() {
    let cause = |articles: usize, lines: usize, orders: usize| {
        let layout = random::layout(&mut ChaCha8Rng::seed_from_u64(5), 0, 8192);
        let lines = vec![(0..lines).collect(); orders];
        let instance = assemble(layout, &[1; 8192], &vec![None; articles], &lines);
        let singly = |count| (0..count).map(|number| vec![number]).collect();
        let merge = Merge { classes: singly(articles), groups: singly(orders) };
        RoutesModel::new(&instance, &merge).err().unwrap_or_default()
    };
    assert_eq!(cause(1023, 1, 1), "");
    assert!(cause(1024, 1, 1).contains("8388609 variables, above the checker's limit"));
    assert!(cause(1, 1, 1023).contains("8388609 rows, above"));
    assert!(cause(100, 100, 40).contains("34406400 coefficients, above"));
}

#[test]
fn a_crowding_cut_has_at_most_16_groups() {
    let layout = random::layout(&mut ChaCha8Rng::seed_from_u64(6), 0, 2);
    let singly: Vec<_> = (0..17).map(|number| vec![number]).collect();
    let instance = assemble(layout, &[10; 2], &[None; 17], &singly);
    let model =
        RoutesModel::new(&instance, &Merge { classes: Vec::new(), groups: singly }).unwrap();
    let cut = |count| model.crowding((0..count).collect(), vec![0]);
    assert_eq!(cut(16).unwrap().lower, Some(6));
    assert_eq!(cut(17).err().unwrap(), "there are over 16 groups");
}
