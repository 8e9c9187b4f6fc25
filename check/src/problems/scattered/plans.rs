//! The least value of a plan, by a sweep over the stops.

use super::layout::Layout;
use super::prizes::{Duty, IMPOSSIBLE, Prizes, join};
use super::visits::Visits;
use crate::tour::patterns::Tables;

/// The least value among the plans that do their duties, if there is one.
pub(super) fn least_value(layout: &Layout, prizes: &Prizes) -> Option<i64> {
    let warehouse = layout.instance.warehouse();
    let depot = warehouse.depot();
    let mut sweep = PlanSweep::new(Tables::of(warehouse.blocks(), false));
    let mut visits = Visits::new(layout, prizes);
    for (number, stop) in layout.stops.iter().enumerate() {
        if number == layout.depot_stop {
            sweep.pass_depot(depot.cross_aisle);
        }
        for (block, sub_aisle) in stop.sub_aisles.clone().enumerate() {
            let positions = layout.sub_aisles[sub_aisle].positions.clone();
            if prizes.position_duties[positions].iter().any(|duty| duty.must) {
                sweep.finished = IMPOSSIBLE;
            }
            sweep.serve(block, &visits.values(sub_aisle));
        }
        if number >= layout.depot_stop {
            sweep.finish();
        }
        if let Some(next) = layout.stops.get(checked!(number + 1)) {
            let piece = checked!(prizes.scale * (next.x - stop.x));
            sweep.cross(piece, prizes.passing[number], prizes.stretch_duties[number]);
        }
    }
    (sweep.finished != IMPOSSIBLE).then(|| checked!(sweep.finished + prizes.scale * 2 * depot.spur))
}

/// The least values of the beginnings of plans, at the place of the sweep line.
struct PlanSweep {
    tables: &'static Tables,
    /// By pattern. The empty pattern stands for the plans that begin further right.
    values: Vec<i64>,
    next: Vec<i64>,
    /// That of the plans that are complete, and take nothing more.
    finished: i64,
}

impl PlanSweep {
    fn new(tables: &'static Tables) -> Self {
        let mut values = vec![IMPOSSIBLE; tables.crossings.len()];
        values[0] = 0;
        Self { tables, next: values.clone(), values, finished: IMPOSSIBLE }
    }

    fn pass_depot(&mut self, cross_aisle: usize) {
        let touched = &self.tables.touched[cross_aisle];
        self.apply((0..).zip(touched).map(|(from, &to)| (from, 0, to)));
    }

    fn serve(&mut self, block: usize, values: &[i64]) {
        let moves = self.tables.visits[block].iter();
        self.apply(moves.map(|&(from, visit, to)| (from, values[visit as usize], to)));
    }

    /// Lets the plans end that form one closed walk.
    fn finish(&mut self) {
        let closed = self.tables.closed.iter().map(|&pattern| self.values[pattern as usize]);
        self.finished = closed.fold(self.finished, i64::min);
    }

    /// Moves over a stretch, along which one piece of cross aisle has the value `piece`.
    fn cross(&mut self, piece: i64, prize: i64, duty: Duty) {
        // Any point may be left behind, and any may start two pieces. Those are a dead end, but a
        // plan may have one, and a prize or a rule can make it the best.
        let starts = self.tables.touched.iter().flat_map(|to| (0..).zip(to.iter().copied()));
        let values = &mut self.values[..];
        for (from, to) in self.tables.leaves.iter().copied().chain(starts) {
            values[to as usize] = values[to as usize].min(values[from as usize]);
        }
        // All patterns but the empty one pass the stretch.
        for (value, &crossings) in values.iter_mut().zip(&self.tables.crossings).skip(1) {
            let step = if duty.must_not { IMPOSSIBLE } else { checked!(crossings * piece - prize) };
            *value = join(*value, step);
        }
        if duty.must {
            (values[0], self.finished) = (IMPOSSIBLE, IMPOSSIBLE);
        }
    }

    /// Makes exactly one of the moves `(from, value, to)`.
    fn apply(&mut self, moves: impl Iterator<Item = (u32, i64, u32)>) {
        let (values, next) = (&self.values[..], &mut self.next[..]);
        next.fill(IMPOSSIBLE);
        for (from, value, to) in moves {
            next[to as usize] = next[to as usize].min(join(values[from as usize], value));
        }
        std::mem::swap(&mut self.values, &mut self.next);
    }
}
