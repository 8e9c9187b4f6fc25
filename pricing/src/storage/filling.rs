//! The best filling of one aisle, by a recursion over the subsets of a few orders.
//!
//! Take the orders by how deep they walk into the aisle. The articles of the first ones must lie
//! in front, so an order's depth follows from how many articles of it and of those before it are
//! stored. Only that count and the set of orders taken matter for the rest. The orders that *cross*
//! the aisle reach everything, and come last.

use fearless_simd::{Level, dispatch};
use pickproof_budget::{Budget, Stopped};

/// The cost of what is ruled out. Real sums stay below half of it, and three of it fit an `i64`.
pub const RULED_OUT: i64 = 1 << 61;
const LANES: usize = 8;

/// What a filling costs. Each list may hold [`RULED_OUT`].
pub struct FillingCosts {
    /// For each class, by the number of its articles stored: if some of its orders do not cross,
    /// and if all do.
    pub classes: [Vec<Vec<i64>>; 2],
    /// For each order that does not cross, by the number of articles stored up to its turn. All
    /// lists are equally long.
    pub depths: Vec<Vec<i64>>,
    /// For each order that crosses.
    pub crossings: Vec<i64>,
}

/// What an aisle holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filling {
    /// Its cost.
    pub cost: i64,
    /// The class of each article, from the front.
    pub articles: Vec<usize>,
    /// For each order, the number of articles stored up to its turn; `None` if it crosses.
    pub counts: Vec<Option<usize>>,
}

/// The recursion for some classes of articles and their orders.
#[derive(Clone, Default)]
pub struct Fillings {
    orders: usize,
    /// The classes that an order can be the first to use, for some set of orders before it.
    choices: Vec<Vec<usize>>,
    /// For each set of orders and then order, its entry of `choices`.
    choice_of: Vec<u32>,
    /// For each choice, the least cost of its classes by the number of articles stored.
    choice_costs: [Vec<Vec<i64>>; 2],
    /// For each set of orders taken and each count, the least cost to come: in any way, and if all
    /// other orders cross.
    rest: [Vec<i64>; 2],
    stride: usize,
}

fn sum(a: i64, b: i64) -> i64 {
    if a.max(b) >= RULED_OUT / 2 { RULED_OUT } else { a + b }
}

/// The least cost of two independent choices by their total count, up to a length.
fn convolve(a: &[i64], b: &[i64], length: usize) -> Vec<i64> {
    let mut both = vec![RULED_OUT; (a.len() + b.len() - 1).min(length)];
    for (taken, &first) in a.iter().enumerate().take(length) {
        for (both, &second) in both[taken..].iter_mut().zip(b) {
            *both = sum(first, second).min(*both);
        }
    }
    both
}

impl Fillings {
    /// The most orders.
    pub const MOST_ORDERS: usize = 14;

    /// Takes for each class a bit for each order that uses it, and at least one.
    pub fn new(orders: usize, users: &[u16]) -> Self {
        let (mut known, mut choices, mut choice_of) =
            (rustc_hash::FxHashMap::default(), Vec::new(), Vec::new());
        for before in 0..1usize << orders {
            for order in 0..orders {
                let is_new = |&class: &usize| {
                    users[class] >> order & 1 == 1 && usize::from(users[class]) & before == 0
                };
                let classes: Vec<usize> = (0..users.len()).filter(is_new).collect();
                choice_of.push(*known.entry(classes).or_insert_with_key(|classes| {
                    choices.push(classes.clone());
                    choices.len() as u32 - 1
                }));
            }
        }
        Self { orders, choices, choice_of, ..Self::default() }
    }

    /// The least cost of a filling, and up to `most` fillings below the limit, the cheapest first.
    pub fn search(
        &mut self,
        costs: &FillingCosts,
        limit: i64,
        most: usize,
        budget: &Budget,
    ) -> Result<(i64, Vec<Filling>), Stopped> {
        let length = costs.depths[0].len();
        self.choice_costs = costs.classes.each_ref().map(|costs| {
            let choice = |classes: &Vec<usize>| {
                classes.iter().fold(vec![0], |all, &class| convolve(&all, &costs[class], length))
            };
            self.choices.iter().map(choice).collect()
        });
        self.stride = length.next_multiple_of(LANES);
        let recursion = (self.orders * (8 + self.stride / 2)) << self.orders;
        budget.spend(300 * self.choices.len() + recursion)?;
        dispatch!(Level::new(), _simd => self.recurse(costs));

        // Fillings differ most by the orders that they leave out, which come first.
        let (limit, mut starts) = (limit.min(RULED_OUT / 2), Vec::new());
        let mut left_out = vec![0; 1 << self.orders];
        for set in 0..1usize << self.orders {
            if set > 0 {
                let order = set.trailing_zeros() as usize;
                let before = set ^ 1 << order;
                let own = sum(self.choice_cost(0, before, order)[0], costs.depths[order][0]);
                left_out[set] = sum(left_out[before], own);
            }
            if sum(left_out[set], self.rest[0][set * self.stride]) < limit {
                starts.push((sum(left_out[set], self.best_step(costs, set, 0).0), set));
            }
        }
        starts.retain(|start| start.0 < limit);
        starts.sort_unstable();
        let fillings =
            starts.into_iter().take(most).map(|(cost, set)| self.trace(costs, cost, set));
        Ok((sum(self.rest[0][0], 0), fillings.collect()))
    }

