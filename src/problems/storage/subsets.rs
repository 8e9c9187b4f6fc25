//! The model `subsets`: the optimum for few free articles under return routing, by a recursion.
//!
//! Return tours run on a tree, and each piece of it is walked by the orders with an article beyond
//! it. So the cost within a subtree depends only on the set of articles that it holds.

use pickproof_budget::{Budget, Stopped};
use pickproof_instances::{Layout, Length, Policy};

use super::tree::{Branch, Part};
use super::{Plan, Storage};

const MOST_ARTICLES: usize = 20;
const IMPOSSIBLE: Length = Length::MAX / 2;

/// Why the recursion ends early.
pub enum Unsolved {
    /// What the instance lacks for it.
    Unsuited(String),
    Stopped,
}

/// The least cost of a subtree for each set of articles, and how each came about.
struct Table {
    costs: Vec<Length>,
    room: usize,
    /// For each choice, by set: the articles that go to a place, or into a side branch.
    choices: Vec<(Vec<u32>, Receiver)>,
}

enum Receiver {
    Place(usize),
    Branch(Table),
}

struct Recursion<'a> {
    storage: &'a Storage<'a>,
    articles: Vec<usize>,
    /// For each demand, its free articles.
    sets: Vec<usize>,
    budget: &'a Budget<'a>,
    most_work: u64,
}

/// The optimal plan, unless it takes more than `most_work`. The articles must fit.
pub fn optimum(storage: &Storage, most_work: u64, budget: &Budget) -> Result<Plan, Unsolved> {
    let articles: Vec<usize> = storage.used().collect();
    let tree = match storage.instance.layout() {
        Layout::Aisles { warehouse, policy: Policy::Return, points } => Some((warehouse, points)),
        _ => None,
    };
    let Some((warehouse, points)) = tree.filter(|_| articles.len() <= MOST_ARTICLES) else {
        let cause =
            format!("return routing, and at most {MOST_ARTICLES} free articles in the orders");
        return Err(Unsolved::Unsuited(cause));
    };
    let set = |free: &[usize]| {
        (0..articles.len()).filter(|&bit| free.contains(&articles[bit])).map(|bit| 1 << bit).sum()
    };
    let sets = storage.demands.iter().map(|demand| set(&demand.free)).collect();
    let recursion = Recursion { storage, articles, sets, budget, most_work };
    let (table, mut wishes) = (recursion.table(&Branch::of(warehouse, points))?, Vec::new());
    recursion.trace(&table, table.costs.len() - 1, &mut wishes);
    Ok(storage.plan(storage.place_greedily(wishes)))
}

