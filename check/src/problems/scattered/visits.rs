//! The least value of each way to serve a sub-aisle.

use super::layout::Layout;
use super::prizes::{IMPOSSIBLE, Prizes, join};
use crate::tour::patterns::Visit;

/// Values sub-aisles, and keeps its buffers from one to the next.
pub(super) struct Visits<'a> {
    layout: &'a Layout<'a>,
    prizes: &'a Prizes,
    /// What the front part leaves in the pools, and what both parts leave.
    after_front: Vec<i64>,
    after_both: Vec<i64>,
    /// For each number of positions in the front part, the least value of a back part, or of none,
    /// that does the duties of all the others.
    behind: Vec<i64>,
}

impl<'a> Visits<'a> {
    pub fn new(layout: &'a Layout<'a>, prizes: &'a Prizes) -> Self {
        Self { layout, prizes, after_front: Vec::new(), after_both: Vec::new(), behind: Vec::new() }
    }

    /// The least values, in the order of [`Visit`].
    ///
    /// Of several visits with the same effect, the pattern tables keep only the first. So a visit
    /// also stands for each later one that can have its effect. That admits no other plans: it only
    /// demands that an end be on the tour, or overlooks a connection.
    pub fn values(&mut self, sub_aisle: usize) -> [i64; Visit::ALL.len()] {
        let Self { layout, prizes, .. } = *self;
        let part = &layout.sub_aisles[sub_aisle];
        let duties = &prizes.position_duties[part.positions.clone()];
        // A front part alone must reach at least so many positions.
        let due = duties.iter().rposition(|duty| duty.must).map_or(0, |last| checked!(last + 1));
        let skip = if due == 0 { 0 } else { IMPOSSIBLE };

        self.after_front.clone_from(&prizes.pools[sub_aisle]);
        self.value_back_parts(sub_aisle, 0);
        let from_back = self.behind[0];
        let (mut from_front, mut from_both, mut collected) = (skip, from_back, 0);
        for (count, position) in (1..).zip(part.positions.clone()) {
            if prizes.position_duties[position].must_not {
                return [from_both, from_front, from_back, IMPOSSIBLE, skip, IMPOSSIBLE];
            }
            let prize = prizes.collect(position, &mut self.after_front);
            // What the front part draws from a pool is no longer there for the back part.
            if prize > prizes.reaching[position] {
                self.value_back_parts(sub_aisle, count);
            }
            checked!(collected += prize);
            let length = checked!(2 * (layout.positions[position].point.y - part.front));
            let front = checked!(prizes.scale * length - collected);
            from_both = from_both.min(join(front, self.behind[count]));
            if count >= due {
                from_front = from_front.min(front);
            }
        }
        let through = checked!(prizes.scale * (part.back - part.front));
        let (once, twice) = (checked!(through - collected), checked!(2 * through - collected));
        [from_both.min(twice), from_front, from_back, twice, skip, once]
    }

    /// Fills `behind` for front parts of at least `in_front` positions.
    fn value_back_parts(&mut self, sub_aisle: usize, in_front: usize) {
        let Self { layout, prizes, .. } = *self;
        let part = &layout.sub_aisles[sub_aisle];
        let count = part.positions.len();
        self.after_both.clone_from(&self.after_front);
        self.behind.resize(checked!(count + 1), 0);
        self.behind[count] = 0;
        let (mut collected, mut barred) = (0, false);
        for index in (in_front..count).rev() {
            let position = checked!(part.positions.start + index);
            let duty = prizes.position_duties[position];
            barred |= duty.must_not;
            checked!(collected += prizes.collect(position, &mut self.after_both));
            let length = checked!(2 * (part.back - layout.positions[position].point.y));
            let reached =
                if barred { IMPOSSIBLE } else { checked!(prizes.scale * length - collected) };
            let left_out = if duty.must { IMPOSSIBLE } else { self.behind[checked!(index + 1)] };
            self.behind[index] = reached.min(left_out);
        }
    }
}
