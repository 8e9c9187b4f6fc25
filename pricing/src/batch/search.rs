//! Depth-first search over sets of orders, with knapsack completion bounds.
//!
//! The time, the charges and the rank-1 terms never fall when a batch grows. So no superset of a batch has a
//! reduced cost below the batch's own, less the most profit that still fits (Wahlen and Gschwind,
//! 2023). That bound ignores the travel that further orders cause. To leave little to ignore, each
//! node sorts its candidates by how much they raise the cost, and a child may add only those
//! before it: every set is then built by taking its costliest order first.

use pickproof_budget::{Budget, Share, Stopped};
use pickproof_instances::Length;

use super::duals::CutState;
use super::knapsack::{Knapsack, coarsening};
use super::{Batch, Collector, Duals, OrderTimes, Rules};
use crate::lanes::{BatchRoutes, OrderIndex};

/// A group of orders that may be added.
#[derive(Clone, Copy)]
struct Candidate {
    leader: OrderIndex,
    weight: i64,
    /// At least what the group earns, here or deeper.
    profit: i64,
    /// At most what the tour and the rank-1 terms rise by; exact for a group of one.
    rise: i64,
    /// The tour with the leader added.
    length: Length,
}

/// A batch whose extensions are being searched.
#[derive(Default)]
struct Node {
    /// The reduced cost, counting the tour as `length`, which is at most the true one, and without
    /// the charges.
    value: i64,
    charges: i64,
    length: Length,
    room: i64,
    candidates: Vec<Candidate>,
    /// The candidates before this one are done, and are in `knapsack`.
    next: usize,
    knapsack: Knapsack,
}

/// The search under one set of duals and rules.
pub struct Search<'a> {
    routes: &'a mut BatchRoutes,
    duals: &'a Duals,
    rules: &'a Rules,
    budget: &'a Budget<'a>,
    capacity: i64,
    coarsening: u32,
    has_due_times: bool,
    /// Whether tours count only with their lower bounds.
    is_relaxed: bool,
    share: Share,
    /// Node 0 only holds every group as a finished candidate. The search starts at node 1.
    nodes: Vec<Node>,
    orders: Vec<OrderIndex>,
    cuts: CutState,
    /// For each leader, how many groups of the batch keep it out.
    blocked: Vec<u32>,
    leaders: Vec<OrderIndex>,
    lengths: Vec<Length>,
}

impl<'a> Search<'a> {
    /// Prepares searches among the orders of `routes`, which have the given weights.
    pub fn new(
        routes: &'a mut BatchRoutes,
        weights: &[i64],
        capacity: i64,
        duals: &'a Duals,
        rules: &'a Rules,
        budget: &'a Budget<'a>,
    ) -> Self {
        let (cuts, coarsening) = (duals.empty_state(), coarsening(capacity));
        let mut all = Node::default();
        all.knapsack.reset((capacity >> coarsening) as usize);
        for leader in rules.leaders() {
            let group = rules.group(leader);
            let weight = group.iter().map(|&order| weights[usize::from(order)]).sum();
            let profit = group.iter().map(|&order| duals.profit(&cuts, order)).sum();
            if weight <= capacity {
                all.candidates.push(Candidate { leader, weight, profit, rise: 0, length: 0 });
                all.knapsack.add((weight >> coarsening) as usize, profit);
            }
        }
        all.next = all.candidates.len();
        routes.set([]);
        Self {
            routes,
            duals,
            rules,
            budget,
            capacity,
            coarsening,
            has_due_times: duals.times().has_due_times(),
            is_relaxed: false,
            share: Share::WHOLE,
            nodes: vec![all],
            orders: Vec::new(),
            cuts,
            blocked: vec![0; weights.len()],
            leaders: Vec::new(),
            lengths: Vec::new(),
        }
    }

    /// The quicker search that takes lower bounds for the lengths. The batches that it offers have
    /// those. No orders may have to be together.
    pub fn relaxed(self) -> Self {
        Self { is_relaxed: true, ..self }
    }

    /// The search that leaves all but a share of the batches to others. A batch belongs to a share by
    /// the first two groups taken, which no limit changes.
    pub fn sharing(self, share: Share) -> Self {
        Self { share, ..self }
    }

    /// Offers every batch that obeys the rules and is below the collector's limit.
    pub fn all(&mut self, collector: &mut impl Collector) -> Result<(), Stopped> {
        self.supersets(&[], u64::MAX, collector).map(drop)
    }