    fn choice_cost(&self, crossing: usize, before: usize, order: usize) -> &[i64] {
        &self.choice_costs[crossing][self.choice_of[before * self.orders + order] as usize]
    }

    #[inline(always)]
    fn recurse(&mut self, costs: &FillingCosts) {
        let (all, stride, length) = ((1 << self.orders) - 1, self.stride, costs.depths[0].len());
        let padded = |costs: &[i64]| {
            Vec::from_iter(costs.iter().copied().chain(std::iter::repeat(RULED_OUT)).take(stride))
        };
        let depths: Vec<i64> = costs.depths.iter().flat_map(|costs| padded(costs)).collect();
        let crossings: Vec<i64> =
            costs.crossings.iter().flat_map(|&cost| padded(&vec![cost; length])).collect();
        let [mut any, mut crossing] = std::mem::take(&mut self.rest);
        for rest in [&mut any, &mut crossing] {
            rest.resize((all + 1) * stride, 0);
            rest[all * stride..].fill(0);
        }
        let mut onward = vec![RULED_OUT; 2 * stride];
        // From the end of a set's row to the row of that set with one more order.
        let distance = |order: usize| ((1 << order) - 1) * stride;
        for set in (0..all).rev() {
            let (crossed, later) = crossing[set * stride..].split_at_mut(stride);
            let order = set.trailing_ones() as usize;
            crossed.fill(RULED_OUT);
            let (later, walk) = (&later[distance(order)..], &crossings[order * stride..]);
            take_turn(crossed, later, walk, self.choice_cost(1, set, order), &mut onward);

            let (own, later) = any[set * stride..].split_at_mut(stride);
            own.copy_from_slice(crossed);
            for order in (0..self.orders).filter(|order| set >> order & 1 == 0) {
                let (later, walk) = (&later[distance(order)..], &depths[order * stride..]);
                take_turn(own, later, walk, self.choice_cost(0, set, order), &mut onward);
            }
        }
        self.rest = [any, crossing];
    }

    /// The least cost to come, with the next order and its number of articles, or `None` if all
    /// others cross. Into an empty aisle the next order stores something.
    fn best_step(
        &self,
        costs: &FillingCosts,
        set: usize,
        count: usize,
    ) -> (i64, Option<(usize, usize)>) {
        let mut best = (sum(self.rest[1][set * self.stride + count], 0), None);
        for order in (0..self.orders).filter(|order| set >> order & 1 == 0) {
            let steps = self.choice_cost(0, set, order).iter().zip(&costs.depths[order][count..]);
            for (taken, (&choice, &depth)) in steps.enumerate().skip(usize::from(count == 0)) {
                let rest = self.rest[0][(set | 1 << order) * self.stride + count + taken];
                best = best.min((sum(sum(choice, depth), rest), Some((order, taken))));
            }
        }
        best
    }

    fn trace(&self, costs: &FillingCosts, cost: i64, mut set: usize) -> Filling {
        let mut articles = Vec::new();
        let mut counts: Vec<_> =
            (0..self.orders).map(|order| (set >> order & 1 == 1).then_some(0)).collect();
        while let (_, Some((order, taken))) = self.best_step(costs, set, articles.len()) {
            articles.extend(self.chosen(&costs.classes[0], set, order, taken));
            (counts[order], set) = (Some(articles.len()), set | 1 << order);
        }
        for order in (0..self.orders).filter(|&order| counts[order].is_none()) {
            let later = &self.rest[1][(set | 1 << order) * self.stride..]
                [articles.len()..costs.depths[0].len()];
            let choices = self.choice_cost(1, set, order).iter();
            let totals = choices.zip(later).map(|(&choice, &rest)| sum(choice, rest));
            let taken = totals.zip(0..).min().map_or(0, |best| best.1);
            articles.extend(self.chosen(&costs.classes[1], set, order, taken));
            set |= 1 << order;
        }
        Filling { cost, articles, counts }
    }

