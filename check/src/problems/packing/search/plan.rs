//! The pricing problem on one piece of the cost, as a sequence of stages.

use pickproof_proof::{Total, cast, product};

use super::bundles::{Bundle, bundles};
use super::{Goal, order};
use crate::problems::packing::costs::Piece;
use crate::problems::packing::{PackingModel, Prices};

/// A bundle at its position in the order, and what the bounds assume about it.
///
/// The bounds may leave out whatever can only lower a gain or take room: rivals outside the clique,
/// counters with a negative multiplier, and the setups of a bundle's earlier classes.
pub(super) struct Stage {
    pub bundle: Bundle,
    /// The gain from the rows on due dates, if a bin starts with this bundle.
    pub due_gain: i128,
    /// At least what taking the bundle gains besides its profit and its home class.
    pub credit: i128,
    /// The home class. No bundle before those of a class activates it.
    pub class: Option<usize>,
    /// The weight of activating it.
    pub setup_weight: i64,
    /// At least the gain of activating it.
    pub setup_gain: i128,
    /// The first position after the bundle's clique.
    pub next: usize,
    /// The marks that keep a bin from taking the bundle.
    pub barred_by: Vec<usize>,
}

/// Where a partial bin stands.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// The first stage that it can still take.
    pub position: usize,
    /// Whether that stage has a class, and it is active.
    pub is_set_up: bool,
}

/// What a partial bin must remember for later stages. Marks are numbered in this order.
pub(super) enum Mark {
    /// The remainder of a counter's sum.
    Counter(usize),
    /// That a class is active.
    Class(usize),
    /// That it holds a bundle with later rivals, by its position.
    Bundle(usize),
    /// That it holds a copy from a group.
    Group(usize),
}

pub(super) struct Plan<'a> {
    pub model: &'a PackingModel<'a>,
    pub prices: &'a Prices,
    pub capacity: i64,
    /// The gain with which a bin is within the limit.
    pub needed: i128,
    pub stages: Vec<Stage>,
    /// For each mark, the first position from which on no stage depends on it.
    pub expiry: Vec<usize>,
}

impl<'a> Plan<'a> {
    pub fn new(
        model: &'a PackingModel<'a>,
        prices: &'a Prices,
        piece: &Piece,
        limit: i128,
        goal: Goal,
    ) -> Self {
        let needed = checked!(product(prices.scale, piece.intercept) - limit);
        // A bin that gains enough still does without its useless copies, and then is not empty.
        let may_omit = goal == Goal::Any && needed > 0;
        let sorted = order::sort(model, prices, bundles(model, prices, piece.slope, may_omit));
        let mut ends = vec![0; sorted.len()];
        sorted.iter().zip(1..).for_each(|(&(_, clique), end)| ends[clique] = end);
        let stage = |(bundle, clique): (Bundle, usize)| {
            let class = order::home_class(prices, &bundle);
            Stage {
                due_gain: prices.due_gain(bundle.due).into(),
                credit: 0,
                class,
                setup_weight: class.map_or(0, |class| model.classes[class].weight),
                setup_gain: class.map_or(0, |class| prices.class_gains[class]).into(),
                next: ends[clique],
                barred_by: Vec::new(),
                bundle,
            }
        };
        let stages = sorted.into_iter().map(stage).collect();
        let capacity = model.capacity;
        let mut plan = Self { model, prices, capacity, needed, stages, expiry: Vec::new() };
        plan.link_marks();
        plan.credit_counters();
        plan
    }

    pub fn number(&self, mark: Mark) -> usize {
        let (counters, classes) = (self.prices.counters.len(), self.model.classes.len());
        match mark {
            Mark::Counter(counter) => counter,
            Mark::Class(class) => checked!(counters + class),
            Mark::Bundle(position) => checked!(counters + classes + position),
            Mark::Group(group) => checked!(counters + classes + self.stages.len() + group),
        }
    }

    /// The state at `position` of a bin whose last bundle has the home class `class`.
    pub fn state(&self, position: usize, class: Option<usize>) -> State {
        let is_same = |_| self.stages.get(position).is_some_and(|stage| stage.class == class);
        State { position, is_set_up: class.is_some_and(is_same) }
    }

