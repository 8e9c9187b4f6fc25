//! The proof for due dates: a bound on the bins for each range of latenesses.

use pickproof_instances::solution::{Sequence, Solution};
use pickproof_instances::{BinPacking, Variant};
use pickproof_proof::{Rejection, Total, check_steps_until_closed, product};

use super::PackingModel;
use super::records::{Case, CaseLine};
use super::solution::periods;
use crate::claim::Claim;

const CASE: &str = "case";
const MAX_LATENESS: i64 = 1 << 40;

/// Checks the cases, and that they give the bound and what the solution claims of its trade-off.
pub(super) fn check_cases(instance: &BinPacking, claim: Claim) -> Result<(), Rejection> {
    let Claim { bound, solution, mut lines, threads, .. } = claim;
    let obligation = Obligation::new(instance, bound, solution.as_ref());
    let obligation =
        obligation.ok_or_else(|| lines.reject(CASE, "there are no due dates".to_owned()))?;
    let mut previous = None;
    loop {
        let CaseLine { case } = lines.required(CASE)?;
        obligation.check(case, previous).map_err(|cause| lines.reject(CASE, cause))?;
        let model = PackingModel::new(instance, case.lateness, Some(case.bins));
        check_steps_until_closed(&model, Some(case.bins), &mut lines, threads)?;
        if case.lateness.is_none() {
            break;
        }
        previous = case.lateness;
    }
    match lines.next::<serde::de::IgnoredAny>(CASE)? {
        Some(_) => Err(lines.reject(CASE, "a line follows the last case".to_owned())),
        None => Ok(()),
    }
}

/// What each case must give.
struct Obligation<'a> {
    lower_bound: Option<i64>,
    /// The points of a trade-off that is said to be complete.
    complete: Option<&'a [Sequence]>,
    bin_cost: i64,
    lateness_cost: i64,
    earliest_due: i64,
    latest_due: i64,
    copies: i64,
}

impl<'a> Obligation<'a> {
    fn new(
        instance: &BinPacking,
        lower_bound: Option<i64>,
        solution: Option<&'a Solution>,
    ) -> Option<Self> {
        let &Variant::DueDates { bin_cost, lateness_cost, ref due } = instance.variant() else {
            return None;
        };
        let trade_off = match solution {
            Some(Solution::Sequence(sequence)) => sequence.trade_off.as_ref(),
            _ => None,
        };
        Some(Self {
            lower_bound,
            complete: trade_off.and_then(|list| list.complete.then_some(list.points.as_slice())),
            bin_cost,
            lateness_cost,
            earliest_due: *due.iter().min()?,
            latest_due: *due.iter().max()?,
            copies: instance.items().iter().map(|item| item.count).total(),
        })
    }

    /// Checks a case that follows one with the lateness `previous`, but not its steps.
    fn check(&self, Case { lateness, bins }: Case, previous: Option<i64>) -> Result<(), String> {
        let most = checked!(self.copies + 1);
        require!((0..=most).contains(&bins), "the bins, {bins}, are not from 0 to {most}");
        if let Some(lateness) = lateness {
            let range = -MAX_LATENESS..=MAX_LATENESS;
            require!(range.contains(&lateness), "the lateness {lateness} is beyond 2^40");
            require!(previous < Some(lateness), "the latenesses do not rise strictly");
        }
        // No item is processed before period 1, and the last bin holds some item.
        let least = checked!(1 - self.earliest_due);
        let first = previous.map_or(least, |previous| least.max(checked!(previous + 1)));
        // The last bin lies in period `bins` or later, and what it holds is due by the latest date.
        let first = first.max(checked!(bins - self.latest_due));
        if bins > self.copies || lateness.is_some_and(|last| first > last) {
            return Ok(());
        }

        let lower_bound = self.lower_bound.ok_or("a claim of infeasibility needs void cases")?;
        let cost = checked!(product(self.bin_cost, bins) + product(self.lateness_cost, first));
        require!(
            cost >= lower_bound.into(),
            "{bins} bins with the lateness {first} cost less than the lower bound"
        );
        if let Some(points) = self.complete {
            // Of the points that are not later, the last has the fewest bins.
            let best = points.iter().rfind(|point| point.lateness <= first);
            require!(
                best.is_some_and(|point| periods(point) <= bins),
                "no point of the trade-off is as good as {bins} bins with the lateness {first}"
            );
        }
        Ok(())
    }
}
