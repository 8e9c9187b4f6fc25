//! What a plan is worth, and what it must and must not do.

use pickproof_proof::{Total, product};

use super::layout::Layout;
use super::records::ScatteredRule;

/// The limit on the scaled length of the longest tour plus all prizes.
const MAX_VALUE: i128 = 1 << 61;

/// The value of what no plan can do.
pub(super) const IMPOSSIBLE: i64 = i64::MAX;

/// The sum of the values of two parts of a plan.
pub(super) fn join(a: i64, b: i64) -> i64 {
    if a == IMPOSSIBLE || b == IMPOSSIBLE { IMPOSSIBLE } else { checked!(a + b) }
}

/// The rules on reaching a position or passing a stretch. They can contradict each other.
#[derive(Clone, Copy, Default)]
pub(super) struct Duty {
    pub must: bool,
    pub must_not: bool,
}

/// A plan's value is `scale` times its cost, less the prizes that it collects. None is negative.
pub(super) struct Prizes {
    pub scale: i64,
    /// The prize for reaching each position, apart from its shares.
    pub reaching: Vec<i64>,
    /// The prize for passing each stretch.
    pub passing: Vec<i64>,
    /// For each sub-aisle, the most that each of its pools pays.
    pub pools: Vec<Vec<i64>>,
    /// For each position, the `(pool, share)` that reaching it draws from its sub-aisle's pools.
    pub shares: Vec<Vec<(usize, i64)>>,
    pub position_duties: Vec<Duty>,
    pub stretch_duties: Vec<Duty>,
}

impl Prizes {
    /// No prizes yet, and only the duty to reach the required positions.
    ///
    /// The prizes and shares to come must sum to at most `total`. No value then overflows.
    pub fn new(layout: &Layout, scale: i64, total: i128) -> Result<Self, String> {
        let longest = product(scale, layout.instance.warehouse().longest_tour());
        require!(
            longest.saturating_add(total) < MAX_VALUE,
            "the scale and the prizes are so large that a plan's value could overflow"
        );
        let duties = layout.positions.iter().map(|at| Duty { must: at.required, must_not: false });
        Ok(Self {
            scale,
            reaching: vec![0; layout.positions.len()],
            passing: vec![0; layout.stretches()],
            pools: vec![Vec::new(); layout.sub_aisles.len()],
            shares: vec![Vec::new(); layout.positions.len()],
            position_duties: duties.collect(),
            stretch_duties: vec![Duty::default(); layout.stretches()],
        })
    }

    /// Pays `price` for each of the `(position, amount)` reached in one sub-aisle, up to `cap`.
    pub fn add_capped(&mut self, sub_aisle: usize, amounts: &[(usize, i64)], cap: i64, price: i64) {
        if total_amount(amounts) <= cap {
            amounts.iter().for_each(|&(at, amount)| checked!(self.reaching[at] += price * amount));
        } else {
            let pool = self.pools[sub_aisle].len();
            self.pools[sub_aisle].push(checked!(price * cap));
            amounts
                .iter()
                .for_each(|&(at, amount)| self.shares[at].push((pool, checked!(price * amount))));
        }
    }

    /// Admits only the plans in which the rule's quantity has the value.
    pub fn add_rule(&mut self, rule: ScatteredRule, value: bool) {
        let duty = match rule {
            ScatteredRule::Reaches(position) => &mut self.position_duties[position],
            ScatteredRule::Passes(stretch) => &mut self.stretch_duties[stretch],
        };
        duty.must |= value;
        duty.must_not |= !value;
    }

    /// All that reaching a position pays, with its shares taken out of what is left in the pools.
    pub fn collect(&self, position: usize, pools: &mut [i64]) -> i64 {
        let mut prize = self.reaching[position];
        for &(pool, share) in &self.shares[position] {
            let paid = share.min(pools[pool]);
            checked!(pools[pool] -= paid);
            checked!(prize += paid);
        }
        prize
    }
}

/// The sum of the amounts of pairs `(position, amount)`.
pub(super) fn total_amount(amounts: &[(usize, i64)]) -> i64 {
    amounts.iter().map(|&(_, amount)| amount).total()
}
