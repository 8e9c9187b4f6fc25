//! The route recursions, on one vector of batches.
//!
//! No sum wraps: a state costs at most `UNREACHABLE` plus the warehouse's longest tour.

use fearless_simd::prelude::*;
use pickproof_instances::{Length, Policy, Warehouse};

use super::picks::Picks;
use super::tables::{Lane, Tables, Vector};
use crate::route::states::{Action, StateSpace};

type Mask<T, S> = <Vector<T, S> as SimdBase<S>>::Mask;

/// An aisle that some order uses, or the depot.
struct Column<T> {
    /// The aisle's index among those used.
    aisle: Option<usize>,
    x: T,
    /// The distance to the next column.
    step: T,
}

/// The warehouse as the recursions see it.
pub(super) struct Layout<T> {
    policy: Policy,
    blocks: usize,
    /// For several blocks only: the recursion for one is written out.
    space: Option<&'static StateSpace>,
    columns: Vec<Column<T>>,
    depot_x: T,
    depot_visit: (usize, Action),
    spur: T,
    /// The work of one recursion.
    pub work: usize,
}

impl<T: Lane> Layout<T> {
    pub fn new(warehouse: &Warehouse, policy: Policy, aisles: &[Length]) -> Self {
        let (depot, blocks) = (warehouse.depot(), warehouse.blocks());
        let mut places: Vec<_> =
            aisles.iter().enumerate().map(|(aisle, &x)| (x, Some(aisle))).collect();
        places.push((depot.x, None));
        places.sort_unstable();
        let column = |(index, &(x, aisle)): (usize, &(Length, Option<usize>))| {
            let step = places.get(index + 1).map_or(0, |next| next.0 - x);
            Column { aisle, x: T::narrow(x), step: T::narrow(step) }
        };
        let space = (blocks > 1).then(|| StateSpace::of(blocks));
        let arcs = space.map_or(5, |space| space.stages.iter().map(|stage| stage.arcs.len()).sum());
        Self {
            policy,
            blocks,
            space,
            columns: places.iter().enumerate().map(column).collect(),
            depot_x: T::narrow(depot.x),
            depot_visit: Action::reaching_depot(warehouse),
            spur: T::narrow(depot.spur),
            work: places.len() * arcs,
        }
    }

    /// The most states whose costs a recursion keeps in memory.
    pub fn most_states(&self) -> usize {
        self.space
            .iter()
            .flat_map(|space| &space.stages)
            .map(|stage| stage.targets)
            .max()
            .unwrap_or(0)
    }
}

/// The costs of serving one sub-aisle.
pub(super) struct Union<T: Lane, S: Simd> {
    occupied: Mask<T, S>,
    length: Vector<T, S>,
    /// In and out at the front; like the next two, zero without picks.
    front: Vector<T, S>,
    back: Vector<T, S>,
    /// From both ends up to the gap. A gap next to an end still touches that end: this is a valid
    /// tour, and no longer than with any inner gap.
    both: Vector<T, S>,
}

impl<T: Lane, S: Simd> Union<T, S> {
    /// Without picks, `first` is the length and `last` is negative.
    #[inline(always)]
    pub fn new(
        simd: S,
        length: T,
        first: Vector<T, S>,
        last: Vector<T, S>,
        gap: Vector<T, S>,
    ) -> Self {
        let length = Vector::<T, S>::splat(simd, length);
        let (front, back, both) = (last.max(T::default()), length - first, length - gap);
        Self {
            occupied: last.simd_ge(T::default()),
            length,
            front: front + front,
            back: back + back,
            both: both + both,
        }
    }
}

/// One vector of batches.
pub(super) struct Source<'a, T, S> {
    pub simd: S,
    pub tables: &'a Tables<T>,
    pub picks: &'a Picks,
    pub lane: usize,
}

impl<T: Lane, S: Simd> Source<'_, T, S> {
    #[inline(always)]
    fn sub_aisle(&self, index: usize) -> Union<T, S> {
        self.tables.union(self.simd, self.picks, index, self.lane)
    }

    #[inline(always)]
    fn splat(&self, value: T) -> Vector<T, S> {
        Vector::<T, S>::splat(self.simd, value)
    }

    #[inline(always)]
    fn none(&self) -> Mask<T, S> {
        Mask::<T, S>::splat(self.simd, false)
    }
}

#[inline(always)]
pub(super) fn tour_lengths<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &Source<T, S>,
    state_costs: &mut [Vec<T>; 2],
) -> Vector<T, S> {
    let (length, any_pick) = match (layout.policy, layout.space) {
        (_, Some(space)) => optimal_in_several_blocks(layout, space, source, state_costs),
        (Policy::Optimal, None) => optimal_in_one_block(layout, source),
        (_, None) => by_policy(layout, source),
    };
    any_pick.select(length + layout.spur + layout.spur, source.splat(T::default()))
}

