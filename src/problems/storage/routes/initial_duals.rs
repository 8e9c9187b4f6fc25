//! Bounds that need no LP.

use pickproof_engine::InitialDuals;
use pickproof_instances::Length;

use crate::problems::storage::Storage;
use crate::problems::storage::merge::{Group, Merged};

/// The better of the two bounds, or the proof that the articles do not fit.
pub fn best(storage: &Storage, merged: &Merged, scale: i64) -> InitialDuals {
    if storage.shortage.is_some() {
        return InitialDuals { scale: 0, multipliers: vec![1], least: Vec::new() };
    }
    let farthest = farthest_stops(storage, merged);
    let least: Vec<i64> = farthest.iter().map(|length| scale * length).collect();
    let (value, multipliers) = mean_round_trips(storage, merged, scale);
    if value > least.iter().map(|&least| i128::from(least)).sum() {
        return InitialDuals { scale, multipliers, least: vec![0; least.len()] };
    }
    InitialDuals { scale, multipliers: vec![0; multipliers.len()], least }
}

/// For each group, a lower bound on its tours: they reach its fixed locations, and a place at least
/// as far as the nearest ones that have room for all its stops.
pub fn farthest_stops(storage: &Storage, merged: &Merged) -> Vec<Length> {
    let slots = storage.slots(&storage.room).take(pickproof_instances::MAX_ORDER_LINES);
    let trips: Vec<Length> = slots.map(|place| storage.round_trips[place]).collect();
    let mut tours = storage.tours();
    let bound = |group: &Group| {
        let demands = group.demands.iter().map(|&demand| &storage.demands[demand]);
        let trip = trips[group.stops - 1];
        demands.map(|own| storage.cost(&mut tours, own, []).max(own.weight() * trip)).sum()
    };
    merged.groups.iter().map(bound).collect()
}

/// A tour is at least as long as the mean round trip of its stops. Under that cost each article has
/// a weight, and the heaviest belong nearest. Returns the value of this assignment, times the scale,
/// and its dual solution as multipliers, under which no column has a negative reduced cost.
fn mean_round_trips(storage: &Storage, merged: &Merged, scale: i64) -> (i128, Vec<i64>) {
    let (classes, trips) = (&merged.classes, &storage.round_trips);
    let (mut weights, mut links) = (vec![0i128; classes.len()], Vec::new());
    for group in merged.groups.iter().filter(|group| !group.classes.is_empty()) {
        let share = scale * storage.weight(group) / group.stops as i64;
        group.classes.iter().for_each(|&class| weights[class] += i128::from(share));
        links.extend(trips.iter().map(|trip| share * trip));
    }
    for &(demand, class) in &merged.loose {
        class.inspect(|&class| {
            weights[class] += i128::from(scale) * i128::from(storage.demands[demand].weight())
        });
    }

    let mut articles: Vec<usize> =
        (0..classes.len()).flat_map(|class| classes[class].iter().map(move |_| class)).collect();
    articles.sort_by_key(|&class| -weights[class]);
    let placed = Vec::from_iter(articles.into_iter().zip(storage.slots(&storage.room)));
    // From the far end, a place's rent is what the article just behind it would gain there.
    let (mut multipliers, mut value) = (vec![0; classes.len() + trips.len()], 0);
    let (mut rent, mut behind) = (0, None);
    let fitted = |amount: i128| amount.min(i64::MAX.into()) as i64;
    for &(class, place) in placed.iter().rev() {
        let trip = i128::from(trips[place]);
        rent += behind.map_or(0, |(weight, farther)| weight * (farther - trip));
        behind = Some((weights[class], trip));
        value += weights[class] * trip;
        multipliers[class] = fitted(weights[class] * trip + rent);
        multipliers[classes.len() + place] = -fitted(rent);
    }
    multipliers.extend(links);
    (value, multipliers)
}
