//! The policies as small automata that pass the aisles from left to right.

use pickproof_instances::{Length, Policy};

use super::largest_gap;
use super::states::{Action, StateSpace};

/// The cost of what is not allowed. Three of them add up without overflow.
pub(crate) const UNREACHABLE: Length = Length::MAX / 4;

/// How a tour serves a stretch of aisle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Service {
    Plain(Action),
    /// Each half from its own end. The middle belongs to the front.
    Halves,
}

impl Service {
    /// The least length that reaches the rising `depths` in a stretch from 0 to `length`.
    pub fn cost(self, depths: &[Length], length: Length) -> Length {
        let from_front = |depths: &[Length]| 2 * depths.last().unwrap_or(&0);
        let from_back = |depths: &[Length]| 2 * (length - depths.first().unwrap_or(&length));
        match self {
            Self::Plain(Action::Skip) if depths.is_empty() => 0,
            Self::Plain(Action::Skip) => UNREACHABLE,
            Self::Plain(Action::Front) => from_front(depths),
            Self::Plain(Action::Back) => from_back(depths),
            Self::Plain(Action::Both) => {
                let (start, end) = largest_gap(0, depths, length);
                2 * (length - (end - start))
            }
            Self::Plain(Action::Once) => length,
            Self::Plain(Action::Twice) => 2 * length,
            Self::Halves => {
                let (front, back) = depths.split_at(depths.partition_point(|&y| 2 * y <= length));
                from_front(front) + from_back(back)
            }
        }
    }
}

/// The states between two aisles: those of [`StateSpace`], and the picker's side in between.
pub(crate) const STATES: usize = 4;
pub(crate) const START: usize = StateSpace::START;
pub(crate) const CLOSED: usize = StateSpace::CLOSED;
const AT_FRONT: usize = 2;
const AT_BACK: usize = 3;

/// The ways `(state before, service, state after)` to pass an aisle with picks. The cheapest path
/// from [`START`] to [`CLOSED`] is the policy's tour. The policy is not the optimal one.
pub(crate) fn transitions(policy: Policy) -> &'static [(usize, Service, usize)] {
    const FRONT: Service = Service::Plain(Action::Front);
    const BACK: Service = Service::Plain(Action::Back);
    const BOTH: Service = Service::Plain(Action::Both);
    const ONCE: Service = Service::Plain(Action::Once);
    const ONLY_AISLE: (usize, Service, usize) = (START, FRONT, CLOSED);
    const UP_FIRST: (usize, Service, usize) = (START, ONCE, AT_BACK);
    const DOWN_LAST: (usize, Service, usize) = (AT_BACK, ONCE, CLOSED);
    const RETURN_LAST: (usize, Service, usize) = (AT_FRONT, FRONT, CLOSED);
    const UP: (usize, Service, usize) = (AT_FRONT, ONCE, AT_BACK);
    const DOWN: (usize, Service, usize) = (AT_BACK, ONCE, AT_FRONT);
    match policy {
        Policy::SShape => &[ONLY_AISLE, UP_FIRST, DOWN, UP, DOWN_LAST, RETURN_LAST],
        Policy::Midpoint => &[ONLY_AISLE, UP_FIRST, (AT_BACK, Service::Halves, AT_BACK), DOWN_LAST],
        Policy::LargestGap => &[ONLY_AISLE, UP_FIRST, (AT_BACK, BOTH, AT_BACK), DOWN_LAST],
        Policy::Combined => &[
            ONLY_AISLE,
            UP_FIRST,
            (START, FRONT, AT_FRONT),
            (AT_FRONT, FRONT, AT_FRONT),
            (AT_BACK, BACK, AT_BACK),
            DOWN,
            UP,
            DOWN_LAST,
            RETURN_LAST,
        ],
        _ => &[ONLY_AISLE, (START, FRONT, AT_FRONT), (AT_FRONT, FRONT, AT_FRONT), RETURN_LAST],
    }
}
