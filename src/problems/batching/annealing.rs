//! Simulated annealing over moves of one order and swaps of two.
//!
//! Batches may be overloaded at a price, which rises until they are not: good solutions fill the
//! trolleys so tightly that few moves lead from one feasible solution to another. One pass over the
//! SIMD lanes gives the exact tour of a batch with each other order added, so all moves are priced
//! from tables that only a move carried out has to renew.

use pickproof_instances::Length;
use pickproof_pricing::batch::Batch;
use pickproof_pricing::lanes::OrderIndex;
use pickproof_pricing::{Budget, Stopped};
use rand::Rng;

use super::Orders;

/// About the most orders searched at once. The tables grow with its square.
const WINDOW: usize = 250;
/// As a share of a typical tour, and the factor by which it falls over a run.
const FIRST_TEMPERATURE: f64 = 0.007;
const COOLING: f64 = 0.2;

/// Improves batches, which may be overloaded, with about `work`. `None` if they stay overloaded.
pub(super) fn improve(
    orders: &mut Orders,
    mut batches: Vec<Batch>,
    work: u64,
    random: &mut impl Rng,
    budget: &Budget,
) -> Option<Vec<Batch>> {
    // Batches of similar length tend to cover similar ground.
    batches.sort_by_key(Batch::length);
    let windows = orders.weights.len().div_ceil(WINDOW).max(1);
    let mut improved = Vec::new();
    for window in batches.chunks(batches.len().div_ceil(windows).max(1)) {
        let fits = window.iter().all(|batch| orders.weight(batch.orders()) <= orders.capacity);
        let mut best = fits.then(|| window.to_vec());
        let size: usize = window.iter().map(|batch| batch.orders().len()).sum();
        if work > 0 && size <= 4 * WINDOW {
            // At the deadline, the best batches so far still count.
            let _ = Annealing::new(orders, window, budget)
                .and_then(|mut annealing| annealing.run(work / windows as u64, random, &mut best));
        }
        improved.extend(best?);
    }
    Some(improved)
}

#[derive(Clone, Default)]
struct Trolley {
    /// Positions in [`Annealing::members`].
    load: Vec<usize>,
    weight: i64,
    length: Length,
    /// The length with each member added.
    with: Vec<Length>,
}

/// An order of the window.
#[derive(Clone, Default)]
struct Member {
    weight: i64,
    trolley: usize,
    /// The length of its batch without it.
    without: Length,
    /// The length of its batch with each member in its place.
    replaced: Vec<Length>,
}

struct Annealing<'a> {
    orders: &'a mut Orders,
    budget: &'a Budget<'a>,
    indices: Vec<OrderIndex>,
    members: Vec<Member>,
    /// At least one is empty.
    trolleys: Vec<Trolley>,
}

/// An order goes to a trolley, and perhaps one of that trolley's takes its place.
struct Move {
    change: f64,
    trolley: usize,
    partner: Option<usize>,
}

impl<'a> Annealing<'a> {
    fn new(orders: &'a mut Orders, batches: &[Batch], budget: &'a Budget) -> Result<Self, Stopped> {
        let indices: Vec<OrderIndex> = batches.iter().flat_map(Batch::orders).copied().collect();
        let member =
            |&order: &OrderIndex| Member { weight: orders.weight(&[order]), ..Member::default() };
        let members = indices.iter().map(member).collect();
        let mut positions = 0..;
        let trolley = |batch: &Batch| Trolley {
            load: positions.by_ref().take(batch.orders().len()).collect(),
            ..Trolley::default()
        };
        let trolleys = batches.iter().map(trolley).chain([Trolley::default()]).collect();
        let mut annealing = Self { orders, budget, indices, members, trolleys };
        (0..=batches.len()).try_for_each(|trolley| annealing.renew(trolley))?;
        Ok(annealing)
    }

    /// Recomputes all that depends on one trolley's load.
    fn renew(&mut self, index: usize) -> Result<(), Stopped> {
        let (routes, trolley) = (&mut self.orders.routes, &mut self.trolleys[index]);
        let load = &trolley.load;
        for &out in load {
            let others = load.iter().copied().filter(|&other| other != out);
            routes.set(others.clone().map(|other| self.indices[other]));
            let member = &mut self.members[out];
            self.budget.spend(routes.lengths_with(&self.indices, &mut member.replaced))?;
            member.without = others.take(1).map(|other| member.replaced[other]).sum();
            member.trolley = index;
        }
        routes.set(load.iter().map(|&member| self.indices[member]));
        self.budget.spend(routes.lengths_with(&self.indices, &mut trolley.with))?;
        trolley.length = load.first().map_or(0, |&member| trolley.with[member]);
        trolley.weight = load.iter().map(|&member| self.members[member].weight).sum();
        Ok(())
    }

