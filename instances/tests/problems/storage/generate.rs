//! The generators for storage assignment follow their recipes.

use crate::*;

/// The percentage of the order lines that the first so many articles draw.
fn percent_of_first(instance: &StorageAssignment, count: usize) -> f64 {
    let lines = || instance.orders().iter().flat_map(|order| &order.articles);
    100.0 * lines().filter(|&&article| article < count).count() as f64 / lines().count() as f64
}

#[test]
fn the_example_is_the_generators_output() {
    assert_eq!(example("storage-silva.txt"), generate!(Silva).unwrap());
}

#[test]
fn another_seed_gives_another_instance() {
    assert_ne!(storage(generated!(Silva)), storage(generated!(Silva, seed = 1)));
    assert_ne!(storage(generated!(Guo)), storage(generated!(Guo, seed = 1)));
}

#[test]
fn each_skew_has_its_share_and_an_order_can_take_every_article() {
    for (&skew, percent) in Skew::ALL.iter().zip([20.0, 50.0, 80.0]) {
        let instance = storage(generated!(Silva, orders = 5000, skew = skew));
        assert_eq!((instance.locations().len(), instance.articles().len()), (15, 30));
        assert!(instance.orders().iter().all(|order| order.articles.len() == 4));
        assert!((percent_of_first(&instance, 6) - percent).abs() < 1.0, "{skew}");
        let full = storage(generated!(Silva, aisles = 1, lines = 10, skew = skew));
        assert_eq!(full.orders()[0].articles, Vec::from_iter(0..10));
    }
}

#[test]
fn guo_has_its_order_sizes_and_popular_articles() {
    let instance = storage(generated!(Guo, orders = 20_000));
    for (size, percent) in (1..).zip([4, 9, 11, 13, 15, 16, 16, 16]) {
        let count = instance.orders().iter().filter(|order| order.articles.len() == size).count();
        assert!(count.abs_diff(200 * percent) < 200, "{count} of size {size}");
    }
    assert!((percent_of_first(&instance, 8) - 70.0).abs() < 1.0);
}

#[test]
fn guo_fixes_its_share_within_the_room() {
    for (share, fixed) in [("0", 40), ("0.2", 32), ("0.33", 27), ("1", 0)] {
        let instance = storage(generated!(Guo, free_share = share.parse().unwrap()));
        let mut held = [0; 20];
        let fixed_at = instance.articles().iter().filter_map(|article| article.fixed_at);
        fixed_at.for_each(|at| held[at] += 1);
        assert!(held.iter().sum::<usize>() == fixed && held.iter().all(|&count| count <= 2));
    }
}

#[test]
fn impossible_parameters_name_their_cause() {
    assert_impossible([
        (generate!(Silva, aisles = 0), "0 aisles"),
        (generate!(Silva, locations = usize::MAX), "locations per aisle: 1 to 20000"),
        (generate!(Silva, lines = 0), "0 lines"),
        (generate!(Silva, lines = 31), "1 to 30"),
        (generate!(Silva, orders = usize::MAX), "orders: 1 to 200000"),
        (generate!(Guo, orders = 0), "0 orders"),
        (generate!(Guo, free_share = 2.into()), "from 0 to 1"),
    ]);
}