/// The seven states of Ratliff and Rosenthal, with the depot at the front. Skipping an empty aisle
/// needs no case of its own: it is a visit of depth zero from a vertex that is touched already.
#[inline(always)]
fn optimal_in_one_block<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &Source<T, S>,
) -> (Vector<T, S>, Mask<T, S>) {
    let never = source.splat(T::UNREACHABLE);
    let mut unstarted = source.splat(T::default());
    // Both ends odd; only the front or the back touched; both even, in one component or in two.
    let (mut odd, mut front, mut back, mut joined, mut split) = (never, never, never, never, never);
    let mut closed = never;
    let mut any_pick = source.none();
    for column in &layout.columns {
        front = front.min(unstarted);
        if let Some(aisle) = column.aisle {
            let aisle = source.sub_aisle(aisle);
            back = back.min(unstarted);
            let unjoined = front.min(back).min(split);
            let traversed = unjoined.min(joined) + aisle.length;
            joined = (joined + aisle.both).min(odd.min(traversed) + aisle.length);
            odd = (odd + aisle.both).min(traversed);
            split = unjoined + aisle.both;
            front += aisle.front;
            back += aisle.back;
            unstarted = aisle.occupied.select(never, unstarted);
            closed = aisle.occupied.select(never, closed);
            any_pick |= aisle.occupied;
        } else {
            split = split.min(back);
            (back, unstarted, closed) = (never, never, never);
        }
        (front, back) = (front.min(joined), back.min(joined));
        closed = closed.min(front).min(back);
        let two_edges = source.splat(column.step) + column.step;
        odd += two_edges;
        front += two_edges;
        back += two_edges;
        joined += two_edges + two_edges;
        split += two_edges + two_edges;
    }
    (closed, any_pick)
}

#[inline(always)]
fn optimal_in_several_blocks<T: Lane, S: Simd>(
    layout: &Layout<T>,
    space: &StateSpace,
    source: &Source<T, S>,
    [before, after]: &mut [Vec<T>; 2],
) -> (Vector<T, S>, Mask<T, S>) {
    let (zero, never) = (source.splat(T::default()), source.splat(T::UNREACHABLE));
    let lanes = Vector::<T, S>::LEN;
    let cells = |state: usize| state * lanes..(state + 1) * lanes;
    before[..space.states_between_columns() * lanes].fill(T::UNREACHABLE);
    before[cells(StateSpace::START)].fill(T::default());
    let mut any_pick = source.none();
    for column in &layout.columns {
        for (index, stage) in space.stages.iter().enumerate() {
            let mut costs = [never; Action::ALL.len()];
            if index >= layout.blocks {
                let step = source.splat(column.step);
                costs[..3].copy_from_slice(&[zero, step, step + step]);
            } else if let Some(aisle) = column.aisle {
                let Union { occupied, length, front, back, both } =
                    source.sub_aisle(aisle * layout.blocks + index);
                costs = [occupied.select(never, zero), front, back, both, length, length + length];
                any_pick |= occupied;
            } else {
                let (block, visit) = layout.depot_visit;
                costs[if index == block { visit } else { Action::Skip } as usize] = zero;
            }
            after[..stage.targets * lanes].fill(T::UNREACHABLE);
            for arc in &stage.arcs {
                let from =
                    Vector::<T, S>::from_slice(source.simd, &before[cells(arc.from as usize)]);
                let target = &mut after[cells(arc.to as usize)];
                let best = Vector::<T, S>::from_slice(source.simd, target);
                best.min(from + costs[usize::from(arc.choice)]).store_slice(target);
            }
            std::mem::swap(before, after);
        }
    }
    (Vector::<T, S>::from_slice(source.simd, &before[cells(StateSpace::CLOSED)]), any_pick)
}

/// The one-block policies. `inside` is the length within the aisles if the tour ended here.
#[inline(always)]
fn by_policy<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &Source<T, S>,
) -> (Vector<T, S>, Mask<T, S>) {
    let zero = source.splat(T::default());
    let (mut left, mut right) = (source.splat(layout.depot_x), source.splat(layout.depot_x));
    let mut inside = zero;
    // Combined and S-shape: the length that ends at the back. The others: that of a tour in which
    // a further aisle follows.
    let mut ahead = source.splat(T::UNREACHABLE);
    let (mut any_pick, mut odd_count) = (source.none(), source.none());
    for column in &layout.columns {
        let Some(aisle) = column.aisle else { continue };
        let Union { occupied, length, front, back, both } = source.sub_aisle(aisle);
        let (next_inside, next_ahead) = match layout.policy {
            Policy::Return => (inside + front, ahead),
            Policy::SShape => (odd_count.select(ahead + length, inside + front), inside + length),
            Policy::Combined => {
                ((inside + front).min(ahead + length), (ahead + back).min(inside + length))
            }
            _ => (any_pick.select(ahead, front), any_pick.select(ahead + both, length + length)),
        };
        inside = occupied.select(next_inside, inside);
        ahead = occupied.select(next_ahead, ahead);
        left = occupied.select(left.min(column.x), left);
        right = occupied.select(right.max(column.x), right);
        any_pick |= occupied;
        odd_count ^= occupied;
    }
    (inside + (right - left) + (right - left), any_pick)
}
