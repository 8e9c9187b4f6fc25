//! Matches the articles that a route lists with the picks of the instance.

use std::collections::{HashMap, VecDeque};

use pickproof_instances::solution::Route;
use pickproof_instances::{Id, Pick, Warehouse};
use pickproof_pricing::route::Arrivals;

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
    let units = |length| warehouse.scale().to_units(length);
    let corners = route.walk.iter().filter_map(|&[x, y]| Some([units(x)?, units(y)?]));
    let arrivals = Arrivals::new(&Vec::from_iter(corners));
    // Where one article lies at several points, only the walk tells which comes first.
    for same in by_article.values_mut() {
        if same.iter().any(|(_, pick)| pick.point != same[0].1.point) {
            let key = |(_, pick): &(Owner, &Pick)| {
                arrivals.at([warehouse.aisles()[pick.point.aisle], pick.point.y])
            };
            same.make_contiguous().sort_by_cached_key(key);
        }
    }
    route.picks.iter().filter_map(|article| by_article.get_mut(article)?.pop_front()).collect()
}