    /// Like [`Self::all`], but gives up after some work. Returns whether it finished.
    pub fn all_within(
        &mut self,
        work: u64,
        collector: &mut impl Collector,
    ) -> Result<bool, Stopped> {
        self.supersets(&[], work, collector)
    }

    /// A heuristic: takes `dropped` groups out of a batch, in each way, and searches the ways to
    /// fill it up again, each for at most `work`. The batch must obey the rules.
    pub fn around(
        &mut self,
        batch: &Batch,
        dropped: usize,
        work: u64,
        collector: &mut impl Collector,
    ) -> Result<(), Stopped> {
        let leads = |order: &OrderIndex| self.rules.leader_of(*order) == *order;
        let leaders: Vec<OrderIndex> = batch.orders().iter().copied().filter(leads).collect();
        let is_ruled_out = |&leader: &OrderIndex| self.rules.group(leader).is_empty();
        if leaders.len() <= dropped || leaders.iter().any(is_ruled_out) {
            return Ok(());
        }
        let mut out: Vec<usize> = (0..dropped).collect();
        let mut kept = Vec::new();
        loop {
            kept.clear();
            kept.extend((0..leaders.len()).filter(|at| !out.contains(at)).map(|at| leaders[at]));
            self.supersets(&kept, work, collector)?;
            // The next combination, in lexicographic order.
            let place = (0..dropped).rfind(|&at| out[at] + dropped - at < leaders.len());
            let Some(place) = place else { return Ok(()) };
            let first = out[place] + 1;
            out[place..].iter_mut().zip(first..).for_each(|(position, next)| *position = next);
        }
    }

    /// Searches the proper supersets of some groups. Returns whether it finished within `work`.
    fn supersets(
        &mut self,
        start: &[OrderIndex],
        work: u64,
        collector: &mut impl Collector,
    ) -> Result<bool, Stopped> {
        let work_limit = self.budget.work().saturating_add(work);
        let value =
            self.duals.tour_cost(0) + start.iter().map(|&leader| self.add(leader)).sum::<i64>();
        let taken = self.nodes[0].candidates.iter().filter(|group| start.contains(&group.leader));
        let room = self.capacity - taken.map(|group| group.weight).sum::<i64>();
        self.open(1, [value, 0], 0, room, collector.limit())?;

        let mut depth = 1;
        let mut finished = true;
        loop {
            let node = &self.nodes[depth];
            finished &= self.budget.work() <= work_limit;
            if node.next < node.candidates.len() && finished {
                if self.visit_next(depth, collector)? {
                    depth += 1;
                    continue;
                }
            } else if depth == 1 {
                start.iter().rev().for_each(|&leader| self.remove(leader));
                return Ok(finished);
            } else {
                depth -= 1;
                self.remove(self.nodes[depth].candidates[self.nodes[depth].next].leader);
            }
            let node = &mut self.nodes[depth];
            let Candidate { weight, profit, .. } = node.candidates[node.next];
            node.next += 1;
            if node.next < node.candidates.len() {
                node.knapsack.add((weight >> self.coarsening) as usize, profit);
            }
        }
    }

    /// Looks at a node's next candidate. Returns whether it was added, and opened a deeper node.
    fn visit_next(
        &mut self,
        depth: usize,
        collector: &mut impl Collector,
    ) -> Result<bool, Stopped> {
        let node = &self.nodes[depth];
        let candidate = node.candidates[node.next];
        let room = node.room - candidate.weight;
        let completion = node.knapsack.best((room >> self.coarsening) as usize);
        let bound = node.value + node.charges + candidate.rise - candidate.profit - completion;
        if bound >= collector.limit() {
            return Ok(false);
        }

        if depth == 2 {
            let first = self.nodes[1].candidates[self.nodes[1].next].leader;
            if !self.share.owns(usize::from(first) + usize::from(candidate.leader)) {
                return Ok(false);
            }
        }
        let without_tour = node.value - self.duals.rate() * node.length;
        let change = self.add(candidate.leader);
        let mut length = candidate.length;
        if self.rules.group(candidate.leader).len() > 1 {
            self.routes.lengths_with(&[candidate.leader], &mut self.lengths);
            length = self.lengths[0];
        }
        let value = without_tour + change + self.duals.rate() * length;
        let (times, group) = (self.duals.times(), self.rules.group(candidate.leader));
        if self.has_due_times && group.len() > 1 {
            let own = times.of_orders(&self.orders);
            if times.time(own, length) > own.due {
                self.remove(candidate.leader);
                return Ok(false);
            }
        }
        let charges = self.duals.charges(&self.orders, length);
        if value + charges < collector.limit() && (depth > 1 || self.share.owns(0)) {
            collector.offer(value + charges, &self.orders, length);
        }
        self.open(depth + 1, [value, charges], length, room, collector.limit())?;
        Ok(true)
    }

