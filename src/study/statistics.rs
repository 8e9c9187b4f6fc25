//! Groups of runs, and averages of their times and gaps.

/// Beside published times, shorter ones count as this, since published tables round them to zero.
pub const SHORTEST_TIME: f64 = 0.01;

pub fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

pub fn geometric_mean(seconds: impl Iterator<Item = f64>) -> Option<f64> {
    mean(seconds.map(|time| time.max(1e-6).ln())).map(f64::exp)
}

/// Items with equal keys, in the order in which the keys first appear.
pub fn grouped<K: Ord + Clone, T>(
    items: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::new(), std::collections::BTreeMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}
