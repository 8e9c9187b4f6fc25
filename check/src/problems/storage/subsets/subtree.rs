//! The least cost within a subtree for each set of articles, and the three steps that build it.

use pickproof_instances::Length;

/// Above every cost, which is below 2^58. No entry exceeds it, so the sum of two fits.
const IMPOSSIBLE: Length = 1 << 61;
/// Tables of this size are combined by plain loops, which the compiler unrolls.
const SMALL: usize = 8;

pub(super) struct Subtree {
    /// For each bit set of articles, the least cost if the subtree holds exactly these. It may be
    /// too high for a set that leaves more articles than fit outside, which no solution has.
    costs: Vec<Length>,
    /// The units of room in the subtree, and in the whole tree.
    room: usize,
    all_room: usize,
}

impl Subtree {
    pub fn empty(articles: usize, all_room: usize) -> Self {
        let mut costs = vec![IMPOSSIBLE; checked!(1 << articles)];
        costs[0] = 0;
        Self { costs, room: 0, all_room }
    }

    /// The least cost with all articles.
    pub fn with_all(&self) -> Length {
        self.costs[checked!(self.costs.len() - 1)]
    }

    /// Adds a piece, for which each `(articles, toll)` pays if the subtree holds one of them.
    pub fn add_piece(&mut self, tolls: impl Iterator<Item = (usize, Length)>) {
        // For each set, the tolls whose articles all lie in it.
        let mut within = vec![0; self.costs.len()];
        tolls.for_each(|(articles, toll)| checked!(within[articles] += toll));
        for bit in self.bits() {
            for sets in within.chunks_exact_mut(checked!(2 * bit)) {
                let (without, with) = sets.split_at_mut(bit);
                with.iter_mut().zip(without).for_each(|(sum, part)| checked!(*sum += *part));
            }
        }
        // In reverse, the sets come as their complements, and a toll within that is not paid.
        let all = within[checked!(within.len() - 1)];
        for (cost, &unpaid) in self.costs.iter_mut().zip(within.iter().rev()) {
            *cost = IMPOSSIBLE.min(checked!(*cost + all - unpaid));
        }
    }

    /// Adds a unit of room at the root, which takes one more article or none.
    pub fn add_unit(&mut self) {
        let before = self.costs.clone();
        for bit in self.bits() {
            let size = checked!(2 * bit);
            for (sets, before) in self.costs.chunks_exact_mut(size).zip(before.chunks_exact(size)) {
                for (with, &without) in sets[bit..].iter_mut().zip(before) {
                    *with = without.min(*with);
                }
            }
        }
        checked!(self.room += 1);
    }

    /// Adds another branch at the root.
    pub fn join(&mut self, other: &Self) {
        let mut costs = vec![IMPOSSIBLE; self.costs.len()];
        let rooms = [self.room, other.room, checked!(self.all_room - self.room - other.room)];
        split(&mut costs, &self.costs, &other.costs, rooms);
        (self.costs, self.room) = (costs, checked!(self.room + other.room));
    }

    fn bits(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.costs.len().ilog2()).map(|bit| 1 << bit)
    }
}

/// Lowers `both[x | y]` to `a[x] + b[y]`, at least for all disjoint sets that fit. `rooms` has the
/// room that is left in `a`, in `b` and outside. The last article goes to one of the three.
fn split(both: &mut [Length], a: &[Length], b: &[Length], rooms: [usize; 3]) {
    match both.len() {
        SMALL => split_plainly::<SMALL>(both, a, b),
        1 => split_plainly::<1>(both, a, b),
        sets => {
            let ([in_a, in_b, outside], half) = (rooms, sets / 2);
            let (without, with) = both.split_at_mut(half);
            if in_a > 0 {
                split(with, &a[half..], &b[..half], [checked!(in_a - 1), in_b, outside]);
            }
            if in_b > 0 {
                split(with, &a[..half], &b[half..], [in_a, checked!(in_b - 1), outside]);
            }
            if outside > 0 {
                split(without, &a[..half], &b[..half], [in_a, in_b, checked!(outside - 1)]);
            }
        }
    }
}

fn split_plainly<const SETS: usize>(both: &mut [Length], a: &[Length], b: &[Length]) {
    let (both, a, b) = (&mut both[..SETS], &a[..SETS], &b[..SETS]);
    for x in 0..SETS {
        for y in 0..SETS {
            if x & y == 0 {
                both[x | y] = both[x | y].min(checked!(a[x] + b[y]));
            }
        }
    }
}
