//! The extended state space of Heßler and Irnich (2024), searched for the most rewarding tour.
//!
//! All ways to serve a sub-aisle by the same action lead between the same states, so each search
//! first finds the best turning points for each action, and then sweeps the plain state space.

use std::ops::Range;

use pickproof_instances::{Length, Warehouse};

use super::{PresolvedStock, SubAisle};
use crate::route::states::{Action, StateSpace};

/// Above every value, even after prizes are subtracted from it.
const UNREACHABLE: i64 = 1 << 62;

/// A tour, by what it reaches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plan {
    /// With the spur to the depot.
    pub length: Length,
    /// The stretches that it passes.
    pub stretches: Range<usize>,
    reached: Box<[u64]>,
}

impl Plan {
    /// Whether it reaches a position.
    #[inline]
    pub fn reaches(&self, position: usize) -> bool {
        (self.reached[position / 64] >> (position % 64)) & 1 == 1
    }

    /// The positions that it reaches, rising.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        crate::bits::members(self.reached.iter().copied())
    }
}

/// A prize for each unit reached among some positions of one sub-aisle, up to a cap.
struct CappedPrize {
    prize: i64,
    cap: i64,
    /// The units at all of them.
    total: i64,
}

impl CappedPrize {
    /// The prize that is lost when so many units are not reached.
    #[inline]
    fn loss(&self, skipped: i64) -> i64 {
        self.prize * (skipped - (self.total - self.cap)).max(0)
    }
}

/// A position's units towards a capped prize.
#[derive(Clone, Copy)]
struct CappedUnits {
    position: usize,
    capped: usize,
    amount: i64,
}

/// A plan's value is `scale * length` less its prizes, none of which is negative. The caller keeps
/// both parts below `2^61`.
pub struct Prizes {
    scale: i64,
    /// For reaching each position.
    pub positions: Vec<i64>,
    /// For passing each stretch.
    pub stretches: Vec<i64>,
    capped: Vec<CappedPrize>,
    shares: Vec<CappedUnits>,
}

impl Prizes {
    /// No prizes yet.
    pub fn new(stock: &PresolvedStock, scale: i64) -> Self {
        let (positions, stretches) = (vec![0; stock.positions.len()], vec![0; stock.stretches()]);
        Self { scale, positions, stretches, capped: Vec::new(), shares: Vec::new() }
    }

    /// Pays `prize` for each unit of the amounts reached, up to `cap`. The positions rise within
    /// one sub-aisle, and no amount is above the cap.
    pub fn add_capped(&mut self, amounts: &[(usize, i64)], cap: i64, prize: i64) {
        let (total, capped) = (amounts.iter().map(|(_, amount)| amount).sum(), self.capped.len());
        if total <= cap {
            amounts.iter().for_each(|&(at, amount)| self.positions[at] += prize * amount);
        } else {
            let share = |&(position, amount)| CappedUnits { position, capped, amount };
            self.shares.extend(amounts.iter().map(share));
            self.capped.push(CappedPrize { prize, cap, total });
        }
    }

    /// The value of a plan.
    pub fn value(&self, plan: &Plan) -> i64 {
        let reached: i64 = plan.positions().map(|position| self.positions[position]).sum();
        let passed: i64 = self.stretches[plan.stretches.clone()].iter().sum();
        let earned = |shares: &[CappedUnits]| {
            let reached = shares.iter().filter(|share| plan.reaches(share.position));
            let units: i64 = reached.map(|share| share.amount).sum();
            let CappedPrize { prize, cap, .. } = self.capped[shares[0].capped];
            prize * units.min(cap)
        };
        let capped: i64 = self.shares.chunk_by(|a, b| a.capped == b.capped).map(earned).sum();
        self.scale * plan.length - reached - passed - capped
    }
}

/// What the presolve and branching require of a plan.
#[derive(Clone)]
pub struct Rules {
    /// Whether to reach each position.
    pub positions: Vec<Option<bool>>,
    /// Whether to pass each stretch.
    pub stretches: Vec<Option<bool>>,
}

impl Rules {
    /// Only that the required positions are reached.
    pub fn new(stock: &PresolvedStock) -> Self {
        let positions =
            stock.positions.iter().map(|position| position.required.then_some(true)).collect();
        Self { positions, stretches: vec![None; stock.stretches()] }
    }
}

/// The best way to serve a sub-aisle by one action.
#[derive(Clone)]
struct Service {
    value: i64,
    length: Length,
    /// The positions that it does not reach.
    skipped: Range<usize>,
}

const FORBIDDEN: Service = Service { value: UNREACHABLE, length: 0, skipped: 0..0 };

/// The arcs of a stage as `(from, choice)`, grouped by their targets.
#[derive(Clone)]
struct Incoming {
    arcs: Vec<(u32, u8)>,
    starts: Vec<usize>,
}

