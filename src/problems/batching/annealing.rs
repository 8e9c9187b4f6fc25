//! Simulated annealing over moves of one order and swaps of two.
//!
//! Batches may be overloaded or late at a price, which rises until they are not: good solutions fill the
//! trolleys so tightly that few moves lead from one feasible solution to another. One pass over the
//! SIMD lanes gives the exact tour of a batch with each other order added, so all moves are priced
//! from tables that only a move carried out has to renew.

use pickproof_budget::{Budget, Stopped};
use pickproof_instances::{Length, Problem};
use pickproof_pricing::batch::{Batch, OrderTimes};
use pickproof_pricing::lanes::OrderIndex;
use rand::Rng;

use super::orders::{Orders, QUICK_STEPS};

/// The most orders searched at once. The tables grow with its square.
const MOST_ORDERS: usize = 1000;
/// As a share of a typical tour: for short runs, and for those over all orders with quick tours.
const FIRST_TEMPERATURE: [f64; 2] = [0.013, 0.007];
/// The factor by which it falls over a run.
const COOLING: f64 = 0.2;

/// Improves the batches of all orders with about `work`. `None` if they stay infeasible.
pub(super) fn improve(
    orders: &mut Orders,
    batches: Vec<Batch>,
    work: u64,
    random: &mut impl Rng,
    budget: &Budget,
) -> Option<Vec<Batch>> {
    let better = anneal(orders, &batches, &[], work, random, budget);
    better.or_else(|| orders.are_feasible(&batches, QUICK_STEPS).then_some(batches))
}

/// Feasible batches for the orders `inside` that cost less than theirs, or at all if those are not
/// feasible. The batches `outside` stay.
pub(super) fn anneal(
    orders: &mut Orders,
    inside: &[Batch],
    outside: &[Batch],
    work: u64,
    random: &mut impl Rng,
    budget: &Budget,
) -> Option<Vec<Batch>> {
    let mut best = None;
    if (1..=MOST_ORDERS).contains(&inside.iter().map(|batch| batch.orders().len()).sum()) {
        // At the deadline, the best batches so far still count.
        let _ = Annealing::new(orders, inside, outside, budget)
            .and_then(|mut annealing| annealing.run(work, random, &mut best));
    }
    best
}

#[derive(Clone, Default)]
struct Trolley {
    /// Positions in [`Annealing::members`].
    load: Vec<usize>,
    weight: i64,
    times: OrderTimes,
    length: Length,
    /// The length with each member added.
    with: Vec<Length>,
}

/// An order of the window.
#[derive(Clone, Default)]
struct Member {
    weight: i64,
    times: OrderTimes,
    trolley: usize,
    /// The times of its batch without it.
    others: OrderTimes,
    /// The length of its batch without it.
    without: Length,
    /// The length of its batch with each member in its place.
    replaced: Vec<Length>,
}

struct Annealing<'a, 'b> {
    orders: &'a mut Orders<'b>,
    outside: &'a [Batch],
    budget: &'a Budget<'a>,
    indices: Vec<OrderIndex>,
    members: Vec<Member>,
    /// At least one is empty, if there may be more batches.
    trolleys: Vec<Trolley>,
    /// The penalties on a unit of overload and of lateness, and how much dearer the time of the
    /// batches that are due first is.
    penalties: [f64; 3],
    earliest_due: f64,
}

/// An order goes to a trolley, and perhaps one of that trolley's takes its place.
struct Move {
    change: f64,
    trolley: usize,
    partner: Option<usize>,
}

impl<'a, 'b> Annealing<'a, 'b> {
    fn new(
        orders: &'a mut Orders<'b>,
        batches: &[Batch],
        outside: &'a [Batch],
        budget: &'a Budget,
    ) -> Result<Self, Stopped> {
        let indices: Vec<OrderIndex> = batches.iter().flat_map(Batch::orders).copied().collect();
        let member = |&order: &OrderIndex| Member {
            weight: orders.weight(&[order]),
            times: orders.times.of_orders(&[order]),
            ..Member::default()
        };
        let members = indices.iter().map(member).collect();
        let mut positions = 0..;
        let trolley = |batch: &Batch| Trolley {
            load: positions.by_ref().take(batch.orders().len()).collect(),
            ..Trolley::default()
        };
        let (trolleys, earliest_due) =
            (batches.iter().map(trolley).collect(), orders.times.of_orders(&indices).due as f64);
        let mut annealing = Self {
            orders,
            outside,
            budget,
            indices,
            members,
            trolleys,
            penalties: [0.0; 3],
            earliest_due,
        };
        (0..batches.len()).try_for_each(|trolley| annealing.renew(trolley))?;
        annealing.keep_one_empty()?;
        Ok(annealing)
    }

