//! Writing the `briant` format, in its kind with deadlines.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Point, Warehouse};

/// An order with one item from each place: a point, and the side of the aisle.
pub struct DueOrder {
    pub places: Vec<(Point, bool)>,
    pub due: i64,
}

/// The text of the file. The warehouse has whole lengths, and a spur at the front of aisle 0.
pub fn write(
    warehouse: &Warehouse,
    pickers: usize,
    capacity: usize,
    [travel, setup, pick]: [i64; 3],
    orders: &[DueOrder],
) -> String {
    let places = || orders.iter().flat_map(|order| &order.places);
    let locations: BTreeMap<_, usize> =
        BTreeSet::from_iter(places()).into_iter().zip(1..).collect();
    let intersections = (0..warehouse.aisles().len())
        .flat_map(|aisle| warehouse.cross_aisles().iter().map(move |&y| Point { aisle, y }));
    let points = locations.keys().map(|place| place.0).chain(intersections);
    let vertices: Vec<_> = [None].into_iter().chain(points.map(Some)).chain([None]).collect();
    let (first, last) = (locations.len() + 1, vertices.len() - 1);

    let mut text = format!(
        "//alpha\n1\n//NbLocations\n{last}\n//NbProducts\n{}\n//NbPickers\n{pickers}\n\
         //CapaPicker\n{capacity}\n//TimeToTravelOneDistanceUnit\n{travel}\n//SetupTime\n{setup}\n\
         //PickTime\n{pick}\n//Products\n//Idx Location Size\n",
        places().count()
    );
    let product = |(place, id): (_, usize)| format!("{id} {} 1\n", locations[place]);
    text.extend(places().zip(1..).map(product));
    text += &order_lines(orders);
    text += &format!(
        "//Graph\n//NbVerticesIntersections\n{}\n//DepartingDepot\n0\n//ArrivalDepot\n{last}\n\
         //Arcs\n//Start End Distance\n",
        last - first
    );
    let path = |(from, to): (usize, usize)| {
        format!("{from} {to} {}\n", warehouse.shortest_path(vertices[from], vertices[to]))
    };
    text.extend(arcs(&vertices, first, warehouse.cross_aisles().len()).into_iter().map(path));
    text += "//LocStart LocEnd ShortestPath\n";
    text.extend((0..=last).flat_map(|from| (0..=last).map(move |to| (from, to))).map(path));
    text += "//Location coordinates LocationName\n//Loc x y\n";
    for (vertex, point) in vertices.iter().enumerate() {
        let kind = if vertex < first { "product" } else { "intersection" };
        text += &match *point {
            None => format!("{vertex} 0 0 \"depot\"\n"),
            Some(Point { aisle, y }) => {
                let (x, y) = (warehouse.aisles()[aisle], y + warehouse.depot().spur);
                format!("{vertex} {x} {y} \"{kind} aisle {aisle}\"\n")
            }
        };
    }
    text
}

/// Each item is a product of its own, numbered from 1 through all orders.
fn order_lines(orders: &[DueOrder]) -> String {
    let mut text = format!(
        "//Orders\n//NbOrders\n{}\n//Idx DueDate TardinessPenalty NbProdInOrder\n",
        orders.len()
    );
    let mut products = 1usize..;
    for (DueOrder { places, due }, id) in orders.iter().zip(1usize..) {
        text += &format!("{id} {due} 0 {}", places.len());
        text.extend(products.by_ref().take(places.len()).map(|product| format!(" {product} 1")));
        text += "\n";
    }
    text
}

/// The arcs between neighbours. The intersections start at vertex `first`, aisle by aisle.
fn arcs(vertices: &[Option<Point>], first: usize, cross_aisles: usize) -> BTreeSet<(usize, usize)> {
    let last = vertices.len() - 1;
    let mut by_point = Vec::from_iter(1..last);
    by_point.sort_by_key(|&vertex| vertices[vertex]);
    let aisle = |vertex: usize| vertices[vertex].map(|point| point.aisle);
    let along =
        by_point.windows(2).map(|pair| (pair[0], pair[1])).filter(|&(a, b)| aisle(a) == aisle(b));
    let across = (first..last).zip(first + cross_aisles..last);
    let both_ways = along.chain(across).flat_map(|(a, b)| [(a, b), (b, a)]);
    both_ways.chain([(0, first), (first, last)]).collect()
}
