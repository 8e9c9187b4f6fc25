//! The bound of the room times the best ratio of gain to weight.

use pickproof_proof::product;

use super::plan::{CompletionBound, Plan, Stage, State, narrow};

/// A gain that is not negative, over a positive weight.
#[derive(Clone, Copy)]
struct Ratio {
    gain: i64,
    weight: i64,
}

impl Ratio {
    const ZERO: Self = Self { gain: 0, weight: 1 };

    fn covers(self, room: i64, gain: i64) -> bool {
        product(self.gain, room) >= product(gain, self.weight)
    }

    fn max(self, other: Self) -> Self {
        if self.covers(other.weight, other.gain) { self } else { other }
    }

    /// Those of a stage's copies, with and without the setup. No copy gains more than the first.
    fn of(stage: &Stage) -> impl Iterator<Item = Self> {
        let setup = stage.class.map(|_| stage.first_copy(false));
        let copies = setup.into_iter().chain([stage.first_copy(true)]);
        let paying = copies.filter(|&(weight, gain)| weight > 0 && gain > 0);
        paying.map(|(weight, gain)| Self { gain: narrow(gain), weight })
    }
}

/// What some stages offer.
#[derive(Clone, Copy)]
struct Offer {
    best: Ratio,
    /// The gain of all that takes no room.
    weightless: i64,
    lightest: i64,
}

impl Offer {
    const NOTHING: Self = Self { best: Ratio::ZERO, weightless: 0, lightest: i64::MAX };

    fn with(mut self, stage: &Stage) -> Self {
        let bundle = &stage.bundle;
        self.best = Ratio::of(stage).fold(self.best, Ratio::max);
        self.lightest = self.lightest.min(bundle.weight);
        if bundle.weight == 0 {
            let setup = if stage.setup_weight == 0 { stage.setup_gain.max(0) } else { 0 };
            let gain =
                checked!(bundle.profit.max(0) * i128::from(bundle.most) + stage.credit + setup);
            self.weightless = self.weightless.saturating_add(narrow(gain));
        }
        self
    }
}

pub(super) struct Ratios {
    /// The offer of the stages from each position on.
    from: Vec<Offer>,
    /// The offer of the stages before each position.
    before: Vec<Offer>,
    /// By rising weight, the ratios of all stages that exceed all lighter ones.
    records: Vec<Ratio>,
    /// The greatest gain from due dates.
    due_gain: i128,
}

impl Ratios {
    pub fn new(plan: &Plan) -> Self {
        let (mut from, mut before) = (vec![Offer::NOTHING], vec![Offer::NOTHING]);
        for (index, (first, last)) in plan.stages.iter().zip(plan.stages.iter().rev()).enumerate() {
            before.push(before[index].with(first));
            from.push(from[index].with(last));
        }
        from.reverse();
        let mut records: Vec<_> = plan.stages.iter().flat_map(Ratio::of).collect();
        records.sort_unstable_by_key(|ratio| ratio.weight);
        records.dedup_by(|next, record| record.covers(next.weight, next.gain));
        let due_gain = plan.stages.iter().map(|stage| stage.due_gain).max().unwrap_or(0);
        Self { from, before, records, due_gain }
    }

    /// False only if the stages up to `position`, that included, and the rows on due dates cannot
    /// gain `missing` within the room.
    pub fn start_reaches(&self, position: usize, room: i64, missing: i128) -> bool {
        let missing = checked!(missing - self.due_gain);
        missing <= 0 || self.covers(&self.before[checked!(position + 1)], room, missing)
    }

    fn covers(&self, offer: &Offer, room: i64, missing: i128) -> bool {
        let missing = narrow(checked!(missing - i128::from(offer.weightless)));
        let best_fitting = || {
            let fitting = self.records.partition_point(|ratio| ratio.weight <= room);
            self.records[..fitting].last().copied().unwrap_or(Ratio::ZERO)
        };
        offer.lightest <= room
            && offer.best.covers(room, missing)
            && best_fitting().covers(room, missing)
    }
}

impl CompletionBound for Ratios {
    fn reaches(&self, state: State, room: i64, missing: i128) -> bool {
        self.covers(&self.from[state.position], room, missing)
    }
}
