//! Matches the articles that a route lists with the picks of the instance.

use std::collections::{HashMap, VecDeque};

use pickproof_instances::solution::Route;
use pickproof_instances::{Id, Length, Pick, Point, Warehouse};

/// The picks, each with its owner, in the route's order.
pub fn in_walk_order<'a, Owner>(
    warehouse: &Warehouse,
    route: &Route,
    picks: impl Iterator<Item = (Owner, &'a Pick)>,
) -> Vec<(Owner, &'a Pick)> {
    let mut by_article: HashMap<&Id, VecDeque<(Owner, &Pick)>> = HashMap::new();
    for (owner, pick) in picks {
        by_article.entry(&pick.article).or_default().push_back((owner, pick));
    }
    // Where one article lies at several points, only the walk tells which comes first.
    for same in by_article.values_mut() {
        if same.iter().any(|(_, pick)| pick.point != same[0].1.point) {
            let key = |(_, pick): &(Owner, &Pick)| arrival(warehouse, route, pick.point);
            same.make_contiguous().sort_by_cached_key(key);
        }
    }
    route.picks.iter().filter_map(|article| by_article.get_mut(article)?.pop_front()).collect()
}

/// The first stretch of the walk that passes a point, and how far along it the point lies.
fn arrival(warehouse: &Warehouse, route: &Route, point: Point) -> Option<(usize, Length)> {
    let [x, y] = [warehouse.aisles()[point.aisle], point.y];
    let units = |length| warehouse.scale().to_units(length);
    let distance_to = |[x2, y2]: [_; 2]| Some((units(x2)? - x).abs() + (units(y2)? - y).abs());
    let target = [x, y].map(|units| warehouse.scale().to_decimal(units));
    route.walk.windows(2).enumerate().find_map(|(index, pair)| {
        let spans = |axis: usize| {
            let (from, to) = (pair[0][axis], pair[1][axis]);
            (from.min(to)..=from.max(to)).contains(&target[axis])
        };
        (spans(0) && spans(1)).then(|| Some((index, distance_to(pair[0])?)))?
    })
}
