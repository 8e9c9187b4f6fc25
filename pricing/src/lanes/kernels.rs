//! The route recursions, on one vector of batches.
//!
//! No sum wraps: a state costs at most `UNREACHABLE` plus the warehouse's longest tour.

use fearless_simd::prelude::*;
use pickproof_instances::{Length, Policy, Warehouse};

use super::lane::{Lane, Vector};
use super::program::{Program, Registers};
use crate::route::depot_distance;
use crate::route::states::{Action, StateSpace};

type Mask<T, S> = <Vector<T, S> as SimdBase<S>>::Mask;

/// The programs for an aisle of up to two blocks, as the build script has written them out.
mod aisles {
    use std::ops::Add;

    use super::{Lane, Vector};
    use fearless_simd::prelude::*;
    include!(concat!(env!("OUT_DIR"), "/aisles.rs"));
}

/// An aisle that some order uses, or the depot.
#[derive(Clone)]
struct Column<T> {
    /// The aisle's index among those used.
    aisle: Option<usize>,
    x: T,
    /// The distance to the next column.
    step: T,
    /// The distance from its end to the depot.
    link: T,
}

pub(super) fn is_quick(warehouse: &Warehouse, policy: Policy) -> bool {
    warehouse.blocks() == 1 && warehouse.depot_links().is_none() && policy != Policy::NoReversal
}

/// The warehouse as the recursions see it.
#[derive(Clone)]
pub(super) struct Layout<T> {
    policy: Policy,
    blocks: usize,
    /// The programs for the depot and for an aisle, unless the recursion is written out.
    programs: Option<(Registers, [Program; 2])>,
    columns: Vec<Column<T>>,
    depot_x: T,
    depot_cross_aisle: usize,
    is_linked: bool,
    spur: T,
    /// The work of one recursion.
    pub work: usize,
}

impl<T: Lane> Layout<T> {
    pub fn new(warehouse: &Warehouse, policy: Policy, aisles: &[Length]) -> Self {
        let (depot, blocks) = (warehouse.depot(), warehouse.blocks());
        let mut places: Vec<_> =
            aisles.iter().enumerate().map(|(aisle, &x)| (x, Some(aisle))).collect();
        // One block is mirrored if need be.
        let depot_cross_aisle = if blocks == 1 { 0 } else { depot.cross_aisle };
        let is_linked = warehouse.depot_links().is_some();
        places.extend((!is_linked).then_some((depot.x, None)));
        places.sort_unstable();
        let column = |(index, &(x, aisle)): (usize, &(Length, Option<usize>))| {
            let step = places.get(index + 1).map_or(0, |next| next.0 - x);
            let link =
                depot_distance(warehouse, x) + if is_linked { 0 } else { (x - depot.x).abs() };
            Column { aisle, x: T::narrow(x), step: T::narrow(step), link: T::narrow(link) }
        };
        let programs = (!is_quick(warehouse, policy)).then(|| {
            let space = StateSpace::of_warehouse(warehouse);
            let visit = |block| {
                if blocks == 1 { Action::Front } else { Action::at_depot(warehouse, block) }
            };
            let visits: Vec<Action> = (0..blocks).map(visit).collect();
            let programs =
                [Some(&visits[..]), None].map(|depot| Program::new(blocks, space, depot));
            (Registers::new(blocks, space), programs)
        });
        let work = |&(_, aisle): &(Length, Option<usize>)| {
            let operations =
                |programs: &[Program; 2]| programs[usize::from(aisle.is_some())].operations.len();
            let per_unit = if blocks <= 2 && aisle.is_some() { 5 } else { 1 };
            programs.as_ref().map_or(5, |(_, programs)| 10 + operations(programs) / per_unit)
        };
        Self {
            policy,
            blocks,
            work: places.iter().map(work).sum(),
            programs,
            columns: places.iter().enumerate().map(column).collect(),
            depot_x: T::narrow(depot.x),
            depot_cross_aisle,
            is_linked,
            spur: T::narrow(depot.spur),
        }
    }