    /// The cheapest `taken` articles that an order is the first to use.
    fn chosen(
        &self,
        costs: &[Vec<i64>],
        before: usize,
        order: usize,
        mut taken: usize,
    ) -> Vec<usize> {
        let classes = &self.choices[self.choice_of[before * self.orders + order] as usize];
        let (mut prefixes, mut articles) = (vec![vec![0]], Vec::new());
        for (index, &class) in classes.iter().enumerate() {
            prefixes.push(convolve(&prefixes[index], &costs[class], taken + 1));
        }
        for (&class, before) in classes.iter().zip(&prefixes).rev() {
            let split = |own: usize| {
                Some((sum(*before.get(taken.checked_sub(own)?)?, costs[class][own]), own))
            };
            let own = (0..costs[class].len()).filter_map(split).min().map_or(0, |best| best.1);
            articles.extend(std::iter::repeat_n(class, own));
            taken -= own;
        }
        articles
    }
}

/// Lowers the costs to come, by count, to those of an order's taking its turn next. `onward` is
/// twice as long, and its second half is ruled out.
#[inline(always)]
fn take_turn(own: &mut [i64], later: &[i64], walk: &[i64], choice: &[i64], onward: &mut [i64]) {
    let (later, walk) = (later[..own.len()].as_chunks::<LANES>().0, walk.as_chunks::<LANES>().0);
    for ((onward, later), walk) in onward.as_chunks_mut::<LANES>().0.iter_mut().zip(later).zip(walk)
    {
        *onward = std::array::from_fn(|lane| later[lane].wrapping_add(walk[lane]));
    }
    for (taken, &cost) in choice.iter().enumerate() {
        for (own, onward) in
            own.as_chunks_mut::<LANES>().0.iter_mut().zip(onward[taken..].as_chunks::<LANES>().0)
        {
            *own = std::array::from_fn(|lane| own[lane].min(onward[lane].wrapping_add(cost)));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    /// The cost of some counts of the classes if these orders have their turns, and the others cross.
    fn cost(costs: &FillingCosts, users: &[u16], stored: &[usize], turns: &[usize]) -> i64 {
        let (mut taken, mut total) = (0u16, 0);
        for &order in turns {
            taken |= 1 << order;
            let classes = (0..users.len()).filter(|&class| users[class] & taken != 0);
            let count: usize = classes.map(|class| stored[class]).sum();
            total = sum(total, costs.depths[order][count]);
        }
        let crossing = (0..costs.crossings.len()).filter(|order| taken >> order & 1 == 0);
        let crossings = crossing.map(|order| costs.crossings[order]);
        let classes = (0..users.len()).map(|class| {
            costs.classes[usize::from(users[class] & taken == 0)][class][stored[class]]
        });
        crossings.chain(classes).fold(total, sum)
    }

    fn sequences(orders: usize, before: Vec<usize>) -> Vec<Vec<usize>> {
        let next = (0..orders).filter(|order| !before.contains(order));
        next.flat_map(|order| sequences(orders, [&before[..], &[order]].concat()))
            .chain([before.clone()])
            .collect()
    }

    #[test]
    fn the_recursion_equals_brute_force() {
        let mut random = seeded(7);
        for round in 0..400 {
            let (orders, slots) = (1 + round % 4, random.random_range(0..=9));
            let users: Vec<u16> = (0..4).map(|_| random.random_range(1..1 << orders)).collect();
            let mut list = |length| {
                Vec::from_iter((0..length).map(|_| {
                    if random.random_bool(0.15) { RULED_OUT } else { random.random_range(-20..20) }
                }))
            };
            let costs = FillingCosts {
                classes: [0; 2].map(|_| (0..4).map(|_| list(3)).collect()),
                depths: (0..orders).map(|_| list(slots + 1)).collect(),
                crossings: list(orders),
            };
            let choices = (0..81usize).map(|code| [1, 3, 9, 27].map(|unit| code / unit % 3));
            let sequences = sequences(orders, Vec::new());
            let fitting = choices.filter(|stored| stored.iter().sum::<usize>() <= slots);
            let cost =
                |stored: [usize; 4], turns: &Vec<usize>| cost(&costs, &users, &stored, turns);
            let least_of = |stored| sequences.iter().map(|turns| cost(stored, turns)).min();
            let best = fitting.filter_map(least_of).min().unwrap();

            let found = Fillings::new(orders, &users).search(&costs, 1000, 5, &Budget::unlimited());
            let (least, fillings) = found.unwrap();
            assert_eq!(least, best);
            assert_eq!(fillings.first().map_or(RULED_OUT, |filling| filling.cost), best);
            for Filling { cost: stated, articles, counts } in fillings {
                let stored =
                    [0, 1, 2, 3].map(|class| articles.iter().filter(|&&own| own == class).count());
                let fits = |turns: &&Vec<usize>| {
                    (0..orders).all(|order| turns.contains(&order) == counts[order].is_some())
                        && turns.is_sorted_by_key(|&order| counts[order])
                };
                assert!(sequences.iter().filter(fits).any(|turns| cost(stored, turns) == stated));
            }
        }
    }
}
