//! The walks of the policies other than the optimal one.

use pickproof_instances::{Length, Policy, Warehouse};

use super::{Corner, OccupiedAisle, largest_gap};

/// Enters each aisle from the depot's cross aisle, in both directions as far as needed.
pub(super) fn returns(warehouse: &Warehouse, aisles: &[OccupiedAisle]) -> Vec<Corner> {
    let depot = warehouse.depot();
    let home = warehouse.cross_aisles()[depot.cross_aisle];
    let inside = aisles.iter().flat_map(|OccupiedAisle { x, ordinates }| {
        [home, ordinates[0].min(home), ordinates[ordinates.len() - 1].max(home), home]
            .map(|y| [*x, y])
    });
    [[depot.x, home]].into_iter().chain(inside).chain([[depot.x, home]]).collect()
}

/// The other policies, in one block. `aisles` is not empty.
pub(super) fn walk(
    warehouse: &Warehouse,
    policy: Policy,
    mut aisles: Vec<OccupiedAisle>,
) -> Vec<Corner> {
    let (depot, depth) = (warehouse.depot(), warehouse.depth());
    // The policies measure from the depot's cross aisle.
    let from_depot = |y: Length| if depot.cross_aisle == 0 { y } else { depth - y };
    for aisle in &mut aisles {
        aisle.ordinates.iter_mut().for_each(|y| *y = from_depot(*y));
        aisle.ordinates.sort_unstable();
    }

    let count = aisles.len();
    let inside = match policy {
        Policy::Midpoint | Policy::LargestGap if count > 1 => {
            circle(&aisles, depth, depot.x, policy)
        }
        Policy::SShape => zigzag(&aisles, depth, |index| index < count - count % 2),
        Policy::Combined => {
            let traversed = best_traversals(&aisles, depth);
            zigzag(&aisles, depth, |index| traversed[index])
        }
        _ => zigzag(&aisles, depth, |_| false),
    };
    let home = [depot.x, 0];
    [home].into_iter().chain(inside).chain([home]).map(|[x, y]| [x, from_depot(y)]).collect()
}

/// Enters each aisle once, from left to right, and either traverses it or returns.
fn zigzag(
    aisles: &[OccupiedAisle],
    depth: Length,
    traversed: impl Fn(usize) -> bool,
) -> Vec<Corner> {
    let mut points = Vec::new();
    let mut side = 0;
    for (index, OccupiedAisle { x, ordinates }) in aisles.iter().enumerate() {
        points.push([*x, side]);
        if traversed(index) {
            side = depth - side;
        } else {
            points.push([*x, ordinates[if side == 0 { ordinates.len() - 1 } else { 0 }]]);
        }
        points.push([*x, side]);
    }
    points
}

/// Which aisles the shortest zigzag traverses.
fn best_traversals(aisles: &[OccupiedAisle], depth: Length) -> Vec<bool> {
    // The least lengths that end at the front and at the back, and for each whether it traverses.
    let mut lengths = [0, Length::MAX / 2];
    let mut choices = Vec::new();
    for OccupiedAisle { ordinates, .. } in aisles {
        let reach = [ordinates[ordinates.len() - 1], depth - ordinates[0]];
        let best = [0, 1].map(|side| {
            (lengths[side] + 2 * reach[side], false).min((lengths[1 - side] + depth, true))
        });
        lengths = best.map(|(length, _)| length);
        choices.push(best.map(|(_, traverses)| traverses));
    }
    let mut side = 0;
    let mut traversed = vec![false; aisles.len()];
    for (index, choice) in choices.iter().enumerate().rev() {
        traversed[index] = choice[side];
        side ^= usize::from(choice[side]);
    }
    traversed
}

/// Up the first aisle, along the back, down the last and home along the front. Each inner aisle is
/// served from both ends up to a gap.
fn circle(aisles: &[OccupiedAisle], depth: Length, depot_x: Length, policy: Policy) -> Vec<Corner> {
    let gap = |ordinates: &[Length]| {
        if policy == Policy::LargestGap {
            return largest_gap(0, ordinates, depth);
        }
        let (front, back) = ordinates.split_at(ordinates.partition_point(|&y| 2 * y <= depth));
        (front.last().copied().unwrap_or(0), back.first().copied().unwrap_or(depth))
    };
    let (left, right) = (aisles[0].x, aisles[aisles.len() - 1].x);
    let inner = &aisles[1..aisles.len() - 1];
    let visit = |aisle: &OccupiedAisle, side: Length| {
        let (from_front, from_back) = gap(&aisle.ordinates);
        let turn = if side == 0 { from_front } else { from_back };
        [side, turn, side].map(|y| [aisle.x, y])
    };
    // The picker passes the front of the aisles left of the depot on the way out.
    let (outward, homeward) = inner.split_at(inner.partition_point(|aisle| aisle.x < depot_x));
    let mut points: Vec<Corner> = outward.iter().rev().flat_map(|aisle| visit(aisle, 0)).collect();
    points.extend([[left, 0], [left, depth]]);
    points.extend(inner.iter().flat_map(|aisle| visit(aisle, depth)));
    points.extend([[right, depth], [right, 0]]);
    points.extend(homeward.iter().rev().flat_map(|aisle| visit(aisle, 0)));
    points
}