    /// Sets up a node with those of its parent's finished candidates that can still lead below the
    /// limit. The parent's knapsack covers them all, so it bounds what they earn together.
    fn open(
        &mut self,
        depth: usize,
        [value, charges]: [i64; 2],
        length: Length,
        room: i64,
        limit: i64,
    ) -> Result<(), Stopped> {
        if self.nodes.len() == depth {
            self.nodes.push(Node::default());
        }
        let (above, below) = self.nodes.split_at_mut(depth);
        let (parent, node) = (&above[depth - 1], &mut below[0]);
        (node.value, node.length, node.room, node.next) = (value, length, room, 0);
        node.charges = charges;
        let (coarsening, times) = (self.coarsening, self.duals.times());
        let own = self.has_due_times.then(|| times.of_orders(&self.orders));
        let is_in_time = |leader: OrderIndex, length: Length| {
            let joint = |own: OrderTimes| own.and(times.of_orders(self.rules.group(leader)));
            own.map(joint).is_none_or(|own| times.time(own, length) <= own.due)
        };
        let promising = |group: &Candidate| {
            let completion = parent.knapsack.best(((room - group.weight) >> coarsening) as usize);
            value + charges + group.rise - group.profit - completion < limit
        };

        node.candidates.clear();
        for group in &parent.candidates[..parent.next] {
            let group = Candidate { rise: 0, ..*group };
            if group.weight <= room
                && self.blocked[usize::from(group.leader)] == 0
                && promising(&group)
                && is_in_time(group.leader, length)
            {
                node.candidates.push(group);
            }
        }
        let mut work = 150 + 5 * parent.next;
        // Where exact tours are costly, bounds first discard what they can.
        let stages: &[bool] = match self.routes.is_quick() {
            _ if self.is_relaxed => &[false],
            true => &[true],
            false => &[false, true],
        };
        for &exactly in stages {
            if node.candidates.is_empty() {
                break;
            }
            self.leaders.clear();
            self.leaders.extend(node.candidates.iter().map(|group| group.leader));
            work += match exactly {
                true => self.routes.lengths_with(&self.leaders, &mut self.lengths),
                false => self.routes.bounds_with(&self.leaders, &mut self.lengths),
            };
            let mut lengths = self.lengths.iter();
            node.candidates.retain_mut(|group| {
                group.length = lengths.next().map_or(length, |&joint| joint.max(length));
                group.rise = self.duals.rate() * (group.length - length);
                promising(group) && is_in_time(group.leader, group.length)
            });
        }
        if self.duals.has_cuts_on_orders() || self.is_relaxed {
            node.candidates.retain_mut(|group| {
                work += 40;
                group.rise += self.duals.penalty(&self.cuts, group.leader);
                let members = self.rules.group(group.leader).iter();
                group.profit = members.map(|&order| self.duals.profit(&self.cuts, order)).sum();
                promising(group)
            });
        }
        work += 60 * node.candidates.len();
        if !node.candidates.is_empty() {
            node.candidates.sort_unstable_by_key(|group| (group.rise, group.leader));
            node.knapsack.reset((room >> coarsening) as usize);
        }
        self.budget.spend(work)
    }

    /// Adds a group to the batch, and returns the change in reduced cost apart from the tour's.
    fn add(&mut self, leader: OrderIndex) -> i64 {
        self.blocked[usize::from(leader)] += 1;
        self.rules.apart(leader).iter().for_each(|&other| self.blocked[usize::from(other)] += 1);
        let mut change = 0;
        for &order in self.rules.group(leader) {
            self.orders.push(order);
            self.routes.push(order);
            change += self.duals.add(&mut self.cuts, order);
        }
        change
    }

    /// Removes the group that was added last.
    fn remove(&mut self, leader: OrderIndex) {
        self.blocked[usize::from(leader)] -= 1;
        self.rules.apart(leader).iter().for_each(|&other| self.blocked[usize::from(other)] -= 1);
        for &order in self.rules.group(leader) {
            self.orders.pop();
            self.routes.pop();
            self.duals.remove(&mut self.cuts, order);
        }
    }
}
