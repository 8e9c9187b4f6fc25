//! What to branch on: how many tours reach a zone, whether one does, and where a class lies.

use pickproof_check::problems::storage::StorageRule;
use pickproof_cuts::linking::visits;
use pickproof_engine::{Candidate, Point, Split, is_fractional};
use pickproof_instances::Layout;
use pickproof_pricing::storage::{Place, PlaceSet};
use serde::{Deserialize, Serialize, Serializer};

use super::Routes;
use super::cuts::{Inequality, place_set};
use crate::problems::storage::merge::{Merged, equal_keys};
use crate::problems::storage::{Storage, in_turns};

/// Whether a group visits a set of places.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
#[serde(from = "StorageRule")]
pub struct Visit {
    pub group: usize,
    pub places: PlaceSet,
}

impl From<StorageRule> for Visit {
    fn from(StorageRule::Visits { group, places }: StorageRule) -> Self {
        Self { group, places: place_set(places) }
    }
}

impl Serialize for Visit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let places = self.places.iter().map(usize::from).collect();
        StorageRule::Visits { group: self.group, places }.serialize(serializer)
    }
}

/// Sets of places whose visit costs a tour much the same, wherever in them it stops.
#[derive(Clone, Default)]
pub struct Zones {
    /// Each aisle, and the aisles from each one outwards.
    aisles: Vec<PlaceSet>,
    /// The places from each round trip on, and those from each place of an aisle on.
    depths: Vec<PlaceSet>,
    /// All that lies outside some neighbourhood of the depot.
    pub outskirts: Vec<PlaceSet>,
}

impl Zones {
    /// Only so many places, the nearest, define zones.
    const MOST_PLACES: usize = 100;

    pub fn new(storage: &Storage, merged: &Merged) -> Self {
        let mut zones = Self::default();
        if merged.classes.is_empty() {
            return zones;
        }
        let (count, layout, trips) =
            (storage.places.len(), storage.instance.layout(), &storage.round_trips);
        let those = |holds: &dyn Fn(usize) -> bool| -> PlaceSet {
            (0..count).filter(|&place| holds(place)).map(|place| place as Place).collect()
        };
        let passes =
            |far: usize, near: usize| passes(layout, storage.places[far], storage.places[near]);
        let mut nearest = storage.nearest_first();
        nearest.truncate(Self::MOST_PLACES);
        for rings in nearest.chunk_by(|&a, &b| trips[a] == trips[b]).skip(1) {
            zones.outskirts.push(those(&|place| trips[place] >= trips[rings[0]]));
        }
        zones.depths.clone_from(&zones.outskirts);
        for &own in &nearest {
            zones.depths.push(those(&|far| passes(far, own)));
            zones.outskirts.push(those(&|near| !passes(own, near)));
        }
        zones.outskirts.retain(|places| !places.is_empty());
        if let Layout::Aisles { warehouse, points, .. } = layout {
            let x = |place: usize| {
                warehouse.aisles()[points[storage.places[place]].aisle] - warehouse.depot().x
            };
            for (own, places) in equal_keys((0..count).map(x).enumerate()) {
                zones.aisles.push(places.into_iter().map(|place| place as Place).collect());
                let is_beyond = |place| if own < 0 { x(place) <= own } else { x(place) >= own };
                zones.aisles.push(those(&is_beyond));
            }
        }
        zones
    }
}

/// Whether a shortest way from the depot to one location passes another, or ends there.
fn passes(layout: &Layout, far: usize, near: usize) -> bool {
    match layout {
        Layout::Aisles { warehouse, points, .. } => {
            let home = warehouse.cross_aisles()[warehouse.depot().cross_aisle];
            let (far, near) = (points[far], points[near]);
            near.aisle == far.aisle && (home.min(far.y)..=home.max(far.y)).contains(&near.y)
        }
        Layout::Matrix(distances) => {
            distances.from(0)[near + 1] + distances.from(near + 1)[far + 1]
                == distances.from(0)[far + 1]
        }
    }
}

impl Routes<'_> {
    /// Aisles come before depths within each kind, and single locations last: the engine branches
    /// on the variables where there are no candidates.
    pub(super) fn branching_candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let (tours, groups) = (self.tours_of(point), self.merged.groups.len());
        let visit = |group: usize, places: &PlaceSet| {
            let rule = Visit { group, places: places.clone() };
            Candidate::fractional(Split::Rule(rule), visits(&tours[group], places))
        };
        let stored = |class: usize, places: &PlaceSet| {
            let values = places.iter().map(|place| self.stored(point, class)[usize::from(place)]);
            let of = Inequality::Stored { class, places: places.clone() };
            Candidate::fractional(Split::Expression(of), values.sum())
        };
        // Where orders are much alike, a branch on one of them only makes others take its part.
        let visitors = |places: &PlaceSet| {
            let of = Inequality::Visitors { groups: (0..groups).collect(), places: places.clone() };
            let value = tours.iter().map(|tours| visits(tours, places)).sum();
            Candidate::fractional(Split::Expression(of), value)
        };
        let Zones { aisles, depths, .. } = &self.zones;
        let mut kinds = vec![aisles.iter().chain(depths).filter_map(visitors).collect()];
        for zones in [aisles, depths] {
            let pairs = |count: usize| {
                zones.iter().flat_map(move |places| (0..count).map(move |index| (index, places)))
            };
            kinds.push(pairs(groups).filter_map(|(group, places)| visit(group, places)).collect());
            let classes = pairs(self.merged.classes.len());
            kinds.push(classes.filter_map(|(class, places)| stored(class, places)).collect());
        }
        let mut candidates = in_turns(kinds, |candidate| match candidate.split {
            Split::Expression(Inequality::Stored { class, .. }) => {
                self.storage.users[self.merged.classes[class][0]].len() as f64
            }
            _ => 1.0,
        });
        // Without SL-1 inequalities, whole variables can go with a mix of tours.
        if candidates.is_empty() && !point.variables.iter().copied().any(is_fractional) {
            for (column, _) in &point.columns {
                let places = column.stops.iter().map(|&place| PlaceSet::from_iter([place]));
                candidates.extend(places.filter_map(|places| visit(column.group, &places)));
            }
        }
        candidates
    }
}