    fn keep_one_empty(&mut self) -> Result<(), Stopped> {
        let may_grow = self.trolleys.len() + self.outside.len() < self.orders.most_batches();
        if may_grow && self.trolleys.iter().all(|trolley| !trolley.load.is_empty()) {
            self.trolleys.push(Trolley::default());
            self.renew(self.trolleys.len() - 1)?;
        }
        Ok(())
    }

    /// Recomputes all that depends on one trolley's load.
    fn renew(&mut self, index: usize) -> Result<(), Stopped> {
        let (routes, trolley) = (&mut self.orders.routes, &mut self.trolleys[index]);
        let load = &trolley.load;
        for &out in load {
            let others = load.iter().copied().filter(|&other| other != out);
            routes.set(others.clone().map(|other| self.indices[other]));
            let times = others.clone().map(|other| self.members[other].times);
            let times = times.fold(OrderTimes::default(), OrderTimes::and);
            let member = &mut self.members[out];
            member.others = times;
            self.budget.spend(routes.lengths_with(&self.indices, &mut member.replaced))?;
            member.without = others.take(1).map(|other| member.replaced[other]).sum();
            member.trolley = index;
        }
        routes.set(load.iter().map(|&member| self.indices[member]));
        self.budget.spend(routes.lengths_with(&self.indices, &mut trolley.with))?;
        trolley.length = load.first().map_or(0, |&member| trolley.with[member]);
        let times = load.iter().map(|&member| self.members[member].times);
        trolley.times = times.fold(OrderTimes::default(), OrderTimes::and);
        trolley.weight = load.iter().map(|&member| self.members[member].weight).sum();
        Ok(())
    }

    /// The time of a batch that is not empty, with the penalties on it.
    #[inline]
    fn cost<const TIMED: bool>(&self, length: Length, weight: i64, times: OrderTimes) -> f64 {
        let [overload, lateness, urgency] = self.penalties;
        let overload = overload * (weight - self.orders.capacity).max(0) as f64;
        if !TIMED {
            return length as f64 + overload;
        }
        let (time, due) = (self.orders.times.time(times, length) as f64, times.due as f64);
        time + overload
            + lateness * (time - due).max(0.0)
            + urgency * time * self.earliest_due / due.max(1.0)
    }

    fn best_move<const TIMED: bool>(&self, position: usize) -> Option<Move> {
        let member = &self.members[position];
        let cost = |length, weight, times| self.cost::<TIMED>(length, weight, times);
        let present = |own: &Trolley| {
            if own.load.is_empty() { 0.0 } else { cost(own.length, own.weight, own.times) }
        };
        let home = &self.trolleys[member.trolley];
        let left = home.weight - member.weight;
        let without =
            if home.load.len() > 1 { cost(member.without, left, member.others) } else { 0.0 };
        let mut best: Option<Move> = None;
        let trolleys = self.trolleys.iter().enumerate();
        for (index, trolley) in trolleys.filter(|(index, _)| *index != member.trolley) {
            let (before, joined) =
                (present(home) + present(trolley), trolley.weight + member.weight);
            let mut consider = |after: f64, partner| {
                if best.as_ref().is_none_or(|best| after - before < best.change) {
                    best = Some(Move { change: after - before, trolley: index, partner });
                }
            };
            if home.load.len() > 1 || !trolley.load.is_empty() {
                let there = cost(trolley.with[position], joined, trolley.times.and(member.times));
                consider(without + there, None);
            }
            for &other in &trolley.load {
                let partner = &self.members[other];
                let times = [member.others.and(partner.times), partner.others.and(member.times)];
                let here = cost(member.replaced[other], left + partner.weight, times[0]);
                let there = cost(partner.replaced[position], joined - partner.weight, times[1]);
                consider(here + there, Some(other));
            }
        }
        best
    }

    fn apply(&mut self, position: usize, chosen: Move) -> Result<(), Stopped> {
        let Move { trolley, partner, .. } = chosen;
        let home = self.members[position].trolley;
        self.trolleys[home].load.retain(|&member| member != position);
        self.trolleys[home].load.extend(partner);
        self.trolleys[trolley].load.retain(|&member| Some(member) != partner);
        self.trolleys[trolley].load.push(position);
        self.renew(home)?;
        self.renew(trolley)?;
        self.keep_one_empty()
    }

