//! The policies that have a formula. All but `return` need a warehouse of one block.

use pickproof_instances::{Depot, Length, Policy};
use pickproof_proof::{Total, cast};

use super::SubAisle;

/// The tour without the spur, for at least one aisle with picks. The aisles come from left to right
/// with their x, and measure y from the depot's cross aisle.
pub(super) fn length<'a>(
    policy: Policy,
    depot_x: Length,
    aisles: impl Iterator<Item = (Length, &'a SubAisle)> + Clone,
) -> Length {
    let (left, right) = aisles
        .clone()
        .fold((depot_x, depot_x), |(left, right), (x, _)| (left.min(x), right.max(x)));
    checked!(2 * (right - left) + along_aisles(policy, aisles.map(|(_, aisle)| aisle)))
}

/// The tour of `return` without the spur, in several blocks. The aisles with picks come with their
/// x, and with their sub-aisles from the front.
pub(super) fn return_in_blocks<'a>(
    depot: Depot,
    aisles: impl Iterator<Item = (Length, &'a [SubAisle])>,
) -> Length {
    // Going from the far end towards the depot, all is walked from the first pick on.
    let walk = |so_far: Option<Length>, part: &SubAisle, to_pick: Length| {
        so_far.map(|length| checked!(length + part.depth)).or(part.occupied.then_some(to_pick))
    };
    let (mut left, mut right, mut along) = (depot.x, depot.x, 0);
    for (x, parts) in aisles {
        (left, right) = (left.min(x), right.max(x));
        let (front, back) = parts.split_at(depot.cross_aisle);
        let front =
            front.iter().fold(None, |sum, part| walk(sum, part, checked!(part.depth - part.low)));
        let back = back.iter().rfold(None, |sum, part| walk(sum, part, part.high));
        checked!(along += front.unwrap_or(0) + back.unwrap_or(0));
    }
    checked!(2 * (right - left + along))
}

fn along_aisles<'a>(policy: Policy, aisles: impl Iterator<Item = &'a SubAisle> + Clone) -> Length {
    let Some((before_last, last)) = aisles.clone().enumerate().last() else { return 0 };
    let (count, depth) = (checked!(cast::<Length>(before_last) + 1), last.depth);
    match policy {
        _ if count == 1 => checked!(2 * last.high),
        Policy::Return => aisles.map(|aisle| checked!(2 * aisle.high)).total(),
        Policy::SShape if count % 2 == 0 => checked!(count * depth),
        Policy::SShape => checked!((count - 1) * depth + 2 * last.high),
        // The two differ only in the gap that they leave out.
        Policy::Midpoint | Policy::LargestGap => {
            let inner = aisles.take(before_last).skip(1);
            let returns = inner.map(|aisle| checked!(depth - aisle.gap)).total();
            checked!(2 * (depth + returns))
        }
        Policy::Combined => {
            let start = (0, Length::MAX / 2);
            let (front, _rear) = aisles.fold(start, |(front, rear), aisle| {
                (
                    Length::min(checked!(front + 2 * aisle.high), checked!(rear + depth)),
                    Length::min(checked!(rear + 2 * (depth - aisle.low)), checked!(front + depth)),
                )
            });
            front
        }
        other => unreachable!("the checker has no formula for the policy {other}"),
    }
}
