//! A fractional solution of a set partitioning problem.

/// A row of the partitioning problem: an order, or an item to pack.
pub type Item = u16;

/// The columns with a positive value, indexed by item.
pub struct Support<'a> {
    pub(crate) columns: Vec<(&'a [Item], f64)>,
    /// For each item, the columns that hold it.
    pub(crate) holding: Vec<Vec<usize>>,
}

impl<'a> Support<'a> {
    /// Indexes columns, each given as its items and its value.
    pub fn new(items: usize, columns: impl IntoIterator<Item = (&'a [Item], f64)>) -> Self {
        let columns: Vec<_> = columns.into_iter().collect();
        let mut holding = vec![Vec::new(); items];
        for (index, (members, _)) in columns.iter().enumerate() {
            members.iter().for_each(|&item| holding[usize::from(item)].push(index));
        }
        Self { columns, holding }
    }

    /// For each item, the others that share a column with it, rising, and the total value of
    /// those columns.
    pub fn neighbours(&self) -> Vec<Vec<(Item, f64)>> {
        let of = |(item, columns): (usize, &Vec<usize>)| {
            let mut shared = Vec::new();
            for &(members, value) in columns.iter().map(|&column| &self.columns[column]) {
                let others = members.iter().filter(|&&other| usize::from(other) != item);
                shared.extend(others.map(|&other| (other, value)));
            }
            shared.sort_by_key(|&(other, _)| other);
            let total = |same: &[(Item, f64)]| (same[0].0, same.iter().map(|entry| entry.1).sum());
            shared.chunk_by(|a, b| a.0 == b.0).map(total).collect()
        };
        self.holding.iter().enumerate().map(of).collect()
    }

    /// Whether an item is split among several columns.
    pub(crate) fn is_split(&self, item: usize) -> bool {
        self.holding[item].len() > 1
    }
}

#[cfg(test)]
pub(crate) mod testing {
    use rand::Rng;

    use super::Item;

    /// Every way to split `0..count` into non-empty sets.
    pub fn partitions(count: Item) -> Vec<Vec<Vec<Item>>> {
        let mut all = vec![Vec::new()];
        for item in 0..count {
            let extend = |sets: Vec<Vec<Item>>| {
                (0..=sets.len()).map(move |place| {
                    let mut sets = sets.clone();
                    sets.resize(sets.len().max(place + 1), Vec::new());
                    sets[place].push(item);
                    sets
                })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        all
    }

    /// Random columns of 2 to 4 items, at values that cover no item more than once; single items
    /// make up the rest.
    pub fn random_point(random: &mut impl Rng, count: Item) -> Vec<(Vec<Item>, f64)> {
        let mut uncovered = vec![1.0f64; count.into()];
        let mut columns = Vec::new();
        for _ in 0..40 {
            let size = random.random_range(2..=4);
            let mut members = rand::seq::index::sample(random, count.into(), size).into_vec();
            members.sort_unstable();
            let wanted = f64::from(random.random_range(2..=4)) / 8.0;
            let value = members.iter().map(|&item| uncovered[item]).fold(wanted, f64::min);
            members.iter().for_each(|&item| uncovered[item] -= value);
            columns.push((members.iter().map(|&item| item as Item).collect(), value));
        }
        columns.extend((0..count).map(|item| (vec![item], uncovered[usize::from(item)])));
        columns.retain(|column| column.1 > 0.0);
        columns
    }
}