    fn loaded(&self) -> impl Iterator<Item = &Trolley> {
        self.trolleys.iter().filter(|trolley| !trolley.load.is_empty())
    }

    fn total_time(&self) -> i64 {
        self.loaded().map(|trolley| self.orders.times.time(trolley.times, trolley.length)).sum()
    }

    /// Whether some batch is overloaded, and whether one is late even if it starts at once.
    fn faults(&self) -> [bool; 2] {
        let is_overloaded = |own: &Trolley| own.weight > self.orders.capacity;
        let is_late = |own: &Trolley| self.orders.times.time(own.times, own.length) > own.times.due;
        [self.loaded().any(is_overloaded), self.loaded().any(is_late)]
    }

    /// Whether the pickers can work these batches and those outside.
    fn can_be_worked(&self) -> Result<bool, Stopped> {
        if self.orders.scheduled_pickers().is_none() {
            return Ok(self.loaded().count() + self.outside.len() <= self.orders.most_batches());
        }
        let batches = [&self.batches()[..], self.outside].concat();
        let works = self.orders.are_feasible(&batches, QUICK_STEPS);
        self.budget.spend(100 * batches.len() + if works { 0 } else { 60 * QUICK_STEPS })?;
        Ok(works)
    }

    fn batches(&self) -> Vec<Batch> {
        let batch = |trolley: &Trolley| {
            let orders: Vec<OrderIndex> =
                trolley.load.iter().map(|&member| self.indices[member]).collect();
            Batch::new(&orders, trolley.length)
        };
        self.loaded().map(batch).collect()
    }

    /// Anneals for about `work`, and keeps in `best` any feasible batches that are the best so far.
    fn run(
        &mut self,
        work: u64,
        random: &mut impl Rng,
        best: &mut Option<Vec<Batch>>,
    ) -> Result<(), Stopped> {
        let (count, start, is_timed) =
            (self.members.len(), self.budget.work(), self.orders.instance.timing().is_some());
        let is_feasible = self.faults() == [false; 2] && self.can_be_worked()?;
        let mut least = if is_feasible { self.total_time() } else { i64::MAX };
        let length: Length = self.loaded().map(|trolley| trolley.length).sum();
        let typical_tour =
            (self.orders.times.travel * length).max(1) as f64 / self.loaded().count() as f64;
        let typical_batch = typical_tour + self.orders.times.setup as f64;
        let fair_price = typical_batch / self.orders.capacity as f64;
        // Under a threshold, any feasible batches will do.
        let stops_at_first = self.orders.instance.problem() == Problem::MinMaxBatching;
        self.penalties = [if stops_at_first { 1e3 * typical_batch } else { fair_price }, 1.0, 0.0];
        let heat = FIRST_TEMPERATURE
            [usize::from(self.outside.is_empty() && self.orders.routes.is_quick())];
        while self.budget.work() - start < work {
            let progress = (self.budget.work() - start) as f64 / work as f64;
            let temperature = typical_tour * heat * COOLING.powf(progress);
            for _ in 0..count {
                self.budget.spend(50 + if is_timed { 6 } else { 3 } * count)?;
                let position = random.random_range(0..count);
                let allowance = -temperature * random.random::<f64>().ln();
                let chosen = if is_timed {
                    self.best_move::<true>(position)
                } else {
                    self.best_move::<false>(position)
                };
                let Some(chosen) = chosen.filter(|best| best.change < allowance) else { continue };
                self.apply(position, chosen)?;
                let is_better = self.faults() == [false; 2] && self.total_time() < least;
                if is_better && self.can_be_worked()? {
                    (least, *best) = (self.total_time(), Some(self.batches()));
                    if stops_at_first {
                        return Ok(());
                    }
                }
            }
            let [is_overloaded, is_late] = self.faults();
            let is_crowded = !is_overloaded && !is_late && !self.can_be_worked()?;
            let adapted = |price: f64, is_too_low: bool| price * if is_too_low { 1.1 } else { 0.7 };
            let [overload, lateness, urgency] = self.penalties;
            let next = || adapted(overload, is_overloaded).clamp(0.2 * fair_price, typical_batch);
            self.penalties = [
                if stops_at_first { overload } else { next() },
                adapted(lateness, is_late).clamp(0.5, 20.0),
                adapted(urgency + if is_crowded { 0.02 } else { 0.0 }, is_crowded).min(10.0),
            ];
        }
        Ok(())
    }
}