/// Finds best plans, reusing its memory.
#[derive(Clone)]
pub struct Planner {
    blocks: usize,
    spur: Length,
    depot_visit: (usize, Action),
    stages: Vec<Incoming>,
    services: Vec<[Service; Action::ALL.len()]>,
    /// The positions of a sub-aisle at which a turn can pay, each with the prizes up to it.
    turns: Vec<(usize, i64)>,
    /// The shares of the capped prizes by position, and for each such prize the units skipped.
    shares: Vec<CappedUnits>,
    skipped: Vec<i64>,
    /// The least value of every state after every stage, and the arc that gives it.
    values: Vec<i64>,
    choices: Vec<(u32, u8)>,
}

impl Planner {
    /// A planner for the warehouse.
    pub fn new(warehouse: &Warehouse) -> Self {
        let incoming = |stage: &crate::route::states::Stage| {
            let mut arcs = stage.arcs.clone();
            arcs.sort_by_key(|arc| arc.to);
            let start = |to: u32| arcs.partition_point(|arc| arc.to < to);
            let starts = (0..=stage.targets as u32).map(start).collect();
            Incoming { arcs: arcs.iter().map(|arc| (arc.from, arc.choice)).collect(), starts }
        };
        Self {
            blocks: warehouse.blocks(),
            spur: warehouse.depot().spur,
            depot_visit: Action::reaching_depot(warehouse),
            stages: StateSpace::of(warehouse.blocks()).stages.iter().map(incoming).collect(),
            services: Vec::new(),
            turns: Vec::new(),
            shares: Vec::new(),
            skipped: Vec::new(),
            values: Vec::new(),
            choices: Vec::new(),
        }
    }

    /// The work of one search.
    pub fn work(&self, stock: &PresolvedStock) -> usize {
        let arcs: usize = self.stages.iter().map(|stage| stage.arcs.len()).sum();
        2 * arcs * stock.columns.len() + 10 * stock.positions.len()
    }

    /// The plan of least value, with that value. `None` if no plan meets the rules.
    pub fn best(
        &mut self,
        stock: &PresolvedStock,
        prizes: &Prizes,
        rules: &Rules,
    ) -> Option<(i64, Plan)> {
        self.services.clear();
        self.shares.clone_from(&prizes.shares);
        self.shares.sort_unstable_by_key(|share| share.position);
        self.skipped.clear();
        self.skipped.resize(prizes.capped.len(), 0);
        for sub_aisle in &stock.sub_aisles {
            let services = self.services_of(stock, sub_aisle, prizes, rules);
            self.services.push(services);
        }
        let value = self.sweep(stock, prizes, rules);
        (value < UNREACHABLE / 2)
            .then(|| (value + prizes.scale * 2 * self.spur, self.trace_back(stock)))
    }

    fn services_of(
        &mut self,
        stock: &PresolvedStock,
        sub_aisle: &SubAisle,
        prizes: &Prizes,
        rules: &Rules,
    ) -> [Service; Action::ALL.len()] {
        let (all, (front, back)) = (sub_aisle.positions.clone(), sub_aisle.ends);
        let from = |position: usize| self.shares.partition_point(|share| share.position < position);
        let mut shares = &self.shares[from(all.start)..from(all.end)];
        self.turns.clear();
        let (mut total, mut banned, mut ahead) =
            (0, None::<Range<usize>>, shares.iter().peekable());
        for position in all.clone() {
            total += prizes.positions[position];
            let own = std::iter::from_fn(|| ahead.next_if(|share| share.position == position));
            let has_shares = own.count() > 0;
            match rules.positions[position] {
                Some(false) => {
                    banned = Some(banned.map_or(position, |banned| banned.start)..position + 1)
                }
                None if prizes.positions[position] == 0 && !has_shares => {}
                _ => self.turns.push((position, total)),
            }
        }
        // Skips the units of the shares before a position, and returns what that loses.
        let skip = |skipped: &mut [i64], shares: &mut &[CappedUnits], end: usize| {
            let mut loss = 0;
            while let Some(share) = shares.first().filter(|share| share.position < end) {
                let (capped, units) = (&prizes.capped[share.capped], &mut skipped[share.capped]);
                loss += capped.loss(*units + share.amount) - capped.loss(*units);
                *units += share.amount;
                *shares = &shares[1..];
            }
            loss
        };
        let everything = total + skip(&mut self.skipped, &mut { shares }, all.end);

        let mut services = [FORBIDDEN; Action::ALL.len()];
        let mut offer = |action: Action, length: Length, lost: i64, skipped: Range<usize>| {
            let value = prizes.scale * length - everything + lost;
            let allowed = banned
                .as_ref()
                .is_none_or(|banned| skipped.start <= banned.start && banned.end <= skipped.end);
            if allowed && value < services[action as usize].value {
                services[action as usize] = Service { value, length, skipped };
            }
        };
        offer(Action::Once, back - front, 0, 0..0);
        offer(Action::Twice, 2 * (back - front), 0, 0..0);
        // The front part ends at the turn before `first`, and the back part starts at turn `end`.
        // A part that turns elsewhere reaches nothing more of worth, and touching an end of the
        // sub-aisle for nothing only constrains the tour.
        let (turns, y) = (&self.turns[..], |position: usize| stock.positions[position].point.y);
        for first in 0..=turns.len() {
            let ahead = first.checked_sub(1).map(|last| turns[last]);
            let (start, before) =
                ahead.map_or((all.start, 0), |(position, sum)| (position + 1, sum));
            let front_length = ahead.map_or(0, |(position, _)| 2 * (y(position) - front));
            shares = &shares[shares.partition_point(|share| share.position < start)..];
            shares.iter().for_each(|share| self.skipped[share.capped] = 0);
            let (mut rest, mut lost) = (shares, -before);
            for end in first..=turns.len() {
                let Some(&(position, sum)) = turns.get(end) else {
                    lost += skip(&mut self.skipped, &mut rest, all.end);
                    let action = if ahead.is_some() { Action::Front } else { Action::Skip };
                    offer(action, front_length, lost + total, start..all.end);
                    break;
                };
                lost += skip(&mut self.skipped, &mut rest, position);
                let action = if ahead.is_some() { Action::Both } else { Action::Back };
                let length = front_length + 2 * (back - y(position));
                offer(action, length, lost + sum - prizes.positions[position], start..position);
                if rules.positions[position] == Some(true) {
                    break;
                }
            }
        }
        services
    }

