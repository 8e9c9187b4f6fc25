//! The recursion against all placements.

use super::*;
use crate::problems::storage::tests::brute_force::{solutions, total};
use crate::problems::storage::tests::random::{assemble, uneven_layout};
use crate::testing::*;

#[test]
fn the_cost_is_that_of_the_best_placement() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut compared = 0;
    for case in 0..1500 {
        let (locations, articles) = (rng.random_range(1..=6), rng.random_range(0..=6));
        let layout = uneven_layout(&mut rng, Policy::Return, 1 + case % 3, 4, locations);
        let capacities: Vec<_> = (0..locations).map(|_| rng.random_range(1..=2)).collect();
        let fixed = |_| rng.random_bool(0.25).then(|| rng.random_range(0..locations));
        let fixed: Vec<_> = (0..articles).map(fixed).collect();
        let order = |_| (0..articles).filter(|_| rng.random_bool(0.4)).collect();
        let instance =
            assemble(layout, &capacities, &fixed, &(0..4).map(order).collect::<Vec<_>>());
        let best = solutions(&instance).iter().map(|at| total(&instance, at)).min();
        compared += usize::from(best.is_some());
        let due = best.ok_or_else(|| "the articles do not fit".to_owned());
        assert_eq!(model(&instance).map(|model| model.cost), due, "case {case}");
    }
    assert!(compared > 900, "{compared}");
}

#[test]
fn with_one_article_in_each_order_the_most_wanted_lie_nearest() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (articles, locations) in [(12, 40), (14, 16), (16, 16)] {
        let layout = uneven_layout(&mut rng, Policy::Return, 2, 4, locations);
        let single = |at| crate::problems::storage::tests::brute_force::tour(&layout, vec![at]);
        let mut tours: Vec<_> = (0..locations).map(single).collect();
        tours.sort_unstable();
        let due: Length = (1..=articles as Length).rev().zip(tours).map(|(n, tour)| n * tour).sum();
        let orders: Vec<_> = (0..articles).flat_map(|a| repeat_n(vec![a], a + 1)).collect();
        let instance = assemble(layout, &vec![1; locations], &vec![None; articles], &orders);
        assert_eq!(model(&instance).unwrap().cost, due);
    }
}
