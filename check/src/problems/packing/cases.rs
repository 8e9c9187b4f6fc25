//! The proof for due dates: a bound on the bins for each range of latenesses.

use pickproof_instances::solution::Solution;
use pickproof_instances::{BinPacking, Variant};
use pickproof_proof::{Rejection, Total, check_steps_until_closed, product};

use super::PackingModel;
use super::records::{Case, CaseLine};
use super::solution::periods;
use crate::claim::Claim;

const CASE: &str = "case";
const NO_DUE_DATES: &str = "there are no due dates";
const MAX_LATENESS: i64 = 1 << 40;

/// Checks the cases, and that they give the bound and what the solution claims of its trade-off.
pub(super) fn check_cases(instance: &BinPacking, mut claim: Claim) -> Result<(), Rejection> {
    let mut previous = None;
    loop {
        let CaseLine { case } = claim.lines.required(CASE)?;
        let reject = |cause| claim.lines.reject(CASE, cause);
        check_case(instance, &claim, case, previous).map_err(reject)?;
        let model = PackingModel::new(instance, case.lateness, Some(case.bins));
        check_steps_until_closed(&model, Some(case.bins), &mut claim.lines, claim.threads)?;
        if case.lateness.is_none() {
            break;
        }
        previous = case.lateness;
    }
    match claim.lines.next::<serde::de::IgnoredAny>(CASE)? {
        Some(_) => Err(claim.lines.reject(CASE, "a line follows the last case".to_owned())),
        None => Ok(()),
    }
}

/// Checks a case that follows one with the lateness `previous`, but not its steps.
fn check_case(
    instance: &BinPacking,
    claim: &Claim,
    Case { lateness, bins }: Case,
    previous: Option<i64>,
) -> Result<(), String> {
    let &Variant::DueDates { bin_cost, lateness_cost, ref due } = instance.variant() else {
        return Err(NO_DUE_DATES.to_owned());
    };
    let (&earliest_due, &latest_due) =
        due.iter().min().zip(due.iter().max()).ok_or(NO_DUE_DATES)?;
    let copies = instance.items().iter().map(|item| item.count).total();
    let most = checked!(copies + 1);
    require!((0..=most).contains(&bins), "the bins, {bins}, are not from 0 to {most}");
    if let Some(lateness) = lateness {
        let range = -MAX_LATENESS..=MAX_LATENESS;
        require!(range.contains(&lateness), "the lateness {lateness} is beyond 2^40");
        require!(previous < Some(lateness), "the latenesses do not rise strictly");
    }
    // No item is processed before period 1, and the last bin holds some item.
    let least = checked!(1 - earliest_due);
    let first = previous.map_or(least, |previous| least.max(checked!(previous + 1)));
    // The last bin lies in period `bins` or later, and what it holds is due by the latest date.
    let first = first.max(checked!(bins - latest_due));
    if bins > copies || lateness.is_some_and(|last| first > last) {
        return Ok(());
    }

    let lower_bound = claim.bound.ok_or("a claim of infeasibility needs void cases")?;
    let cost = checked!(product(bin_cost, bins) + product(lateness_cost, first));
    require!(
        cost >= lower_bound.into(),
        "{bins} bins with the lateness {first} cost less than the lower bound"
    );
    if let Some(Solution::Sequence(sequence)) = &claim.solution
        && let Some(trade_off) = &sequence.trade_off
        && trade_off.complete
    {
        // Of the points that are not later, the last has the fewest bins.
        let best = trade_off.points.iter().rfind(|point| point.lateness <= first);
        require!(
            best.is_some_and(|point| periods(point) <= bins),
            "no point of the trade-off is as good as {bins} bins with the lateness {first}"
        );
    }
    Ok(())
}