    /// Returns the least value of a complete tour.
    fn sweep(&mut self, stock: &PresolvedStock, prizes: &Prizes, rules: &Rules) -> i64 {
        let states = self.stages[self.stages.len() - 1].starts.len() - 1;
        let per_column: usize = self.stages.iter().map(|stage| stage.starts.len() - 1).sum();
        self.values.resize(states + per_column * stock.columns.len(), 0);
        self.choices.resize(self.values.len(), (0, 0));
        self.values[..states].fill(UNREACHABLE);
        self.values[StateSpace::START] = 0;
        let mut layer = 0..states;
        for column in &stock.columns {
            for (index, stage) in self.stages.iter().enumerate() {
                let mut costs = [UNREACHABLE - 1; 8];
                if index >= self.blocks {
                    (0..3)
                        .for_each(|edges| costs[edges] = prizes.scale * column.step * edges as i64);
                } else if let Some(first) = column.first_sub_aisle {
                    let services = self.services[first + index].iter();
                    for (cost, service) in costs.iter_mut().zip(services) {
                        *cost = service.value.min(*cost);
                    }
                } else {
                    let (block, visit) = self.depot_visit;
                    costs[if index == block { visit } else { Action::Skip } as usize] = 0;
                }
                let (before, after) = self.values[layer.start..].split_at_mut(layer.len());
                layer = layer.end..layer.end + stage.starts.len() - 1;
                let targets = after.iter_mut().zip(&mut self.choices[layer.clone()]);
                for ((value, choice), ends) in targets.zip(stage.starts.windows(2)) {
                    let mut best = (UNREACHABLE, (0, 0));
                    for &arc in &stage.arcs[ends[0]..ends[1]] {
                        let through =
                            before[arc.0 as usize].wrapping_add(costs[usize::from(arc.1 & 7)]);
                        best = if through < best.0 { (through, arc) } else { best };
                    }
                    (*value, *choice) = best;
                }
            }
            if column.step > 0 {
                let (prize, rule) = (prizes.stretches[column.stop], rules.stretches[column.stop]);
                for (state, value) in self.values[layer.clone()].iter_mut().enumerate() {
                    let passes = state != StateSpace::START && state != StateSpace::CLOSED;
                    let is_barred = rule == Some(!passes);
                    *value =
                        if is_barred { UNREACHABLE } else { *value - prize * i64::from(passes) };
                }
            }
        }
        self.values[layer.start + StateSpace::CLOSED]
    }

    fn trace_back(&self, stock: &PresolvedStock) -> Plan {
        let mut reached = vec![0u64; stock.positions.len().div_ceil(64)].into_boxed_slice();
        let mut stretches = stock.depot_stop..stock.depot_stop;
        let (mut length, mut state, mut end) =
            (2 * self.spur, StateSpace::CLOSED, self.values.len());
        for column in stock.columns.iter().rev() {
            if column.step > 0 && state != StateSpace::START && state != StateSpace::CLOSED {
                stretches = stretches.start.min(column.stop)..stretches.end.max(column.stop + 1);
            }
            for (index, stage) in self.stages.iter().enumerate().rev() {
                end -= stage.starts.len() - 1;
                let (from, choice) = self.choices[end + state];
                state = from as usize;
                if index >= self.blocks {
                    length += column.step * Length::from(choice);
                } else if let Some(first) = column.first_sub_aisle {
                    let service = &self.services[first + index][usize::from(choice)];
                    length += service.length;
                    let all = stock.sub_aisles[first + index].positions.clone();
                    for position in all.filter(|position| !service.skipped.contains(position)) {
                        reached[position / 64] |= 1 << (position % 64);
                    }
                }
            }
        }
        Plan { length, stretches, reached }
    }
}
