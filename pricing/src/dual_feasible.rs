//! Dual-feasible functions: they change sizes so that what fits a bin still does.

/// A function that never falls, and whose sum over sizes that fit a capacity is at most its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DualFeasibleFunction {
    /// Sizes below the parameter count nothing, and those that leave less count as the capacity.
    /// The parameter is from 0, which changes nothing, to half the capacity.
    MartelloToth(i64),
    /// The number of whole parts that a size exceeds, if the capacity has so many, at least two.
    FeketeSchepers(i64),
}

impl DualFeasibleFunction {
    /// The value at a size from 0 to the capacity, which is positive.
    #[inline]
    pub fn of(self, size: i64, capacity: i64) -> i64 {
        match self {
            Self::MartelloToth(least) if size > capacity - least => capacity,
            Self::MartelloToth(least) if size < least => 0,
            Self::MartelloToth(_) => size,
            Self::FeketeSchepers(parts) => (parts * size - 1).max(0) / capacity,
        }
    }

    /// The most that the values of sizes within the capacity sum to.
    pub fn limit(self, capacity: i64) -> i64 {
        self.of(capacity, capacity)
    }

    /// The function under which some `(size, copies)` fill the most bins, and that number rounded up.
    pub fn strongest(mut items: Vec<(i64, i64)>, capacity: i64) -> (Self, i64) {
        const MOST_PARTS: i64 = 20;
        items.sort_unstable();
        let mut below = vec![(0, 0)];
        for &(size, copies) in &items {
            let (total, count): (i128, i128) = below[below.len() - 1];
            below.push((total + i128::from(size) * i128::from(copies), count + i128::from(copies)));
        }
        let under = |size: i64| below[items.partition_point(|item| item.0 < size)];
        // A larger parameter gains only where it makes one more size count as the capacity.
        let parameters =
            items.iter().map(|item| capacity - item.0 + 1).filter(|least| 2 * least <= capacity);
        let by_size = [0].into_iter().chain(parameters).map(|least| {
            let (small, fitting) = (under(least), under(capacity - least + 1));
            let large = below[items.len()].1 - fitting.1;
            (Self::MartelloToth(least), fitting.0 - small.0 + large * i128::from(capacity))
        });
        let by_parts = (2..=MOST_PARTS).map(Self::FeketeSchepers).map(|dff| {
            let sizes = items.iter().map(|&(size, copies)| dff.of(size, capacity) * copies);
            (dff, sizes.sum::<i64>().into())
        });
        let bins = |(dff, total): (Self, i128)| {
            (dff, (total as u128).div_ceil(dff.limit(capacity).max(1) as u128) as i64)
        };
        let all = by_size.chain(by_parts).map(bins);
        all.min_by_key(|(_, bins)| -bins).expect("the identity is there")
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::DualFeasibleFunction as Dff;

    fn all(capacity: i64) -> impl Iterator<Item = Dff> {
        (0..=capacity / 2).map(Dff::MartelloToth).chain((2..=20).map(Dff::FeketeSchepers))
    }

    #[test]
    fn the_strongest_function_is_the_best_of_all_and_gives_its_own_bound() {
        let mut random = crate::testing::seeded(1);
        for _ in 0..2000 {
            let (capacity, count) = (random.random_range(1..60), random.random_range(0..7));
            let item = |_| (random.random_range(0..=capacity), random.random_range(1..9));
            let items: Vec<(i64, i64)> = (0..count).map(item).collect();
            let bins = |dff: Dff| {
                let total: i64 =
                    items.iter().map(|&(size, copies)| copies * dff.of(size, capacity)).sum();
                (total + dff.limit(capacity) - 1) / dff.limit(capacity)
            };
            let (dff, bound) = Dff::strongest(items.clone(), capacity);
            assert_eq!((bins(dff), all(capacity).map(bins).max()), (bound, Some(bound)));
        }
    }

    #[test]
    fn no_sizes_that_fit_exceed_the_limit_and_no_function_falls() {
        for capacity in 1..40 {
            for dff in all(capacity) {
                let mut most = vec![0; capacity as usize + 1];
                for room in 1..=capacity {
                    let first = (1..=room)
                        .map(|size| dff.of(size, capacity) + most[(room - size) as usize]);
                    most[room as usize] = first.max().unwrap();
                }
                assert_eq!(most[capacity as usize], dff.limit(capacity), "{dff:?}");
                assert_eq!(dff.of(0, capacity), 0);
                assert!((0..=capacity).is_sorted_by_key(|size| dff.of(size, capacity)));
            }
        }
    }
}
