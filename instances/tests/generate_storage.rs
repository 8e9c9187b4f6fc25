//! The generators for storage assignment follow their recipes.

use pickproof_instances::generate::{Guo, Silva, Skew};
use pickproof_instances::read::{ReadOptions, read_bytes};
use pickproof_instances::{Instance, InvalidInstance, StorageAssignment};

type Generated = Result<String, InvalidInstance>;

fn silva(change: impl FnOnce(&mut Silva)) -> Generated {
    let mut recipe = Silva::default();
    change(&mut recipe);
    recipe.generate()
}

fn guo(change: impl FnOnce(&mut Guo)) -> Generated {
    let mut recipe = Guo::default();
    change(&mut recipe);
    recipe.generate()
}

fn read(text: Generated) -> StorageAssignment {
    let read = read_bytes("generated".as_ref(), text.unwrap().as_bytes(), &ReadOptions::default());
    let Instance::StorageAssignment(storage) = read.unwrap() else { panic!("another problem") };
    storage
}

/// The percentage of the order lines that the first so many articles draw.
fn percent_of_first(storage: &StorageAssignment, count: usize) -> f64 {
    let lines = || storage.orders().iter().flat_map(|order| &order.articles);
    100.0 * lines().filter(|&&article| article < count).count() as f64 / lines().count() as f64
}

#[test]
fn the_example_is_the_generators_output() {
    let shipped = include_str!("../examples/storage-silva.txt").replace("\r\n", "\n");
    assert_eq!(shipped, silva(|_| ()).unwrap());
}

#[test]
fn another_seed_gives_another_instance() {
    assert_ne!(read(silva(|_| ())), read(silva(|recipe| recipe.seed = 1)));
    assert_ne!(read(guo(|_| ())), read(guo(|recipe| recipe.seed = 1)));
}

#[test]
fn each_skew_has_its_share_and_an_order_can_take_every_article() {
    for (&skew, percent) in Skew::ALL.iter().zip([20.0, 50.0, 80.0]) {
        let storage = read(silva(|recipe| (recipe.orders, recipe.skew) = (5000, skew)));
        assert_eq!((storage.locations().len(), storage.articles().len()), (15, 30));
        assert!(storage.orders().iter().all(|order| order.articles.len() == 4));
        assert!((percent_of_first(&storage, 6) - percent).abs() < 1.0, "{skew}");
        let full = read(silva(|recipe| (recipe.aisles, recipe.lines, recipe.skew) = (1, 10, skew)));
        assert_eq!(full.orders()[0].articles, Vec::from_iter(0..10));
    }
}

#[test]
fn guo_has_its_order_sizes_and_popular_articles() {
    let storage = read(guo(|recipe| recipe.orders = 20_000));
    for (size, percent) in (1..).zip([4, 9, 11, 13, 15, 16, 16, 16]) {
        let count = storage.orders().iter().filter(|order| order.articles.len() == size).count();
        assert!(count.abs_diff(200 * percent) < 200, "{count} of size {size}");
    }
    assert!((percent_of_first(&storage, 8) - 70.0).abs() < 1.0);
}

#[test]
fn guo_fixes_its_share_within_the_room() {
    for (share, fixed) in [("0", 40), ("0.2", 32), ("0.33", 27), ("1", 0)] {
        let storage = read(guo(|recipe| recipe.free_share = share.parse().unwrap()));
        let mut held = [0; 20];
        storage
            .articles()
            .iter()
            .filter_map(|article| article.fixed_at)
            .for_each(|at| held[at] += 1);
        assert!(held.iter().sum::<usize>() == fixed && held.iter().all(|&count| count <= 2));
    }
}

#[test]
fn impossible_parameters_name_their_cause() {
    for (generated, cause) in [
        (silva(|recipe| recipe.aisles = 0), "0 aisles"),
        (silva(|recipe| recipe.locations = usize::MAX), "locations per aisle: 1 to 20000"),
        (silva(|recipe| recipe.lines = 0), "0 lines"),
        (silva(|recipe| recipe.lines = 31), "1 to 30"),
        (silva(|recipe| recipe.orders = usize::MAX), "orders: 1 to 200000"),
        (guo(|recipe| recipe.orders = 0), "0 orders"),
        (guo(|recipe| recipe.free_share = 2.into()), "from 0 to 1"),
    ] {
        let message = generated.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