    /// The state of a bin that has taken a stage.
    pub fn after(&self, stage: &Stage) -> State {
        self.state(stage.next, stage.class)
    }

    fn link_marks(&mut self) {
        let groups = self.stages.iter().filter_map(|stage| stage.bundle.groups.last());
        let groups = groups.max().map_or(0, |&last| checked!(last + 1));
        self.expiry = vec![0; self.number(Mark::Group(groups))];
        for position in 0..self.stages.len() {
            let bundle = &self.stages[position].bundle;
            let earlier = bundle.rivals.iter().filter(|&&rival| rival < position);
            let groups = bundle.groups.iter().map(|&group| Mark::Group(group));
            let bars = earlier.map(|&rival| Mark::Bundle(rival)).chain(groups);
            let barred_by: Vec<_> = bars.map(|mark| self.number(mark)).collect();

            let mut used: Vec<_> = bundle.shares(self.prices).map(|(counter, _)| counter).collect();
            for &class in &bundle.classes {
                used.push(self.number(Mark::Class(class)));
                used.extend(&self.prices.class_counters[class]);
            }
            let after = checked!(position + 1);
            used.iter().chain(&barred_by).for_each(|&mark| self.expiry[mark] = after);
            self.stages[position].barred_by = barred_by;
        }
    }

    /// A counter with a positive multiplier is an expression. It pays once, when its last
    /// condition is met: at its last bundle, with its last class, or with a bundle that activates
    /// an earlier class than its own.
    fn credit_counters(&mut self) {
        let prices = self.prices;
        let reward = |counter: usize| i128::from(prices.counters[counter].multiplier.max(0));
        let mut last_class = vec![None; prices.counters.len()];
        for (class, counters) in prices.class_counters.iter().enumerate() {
            for &counter in counters {
                last_class[counter] =
                    last_class[counter].max(Some(order::class_rank(prices, class)));
            }
        }
        let mut is_credited = vec![false; prices.counters.len()];
        for stage in self.stages.iter_mut().rev() {
            for (counter, _) in stage.bundle.shares(prices) {
                if !std::mem::replace(&mut is_credited[counter], true) {
                    checked!(stage.credit += reward(counter));
                }
            }
            for &class in &stage.bundle.classes {
                let counters = prices.class_counters[class].iter().copied();
                if stage.class == Some(class) {
                    let rank = Some(order::class_rank(prices, class));
                    let completed = counters.filter(|&counter| last_class[counter] == rank);
                    checked!(stage.setup_gain += completed.map(reward).total());
                } else {
                    checked!(stage.credit += i128::from(prices.class_gains[class].max(0)));
                    checked!(stage.credit += counters.map(reward).total());
                }
            }
        }
    }
}

impl Stage {
    /// The weight of the first copy and a bound on its gain, with or without the setup.
    pub fn first_copy(&self, is_set_up: bool) -> (i64, i128) {
        let (weight, gain) = (self.bundle.weight, checked!(self.bundle.profit + self.credit));
        if is_set_up {
            (weight, gain)
        } else {
            (checked!(weight + self.setup_weight), checked!(gain + self.setup_gain))
        }
    }
}

/// An upper bound on what later stages add to a bin that is not empty.
pub(super) trait CompletionBound {
    /// True if the bin can gain `missing` by taking at least one more copy, and thereby come
    /// within the limit. It may be true otherwise too.
    fn reaches(&self, state: State, room: i64, missing: i128) -> bool;
}

impl<A: CompletionBound, B: CompletionBound> CompletionBound for (A, B) {
    fn reaches(&self, state: State, room: i64, missing: i128) -> bool {
        self.0.reaches(state, room, missing) && self.1.reaches(state, room, missing)
    }
}

/// An upper bound on a gain in 64 bits. No true gain is too large for them.
pub(super) fn narrow(gain: i128) -> i64 {
    cast(gain.clamp(i64::MIN.into(), i64::MAX.into()))
}