    /// The number of registers that the programs need, as a power of two, or else zero.
    pub fn registers(&self) -> usize {
        let programs = self.programs.iter().flat_map(|(_, programs)| programs);
        programs.map(|program| program.registers.next_power_of_two()).max().unwrap_or(0)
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
pub(super) trait Source<T: Lane, S: Simd> {
    fn simd(&self) -> S;

    fn sub_aisle(&self, index: usize) -> Union<T, S>;

    /// The costs under a general policy. Without reversals, going in and out is charged as walking
    /// the whole sub-aisle twice, which is allowed and connects at least as much.
    #[inline(always)]
    fn served(&self, layout: &Layout<T>, index: usize) -> Union<T, S> {
        let own = self.sub_aisle(index);
        if layout.policy != Policy::NoReversal {
            return own;
        }
        let twice = own.occupied.select(own.length + own.length, self.splat(T::default()));
        Union { front: twice, back: twice, both: twice, ..own }
    }

    #[inline(always)]
    fn splat(&self, value: T) -> Vector<T, S> {
        Vector::<T, S>::splat(self.simd(), value)
    }

    #[inline(always)]
    fn none(&self) -> Mask<T, S> {
        Mask::<T, S>::splat(self.simd(), false)
    }
}

#[inline(always)]
pub(super) fn tour_lengths<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &impl Source<T, S>,
    registers: &mut [Vector<T, S>],
) -> Vector<T, S> {
    let (length, any_pick) = match (layout.policy, &layout.programs) {
        (_, Some((names, programs))) => by_programs(layout, *names, programs, source, registers),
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
    source: &impl Source<T, S>,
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

/// Runs a program for each column. No register exceeds `UNREACHABLE`.
#[inline(always)]
fn by_programs<T: Lane, S: Simd>(
    layout: &Layout<T>,
    names: Registers,
    programs: &[Program; 2],
    source: &impl Source<T, S>,
    registers: &mut [Vector<T, S>],
) -> (Vector<T, S>, Mask<T, S>) {
    let (zero, never) = (source.splat(T::default()), source.splat(T::UNREACHABLE));
    registers[..names.reserved()].fill(never);
    registers[Registers::ZERO] = zero;
    registers[names.state(StateSpace::START)] = zero;
    let mut any_pick = source.none();
    for column in &layout.columns {
        let mut edges = zero;
        for count in 0..=names.most_edges() {
            registers[names.edges(count)] = edges;
            edges += column.step;
        }
        registers[Registers::links(1)] = source.splat(column.link);
        registers[Registers::links(2)] = source.splat(column.link) + column.link;
        if let Some(aisle) = column.aisle {
            for block in 0..layout.blocks {
                let Union { occupied, length, front, back, both } =
                    source.served(layout, aisle * layout.blocks + block);
                let costs =
                    [occupied.select(never, zero), front, back, both, length, length + length];
                registers[Registers::action(block, Action::Skip)..][..costs.len()]
                    .copy_from_slice(&costs);
                any_pick |= occupied;
            }
        }
        match (column.aisle, layout.blocks, layout.is_linked) {
            (Some(_), 1, false) => aisles::one_block::<T, S>(registers),
            (Some(_), 1, true) => aisles::one_block_linked::<T, S>(registers),
            (Some(_), 2, false) => aisles::two_blocks::<T, S>(registers),
            (Some(_), 2, true) => aisles::two_blocks_linked::<T, S>(registers),
            (aisle, ..) => run::<T, S>(&programs[usize::from(aisle.is_some())], registers),
        }
    }
    (registers[names.state(StateSpace::CLOSED)], any_pick)
}

#[inline(always)]
fn run<T: Lane, S: Simd>(program: &Program, registers: &mut [Vector<T, S>]) {
    // The mask changes no number, and spares the checks of the bounds.
    let (mask, never) = (registers.len() - 1, registers[Registers::NEVER]);
    let registers = &mut registers[..=mask];
    for operation in &program.operations {
        let ([a, b], [c, d]) = (operation.first, operation.second);
        let first = registers[a as usize & mask] + registers[b as usize & mask];
        let second = registers[c as usize & mask] + registers[d as usize & mask];
        registers[operation.to as usize & mask] = first.min(second).min(never);
    }
}

/// The bound of [`TourLengths::lower_bound`](crate::route::TourLengths::lower_bound).
#[inline(always)]
pub(super) fn lower_bounds<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &impl Source<T, S>,
) -> Vector<T, S> {
    let (zero, home) = (source.splat(T::default()), layout.depot_cross_aisle);
    // The greatest distance to the depot less, and plus, an occupied aisle's x.
    let (mut left, mut right) = (zero - T::UNREACHABLE, zero);
    let (mut total, mut goes_beyond, mut any_pick) = (zero, source.none(), source.none());
    // From the far blocks on each side towards the depot.
    for block in (0..home).chain((home..layout.blocks).rev()) {
        if block + 1 == layout.blocks && block >= home {
            goes_beyond = source.none();
        }
        let (mut even, mut odd, mut uncrossed, mut one_sided) = (zero, zero, zero, zero);
        let (mut length, mut is_occupied) = (zero, source.none());
        for column in &layout.columns {
            let Some(aisle) = column.aisle else { continue };
            let own = source.served(layout, aisle * layout.blocks + block);
            if aisle == 0 {
                (length, even, odd) = (own.length, own.length + own.length, own.length);
            }
            (even, odd) = (
                (even + own.both).min(odd + length),
                (odd + own.both).min(even.min(uncrossed) + length),
            );
            uncrossed += own.both;
            one_sided += if block >= home { own.front } else { own.back };
            left = own.occupied.select(left.max(source.splat(column.link) - column.x), left);
            right = own.occupied.select(right.max(source.splat(column.link) + column.x), right);
            is_occupied |= own.occupied;
        }
        let crossed = even.min(odd + length);
        total += goes_beyond.select(crossed, crossed.min(one_sided));
        goes_beyond |= is_occupied;
        any_pick |= is_occupied;
    }
    any_pick.select(total + left + right, zero)
}

/// The one-block policies. `inside` is the length within the aisles if the tour ended here.
#[inline(always)]
fn by_policy<T: Lane, S: Simd>(
    layout: &Layout<T>,
    source: &impl Source<T, S>,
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