impl Recursion<'_> {
    fn spend(&self, work: usize) -> Result<(), Unsolved> {
        if self.budget.work() + work as u64 > self.most_work {
            return Err(Unsolved::Unsuited("fewer free articles, or a smaller warehouse".into()));
        }
        self.budget.spend(work).map_err(|Stopped| Unsolved::Stopped)
    }

    fn table(&self, branch: &Branch) -> Result<Table, Unsolved> {
        let count = self.articles.len();
        let mut table = Table { costs: vec![IMPOSSIBLE; 1 << count], room: 0, choices: Vec::new() };
        table.costs[0] = 0;
        let mut beyond = vec![false; self.storage.instance.locations().len()];
        for part in &branch.parts {
            part.locations(&mut |location| beyond[location] = true);
            match part {
                Part::Location(location) => {
                    let Ok(place) = self.storage.places.binary_search(location) else { continue };
                    for _ in 0..self.storage.room[place].min(count) {
                        self.add_slot(&mut table, place)?;
                    }
                }
                Part::Branch(side) => self.join(&mut table, self.table(side)?)?,
                Part::Piece(length) if table.room > 0 => self.walk(&mut table, *length, &beyond)?,
                Part::Piece(_) => {}
            }
        }
        Ok(table)
    }

    fn add_slot(&self, table: &mut Table, place: usize) -> Result<(), Unsolved> {
        self.spend(self.articles.len() * table.costs.len() / 2)?;
        let mut taken = vec![0; table.costs.len()];
        table.room += 1;
        // Downwards, so that each set sees its subsets as they were without the slot.
        let sets = (0..table.costs.len()).rev();
        for set in sets.filter(|set| set.count_ones() as usize <= table.room) {
            let articles = (0..self.articles.len()).map(|bit| 1 << bit);
            for article in articles.filter(|article| set & article != 0) {
                if table.costs[set ^ article] < table.costs[set] {
                    (table.costs[set], taken[set]) = (table.costs[set ^ article], article as u32);
                }
            }
        }
        table.choices.push((taken, Receiver::Place(place)));
        Ok(())
    }

    /// Adds a piece for the orders that no fixed article makes walk it anyway.
    fn walk(&self, table: &mut Table, length: Length, beyond: &[bool]) -> Result<(), Unsolved> {
        self.spend(self.articles.len() * table.costs.len() / 2 + 10 * self.sets.len())?;
        // The number of those orders whose articles all lie in each set.
        let mut within = vec![0; table.costs.len()];
        for (demand, &set) in self.storage.demands.iter().zip(&self.sets) {
            within[set] +=
                if demand.fixed.iter().any(|&at| beyond[at]) { 0 } else { demand.weight() };
        }
        for bit in 0..self.articles.len() {
            for pair in within.chunks_exact_mut(2 << bit) {
                let (without, with) = pair.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with += *without);
            }
        }
        let all = within[within.len() - 1];
        for (cost, outside) in table.costs.iter_mut().zip(within.iter().rev()) {
            *cost = (*cost + 2 * length * (all - outside)).min(IMPOSSIBLE);
        }
        Ok(())
    }

    fn join(&self, table: &mut Table, side: Table) -> Result<(), Unsolved> {
        let (all, total_room) = (table.costs.len() - 1, self.storage.room.iter().sum::<usize>());
        // What the room elsewhere cannot take must be here.
        let needed = |table: &Table| (self.articles.len() + table.room).saturating_sub(total_room);
        let possible = |table: &Table| {
            Vec::from_iter((0..=all).filter(|&set| {
                table.costs[set] < IMPOSSIBLE && set.count_ones() as usize >= needed(table)
            }))
        };
        let (own_sets, side_sets) = (possible(table), possible(&side));
        let (mut costs, mut taken) = (vec![IMPOSSIBLE; all + 1], vec![0; all + 1]);
        let partners = |own: usize| side_sets.len().min(1 << (all ^ own).count_ones());
        self.spend(all + own_sets.iter().map(|&own| partners(own)).sum::<usize>())?;
        for &own in &own_sets {
            let offer = |other: usize| {
                if table.costs[own] + side.costs[other] < costs[own | other] {
                    (costs[own | other], taken[own | other]) =
                        (table.costs[own] + side.costs[other], other as u32);
                }
            };
            match partners(own) == side_sets.len() {
                true => side_sets.iter().copied().filter(|other| other & own == 0).for_each(offer),
                false => std::iter::successors(Some(all ^ own), |other| {
                    Some(other.checked_sub(1)? & !own)
                })
                .for_each(offer),
            }
            self.spend(0)?;
        }
        (table.costs, table.room) = (costs, table.room + side.room);
        table.choices.push((taken, Receiver::Branch(Table { costs: Vec::new(), ..side })));
        Ok(())
    }

    fn trace(&self, table: &Table, mut set: usize, wishes: &mut Vec<(usize, usize)>) {
        for (taken, receiver) in table.choices.iter().rev() {
            let taken = taken[set] as usize;
            match receiver {
                Receiver::Place(place) => wishes
                    .extend(taken.checked_ilog2().map(|bit| (self.articles[bit as usize], *place))),
                Receiver::Branch(side) => self.trace(side, taken, wishes),
            }
            set ^= taken;
        }
    }
}
