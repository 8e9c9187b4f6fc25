//! Small files of the `foodmart`, `briant` and `henn` formats.
//!
//! All graphs have aisles at x = 0 and 5, a depth of 6, and locations at y = 2 and 3 of the first aisle.

mod briant;
mod csv;
mod foodmart;
mod generate;
mod henn;
mod min_max;

use crate::*;

pub use csv::{DUE, TIMED};

pub const FOODMART: &str = include_str!("../../samples/foodmart-orders.txt");
pub const PRODUCTS: &str = include_str!("../../samples/foodmart-products.txt");
pub const LAYOUT: &str = include_str!("../../samples/foodmart-layout.txt");
pub const HENN: &str = include_str!("../../samples/henn-orders.txt");
pub const SETTINGS: &str = include_str!("../../samples/henn-settings.txt");

const BOXES: &str = "\
//NbLocations\n7\n//NbProducts\n2\n//K: NbBoxesTrolley\n8\n//NbDimensionsCapacity\n1
//B: CapaBox\n40\n//A box can accept mixed orders\n1\n//Products\n//Idx\n70 1 1\n9 2 1
//Orders\n//Nb Orders\n2\n//Idx\n0 2 2 70 40 9 1\n1 1 1 9 40\n";

const DEADLINES: &str = "\
//alpha\n1\n//NbLocations\n7\n//NbProducts\n2\n//NbPickers\n2\n//CapaPicker\n12
//TimeToTravelOneDistanceUnit\n3\n//SetupTime\n1800\n//PickTime\n100\n//Products\n//Idx\n70 1 2\n9 2 1
//Orders\n//NbOrders\n2\n//Idx\n8 36000 0 2 70 3 9 1\n5 54000 0 1 9 1\n";

/// A `briant` file with the orders of [`FOODMART`].
pub fn boxes() -> String {
    let links = [(0, 3, 250), (0, 5, 559), (3, 7, 250), (5, 7, 559)];
    BOXES.to_owned() + &graph(&links, &links.map(|(from, to, length)| (to, from, length)))
}

/// A `briant` file with deadlines, whose depot has arcs in one direction only.
pub fn deadlines() -> String {
    DEADLINES.to_owned() + &graph(&[(0, 3, 400), (3, 7, 400)], &[])
}

/// From, to, and the length in hundredths.
type Arc = (usize, usize, i32);

/// The table comes from the algorithm of Floyd and Warshall, and so is independent of the reader.
fn graph(depot: &[Arc], reverses: &[Arc]) -> String {
    let edges = [(3, 1, 200), (1, 2, 100), (2, 4, 300), (5, 6, 600), (3, 5, 500), (4, 6, 500)];
    let both_ways = edges.into_iter().flat_map(|(a, b, length)| [(a, b, length), (b, a, length)]);
    let arcs: Vec<_> = both_ways.chain([depot, reverses].concat()).collect();
    let mut table = [[1_000_000; 8]; 8];
    for (a, b, length) in arcs.iter().copied().chain((0..8).map(|v| (v, v, 0))).chain([(0, 7, 0)]) {
        (table[a][b], table[b][a]) = (length, length);
    }
    let pairs = || (0..8).flat_map(|a| (0..8).map(move |b| (a, b)));
    for via in 0..8 {
        pairs().for_each(|(a, b)| table[a][b] = table[a][b].min(table[a][via] + table[via][b]));
    }
    let line = |(a, b, length): Arc| format!("{a} {b} {}\n", f64::from(length) / 100.0);
    let mut text =
        "//Graph\n//NbVerticesIntersections\n4\n//DepartingDepot\n0\n//ArrivalDepot\n7\n//Arcs\n"
            .to_owned();
    text.extend(arcs.into_iter().map(line));
    text += "//LocStart\n";
    text.extend(pairs().map(|(a, b)| line((a, b, table[a][b]))));
    text += "//Vertices\n";
    text.extend((0..8).map(|vertex| format!("{vertex} 0 -1.5 \"a name\"\n")));
    text
}

/// Reads orders, layout and products. `options` are further JSON members, each after a comma.
pub fn foodmart(files: [impl AsRef<[u8]>; 3], options: &str) -> Outcome {
    let [orders, layout, products] = files.each_ref().map(AsRef::as_ref);
    let options = format!(r#"{{"layout": "layout", "products": "products"{options}}}"#);
    read_files(&[("orders", orders), ("layout", layout), ("products", products)], &options)
}

/// Reads orders, with the settings beside them.
pub fn henn(files: [impl AsRef<[u8]>; 2], options: &str) -> Outcome {
    let [orders, settings] = files.each_ref().map(AsRef::as_ref);
    read_files(&[("17s-2-30-0.txt", orders), ("sett17.txt", settings)], options)
}

/// The orders as `id weight: article@aisle,y ...`, with y in integer units.
pub fn orders(batching: &OrderBatching) -> Vec<String> {
    let line = |order: &Order| {
        let picks =
            order.picks.iter().map(|p| format!(" {}@{},{}", p.article, p.point.aisle, p.point.y));
        format!("{} {}:{}", order.id, order.weight, String::from_iter(picks))
    };
    batching.orders().iter().map(line).collect()
}

#[track_caller]
pub fn batching(result: Outcome) -> OrderBatching {
    data!(OrderBatching, result)
}
