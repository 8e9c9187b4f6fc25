//! Cuts that make the batches fit onto the pickers.

use pickproof_pricing::DualFeasibleFunction as Dff;
use pickproof_pricing::schedule::{Schedule, schedule};

/// The most parts that are tried for the function of Fekete and Schepers.
const MOST_PARTS: i64 = 40;

/// Under a dual-feasible function, the times of the batches that are due by a deadline sum to at
/// most its limit for each picker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeadlineCut {
    /// The deadline, which is positive.
    pub deadline: i64,
    /// The function on a batch's time, with the deadline as the capacity.
    pub function: Dff,
}

impl DeadlineCut {
    /// The coefficient of a batch `(due time, time)` that ends by its due time.
    #[inline]
    pub fn coefficient(self, (due, time): (i64, i64)) -> i64 {
        if due <= self.deadline { self.function.of(time, self.deadline) } else { 0 }
    }

    /// The upper side.
    pub fn most(self, pickers: usize) -> i64 {
        pickers as i64 * self.function.limit(self.deadline)
    }

    /// The most violated cut of each kind at a deadline, with its violation in pickers: the plain
    /// sum of times, Martello-Toth and Fekete-Schepers. `jobs` are the LP's batches with their values.
    pub fn separate(
        jobs: &[((i64, i64), f64)],
        deadline: i64,
        pickers: usize,
    ) -> [Option<(f64, Self)>; 3] {
        let best = |functions: &mut dyn Iterator<Item = Dff>| {
            let violation = |cut: Self| {
                let total: f64 =
                    jobs.iter().map(|&(job, value)| value * cut.coefficient(job) as f64).sum();
                (total / cut.function.limit(deadline) as f64 - pickers as f64, cut)
            };
            let cuts = functions.map(|function| violation(Self { deadline, function }));
            cuts.filter(|cut| cut.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        // A larger parameter gains only where it makes one more batch count as the whole deadline.
        let due = jobs.iter().filter(|((due, _), _)| *due <= deadline);
        let parameters = due.map(|((_, time), _)| deadline - time + 1);
        [
            best(&mut [Dff::MartelloToth(0)].into_iter()),
            best(&mut parameters.filter(|least| 2 * least <= deadline).map(Dff::MartelloToth)),
            best(&mut (2..=MOST_PARTS).map(Dff::FeketeSchepers)),
        ]
    }
}

/// Some of the jobs `(due time, time)` that cannot be scheduled, if a search of so many steps shows
/// that they all cannot. It is minimal as far as such searches can tell.
pub fn unschedulable_core(jobs: &[(i64, i64)], pickers: usize, steps: usize) -> Option<Vec<usize>> {
    let fails = |some: &[usize], mut steps: usize| {
        schedule(&Vec::from_iter(some.iter().map(|&job| jobs[job])), pickers, &mut steps)
            == Schedule::Impossible
    };
    let mut core = Vec::from_iter(0..jobs.len());
    if !fails(&core, steps) {
        return None;
    }
    // The latest and the shortest go first.
    core.sort_by_key(|&job| (jobs[job].0, -jobs[job].1));
    for position in (0..core.len()).rev() {
        let job = core.remove(position);
        if !fails(&core, steps / 8) {
            core.insert(position, job);
        }
    }
    Some(core)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_cuts_are_the_most_violated_and_hold_for_every_schedule() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let (mut violated, mut cores) = (0, 0);
        for round in 0..500 {
            let (pickers, deadline) = (1 + round % 3, random.random_range(8..30));
            let job =
                |_| (deadline + 9 * random.random_range(0..2), random.random_range(1..=deadline));
            let jobs: Vec<_> = (0..6).map(job).collect();
            let point: Vec<_> = jobs.iter().map(|&job| (job, random.random())).collect();
            let cut = |function| DeadlineCut { deadline, function };
            let all = Vec::from_iter((0..=deadline / 2).map(Dff::MartelloToth).map(cut));
            let violation = |cut: &DeadlineCut| {
                let total: f64 =
                    point.iter().map(|&(job, x)| x * cut.coefficient(job) as f64).sum();
                total / deadline as f64 - pickers as f64
            };
            let found = DeadlineCut::separate(&point, deadline, pickers);
            let best = found[..2].iter().flatten().map(|cut| cut.0).fold(0.0, f64::max);
            assert!((best - all.iter().map(violation).fold(0.0, f64::max)).abs() < 1e-9);
            violated += usize::from(best > 0.0);

            let Some(core) = unschedulable_core(&jobs, pickers, 100_000) else {
                for cut in all.into_iter().chain((2..9).map(Dff::FeketeSchepers).map(cut)) {
                    let total: i64 = jobs.iter().map(|&job| cut.coefficient(job)).sum();
                    assert!(total <= cut.most(pickers));
                }
                continue;
            };
            cores += 1;
            for left_out in 0..=core.len() {
                let rest: Vec<_> =
                    (0..core.len()).filter(|&at| at != left_out).map(|at| jobs[core[at]]).collect();
                let fails = schedule(&rest, pickers, &mut 100_000) == Schedule::Impossible;
                assert_eq!(fails, left_out == core.len());
            }
        }
        assert!(violated > 50 && (50..450).contains(&cores));
    }
}
