//! The warehouse as the model sees it: the slots of each aisle, and the outlines of a tour.

use pickproof_instances::{Layout, Length, Policy, Warehouse};

use crate::problems::storage::Storage;
use crate::problems::storage::merge::{Group, Merged};

/// Each further aisle triples the outlines, which are all listed.
const MOST_AISLES: usize = 8;
/// The recursion over fillings has a state for each number of articles in an aisle.
const MOST_SLOTS: usize = 200;

/// How a tour serves an aisle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Skips,
    Returns,
    Crosses,
}

/// A mode for each group or for each aisle, as bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Modes {
    /// Those that do not skip.
    pub entered: u16,
    pub crossed: u16,
}

impl Modes {
    pub fn get(self, index: usize) -> Mode {
        [Mode::Skips, Mode::Returns, Mode::Crosses]
            [usize::from((self.entered >> index & 1) + (self.crossed >> index & 1))]
    }

    pub fn set(&mut self, index: usize, mode: Mode) {
        self.entered |= u16::from(mode != Mode::Skips) << index;
        self.crossed |= u16::from(mode == Mode::Crosses) << index;
    }

    /// The modes up to the last that does not skip.
    pub fn iter(self) -> impl Iterator<Item = (usize, Mode)> {
        (0..(u16::BITS - self.entered.leading_zeros()) as usize)
            .map(move |index| (index, self.get(index)))
    }
}

/// Room for one article.
#[derive(Clone, Copy)]
pub struct Slot {
    pub depth: Length,
    pub place: usize,
}

#[derive(Clone)]
pub struct Aisle {
    /// By rising depth, and no more than could be used.
    pub slots: Vec<Slot>,
    /// For each group, the depth of its deepest fixed location.
    fixed: Vec<Option<Length>>,
}

impl Aisle {
    /// How deep a group that does not cross must walk if `count` articles are stored up to its
    /// turn. `None` if it skips the aisle.
    pub fn reach(&self, group: usize, count: usize) -> Option<Length> {
        self.fixed[group].max(count.checked_sub(1).map(|last| self.slots[last].depth))
    }
}

#[derive(Clone)]
pub struct Floor {
    pub aisles: Vec<Aisle>,
    /// Each with the length of one tour, without its returns.
    pub outlines: Vec<(Modes, Length)>,
}

impl Floor {
    /// The floor, or what the instance lacks for it.
    pub fn new(storage: &Storage, merged: &Merged) -> Result<Self, String> {
        let unsuited = || format!("one block of at most {MOST_AISLES} aisles");
        let Layout::Aisles { warehouse, policy, points } = storage.instance.layout() else {
            return Err(unsuited());
        };
        let count = warehouse.aisles().len();
        if warehouse.blocks() > 1 || count > MOST_AISLES {
            return Err(unsuited());
        }
        let home = warehouse.cross_aisles()[warehouse.depot().cross_aisle];
        let depth = |location: usize| (points[location].y - home).abs();
        let aisle = |aisle: usize| {
            let places =
                storage.places.iter().enumerate().filter(|(_, at)| points[**at].aisle == aisle);
            let mut places: Vec<Slot> =
                places.map(|(place, &at)| Slot { depth: depth(at), place }).collect();
            places.sort_by_key(|slot| slot.depth);
            let slots = places
                .into_iter()
                .flat_map(|slot| std::iter::repeat_n(slot, storage.room[slot.place]));
            let fixed = |group: &Group| {
                let locations = storage.demands[group.demands[0]].fixed.iter();
                locations.filter(|&&at| points[at].aisle == aisle).map(|&at| depth(at)).max()
            };
            Aisle {
                slots: slots.take(storage.used().count()).collect(),
                fixed: merged.groups.iter().map(fixed).collect(),
            }
        };
        let aisles: Vec<Aisle> = (0..count).map(aisle).collect();
        if aisles.iter().any(|aisle| aisle.slots.len() > MOST_SLOTS) {
            return Err(format!("at most {MOST_SLOTS} ordered articles that fit into one aisle"));
        }

        let margin = warehouse.depth() - (0..points.len()).map(depth).max().unwrap_or(0);
        let within = |entered: u16| {
            let subsets = (0..=entered).filter(move |crossed| crossed & !entered == 0);
            subsets.map(move |crossed| Modes { entered, crossed })
        };
        let measured = |modes| Some((modes, outline_length(warehouse, *policy, margin, modes)?));
        let outlines = (1..1 << count).flat_map(within).filter_map(measured).collect();
        Ok(Self { aisles, outlines })
    }
}

/// The least length of a tour with these modes, without its returns, if the policy has such a tour.
/// No location is nearer to the back cross aisle than `margin`.
fn outline_length(
    warehouse: &Warehouse,
    policy: Policy,
    margin: Length,
    Modes { entered, crossed }: Modes,
) -> Option<Length> {
    let (depot, xs, length) = (warehouse.depot(), warehouse.aisles(), warehouse.depth());
    let (first, last) = (entered.trailing_zeros() as usize, entered.ilog2() as usize);
    let (count, ends) = (Length::from(crossed.count_ones()), 1 << first | 1 << last);
    // Beyond two traversals, each aisle is traversed or entered from the back.
    let circling = 2 * length + (count - 2) * (2 * margin).min(length);
    let inside = match policy {
        _ if first == last || policy == Policy::Return => (crossed == 0).then_some(0),
        Policy::SShape => {
            let returning = (entered.count_ones() as u16 % 2) << last;
            (crossed == entered ^ returning).then_some(count * length)
        }
        Policy::Midpoint | Policy::LargestGap => (crossed & ends == ends).then_some(circling),
        _ if crossed == 0 => Some(0),
        _ => (count > 1).then_some(circling),
    };
    Some(inside? + 2 * (depot.spur + xs[last].max(depot.x) - xs[first].min(depot.x)))
}