    fn excess(&self, weight: i64) -> i64 {
        (weight - self.orders.capacity).max(0)
    }

    fn best_move(&self, position: usize, price: f64) -> Option<Move> {
        let member = &self.members[position];
        let home = &self.trolleys[member.trolley];
        let mut best: Option<Move> = None;
        for (index, trolley) in
            self.trolleys.iter().enumerate().filter(|(index, _)| *index != member.trolley)
        {
            let excess_before = self.excess(home.weight) + self.excess(trolley.weight);
            let mut consider = |lengths: Length, shifted: i64, partner| {
                let excess =
                    self.excess(home.weight - shifted) + self.excess(trolley.weight + shifted);
                let change = (lengths - home.length - trolley.length) as f64
                    + price * (excess - excess_before) as f64;
                if best.as_ref().is_none_or(|best| change < best.change) {
                    best = Some(Move { change, trolley: index, partner });
                }
            };
            if home.load.len() > 1 || !trolley.load.is_empty() {
                consider(member.without + trolley.with[position], member.weight, None);
            }
            for &other in &trolley.load {
                let partner = &self.members[other];
                consider(
                    member.replaced[other] + partner.replaced[position],
                    member.weight - partner.weight,
                    Some(other),
                );
            }
        }
        best
    }

    fn apply(
        &mut self,
        position: usize,
        Move { trolley, partner, .. }: Move,
    ) -> Result<(), Stopped> {
        let home = self.members[position].trolley;
        self.trolleys[home].load.retain(|&member| member != position);
        self.trolleys[home].load.extend(partner);
        self.trolleys[trolley].load.retain(|&member| Some(member) != partner);
        self.trolleys[trolley].load.push(position);
        self.renew(home)?;
        self.renew(trolley)?;
        if self.trolleys.iter().all(|trolley| !trolley.load.is_empty()) {
            self.trolleys.push(Trolley::default());
            self.renew(self.trolleys.len() - 1)?;
        }
        Ok(())
    }

    fn length(&self) -> Length {
        self.trolleys.iter().map(|trolley| trolley.length).sum()
    }

    fn batches(&self) -> Vec<Batch> {
        let batch = |trolley: &Trolley| {
            let orders: Vec<OrderIndex> =
                trolley.load.iter().map(|&member| self.indices[member]).collect();
            Batch::new(&orders, trolley.length)
        };
        self.trolleys.iter().filter(|trolley| !trolley.load.is_empty()).map(batch).collect()
    }

    /// Anneals for about `work`, and keeps the shortest feasible batches in `best`.
    fn run(
        &mut self,
        work: u64,
        random: &mut impl Rng,
        best: &mut Option<Vec<Batch>>,
    ) -> Result<(), Stopped> {
        let (count, start) = (self.members.len(), self.budget.work());
        let mut shortest =
            best.as_ref().map_or(Length::MAX, |batches| batches.iter().map(Batch::length).sum());
        let typical_tour = self.length().max(1) as f64 / (self.trolleys.len() - 1) as f64;
        let fair_price = typical_tour / self.orders.capacity as f64;
        let mut price = fair_price;
        let mut feasible = self.trolleys.iter().all(|trolley| self.excess(trolley.weight) == 0);
        while self.budget.work() - start < work {
            let progress = (self.budget.work() - start) as f64 / work as f64;
            let temperature = typical_tour * FIRST_TEMPERATURE * COOLING.powf(progress);
            for _ in 0..count {
                self.budget.spend(50 + 3 * count)?;
                let position = random.random_range(0..count);
                let allowance = -temperature * random.random::<f64>().ln();
                let Some(chosen) =
                    self.best_move(position, price).filter(|best| best.change < allowance)
                else {
                    continue;
                };
                self.apply(position, chosen)?;
                feasible = self.trolleys.iter().all(|trolley| self.excess(trolley.weight) == 0);
                if feasible && self.length() < shortest {
                    (shortest, *best) = (self.length(), Some(self.batches()));
                }
            }
            price =
                (price * if feasible { 0.7 } else { 1.1 }).clamp(0.2 * fair_price, typical_tour);
        }
        Ok(())
    }
}
