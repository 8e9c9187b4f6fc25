//! The rows beyond the model's own, and the search for violated ones.

use pickproof_budget::{Budget, Stopped};
use pickproof_check::problems::storage::{StorageCut, StorageExpression};
use pickproof_cuts::CrowdingCut;
use pickproof_cuts::linking::{Tours, violated_sets, visits};
use pickproof_engine::{Constraint, PluginResult, Point, Row};
use pickproof_pricing::storage::{Place, PlaceSet};
use serde::{Deserialize, Serialize, Serializer};

use super::{Column, Routes};
use crate::{CutFamily, Settings};

/// The most cuts of a round.
const LINKING_CUTS_PER_GROUP: usize = 4;
const MOST_CROWDING_CUTS: usize = 10;

/// A cut or an expression, as `docs/certificates/storage.md` defines them. In a linking cut,
/// `most` articles of the class fit into the places.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Inequality {
    Linking { group: usize, class: usize, places: PlaceSet, most: i64 },
    Crowding { groups: Vec<usize>, places: PlaceSet, side: i64 },
    Stored { class: usize, places: PlaceSet },
    Visitors { groups: Vec<usize>, places: PlaceSet },
}

impl Inequality {
    pub fn places(&self) -> &PlaceSet {
        let (Self::Linking { places, .. }
        | Self::Crowding { places, .. }
        | Self::Stored { places, .. }
        | Self::Visitors { places, .. }) = self;
        places
    }

    /// The rising groups whose visit counts, and its coefficient.
    pub fn visitors(&self) -> (&[usize], i64) {
        match self {
            Self::Linking { group, most, .. } => (std::slice::from_ref(group), *most),
            Self::Crowding { groups, .. } | Self::Visitors { groups, .. } => (groups, 1),
            Self::Stored { .. } => (&[], 0),
        }
    }
}

/// An inequality as certificates state it.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Record {
    Cut(StorageCut),
    Expression(StorageExpression),
}

impl Constraint<Routes<'_>> for Inequality {
    type Record = Record;

    fn row(&self, master: &Routes) -> Row {
        let terms = |class: usize, sign: i64| {
            let first = class * master.places();
            self.places().iter().map(|place| (first + usize::from(place), sign)).collect()
        };
        match *self {
            Self::Linking { class, most, .. } => {
                Row { lower: Some(0), upper: None, terms: terms(class, -1), largest_entry: most }
            }
            Self::Crowding { side, .. } => Row::at_least(side),
            Self::Stored { class, .. } => Row { terms: terms(class, 1), ..Row::default() },
            Self::Visitors { .. } => Row::default(),
        }
    }

    fn coefficient(&self, _: &Routes, column: &Column) -> i64 {
        let (groups, factor) = self.visitors();
        let counts =
            groups.binary_search(&column.group).is_ok() && self.places().meets(&column.stops);
        if counts { factor } else { 0 }
    }

    fn from_record(master: &mut Routes, record: Record, _: &Budget) -> Option<Self> {
        Some(match record {
            Record::Cut(StorageCut::Linking { group, class, places }) => {
                let places = place_set(places);
                let most = master.merged.classes[class].len().min(master.room_of(&places)) as i64;
                Inequality::Linking { group, class, places, most }
            }
            Record::Cut(StorageCut::Crowding { groups, places })
                if groups.len() <= CrowdingCut::MOST_ORDERS =>
            {
                let (places, all_room) =
                    (place_set(places), master.storage.room.iter().sum::<usize>());
                let orders =
                    Vec::from_iter(groups.iter().map(|&group| master.free_articles(group)));
                let side = CrowdingCut::leaving(&orders, all_room - master.room_of(&places)) as i64;
                Inequality::Crowding { groups, places, side }
            }
            Record::Expression(StorageExpression::Stored { class, places }) => {
                Inequality::Stored { class, places: place_set(places) }
            }
            Record::Expression(StorageExpression::Visitors { groups, places }) => {
                Inequality::Visitors { groups, places: place_set(places) }
            }
            _ => return None,
        })
    }
}

impl Serialize for Inequality {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (groups, places) =
            (self.visitors().0.to_vec(), self.places().iter().map(usize::from).collect());
        match *self {
            Self::Linking { group, class, .. } => {
                StorageCut::Linking { group, class, places }.serialize(serializer)
            }
            Self::Crowding { .. } => StorageCut::Crowding { groups, places }.serialize(serializer),
            Self::Stored { class, .. } => {
                StorageExpression::Stored { class, places }.serialize(serializer)
            }
            Self::Visitors { .. } => {
                StorageExpression::Visitors { groups, places }.serialize(serializer)
            }
        }
    }
}

pub fn place_set(places: Vec<usize>) -> PlaceSet {
    places.into_iter().map(|place| place as Place).collect()
}

/// The families that are switched on.
#[derive(Clone)]
pub struct Families {
    single_places: bool,
    sets: bool,
    crowding: bool,
}

impl Families {
    pub fn new(settings: &Settings) -> Self {
        let has = |family| settings.cuts.contains(&family);
        Self {
            single_places: has(CutFamily::Sl1) || has(CutFamily::Sl),
            sets: has(CutFamily::Sl),
            crowding: has(CutFamily::Crowding),
        }
    }
}

impl Routes<'_> {
    pub(super) fn violated_cuts(
        &mut self,
        point: &Point<Self>,
        at_root: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Inequality>> {
        let (tours, mut found) = (self.tours_of(point), Vec::new());
        for (index, group) in self.merged.groups.iter().enumerate() {
            for &class in &group.classes {
                budget.spend(self.places() * (20 + 20 * tours[index].len()))?;
                found.extend(self.linking_cuts(point, index, class, &tours[index]));
            }
        }
        found.retain(|cut| cut.0 > if at_root { 0.01 } else { 0.05 });
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.truncate(LINKING_CUTS_PER_GROUP * self.merged.groups.len());
        if self.families.crowding {
            found.extend(self.crowding_cuts(&tours, budget)?);
        }
        Ok(found.into_iter().map(|cut| cut.1).collect())
    }

    fn free_articles(&self, group: usize) -> &[usize] {
        &self.storage.demands[self.merged.groups[group].demands[0]].free
    }

    fn room_of(&self, places: &PlaceSet) -> usize {
        places.iter().map(|place| self.storage.room[usize::from(place)]).sum()
    }

    /// The cuts of a class and a group that might be violated, each with by how much.
    fn linking_cuts(
        &self,
        point: &Point<Self>,
        group: usize,
        class: usize,
        tours: &Tours,
    ) -> Vec<(f64, Inequality)> {
        let (stored, size) = (self.stored(point, class), self.merged.classes[class].len());
        let cut = |places: PlaceSet| {
            let most = size.min(self.room_of(&places));
            let inside: f64 = places.iter().map(|place| stored[usize::from(place)]).sum();
            let violation = inside / most as f64 - visits(tours, &places);
            (violation, Inequality::Linking { group, class, places, most: most as i64 })
        };
        let mut cuts = Vec::new();
        if self.families.sets {
            let shares: Vec<f64> = stored.iter().map(|value| value / size as f64).collect();
            cuts.extend(violated_sets(&shares, tours).into_iter().map(|(_, places)| cut(places)));
        }
        // Where a class fits into one place, the sets above include the single places.
        if self.families.single_places && (size > 1 || !self.families.sets) {
            let used = (0..).zip(stored).filter(|(_, value)| **value > 0.0);
            cuts.extend(used.map(|(place, _)| cut(PlaceSet::from_iter([place]))));
        }
        cuts
    }

    fn crowding_cuts(
        &self,
        tours: &[Vec<(&[Place], f64)>],
        budget: &Budget,
    ) -> Result<Vec<(f64, Inequality)>, Stopped> {
        let all_room: usize = self.storage.room.iter().sum();
        let mut found = Vec::new();
        for places in &self.zones.outskirts {
            let staying = tours.iter().map(|tours| 1.0 - visits(tours, places)).enumerate();
            let mut staying: Vec<(usize, f64)> = staying.filter(|entry| entry.1 > 0.01).collect();
            if staying.iter().all(|entry| entry.1 > 0.99) {
                continue;
            }
            staying.sort_by(|a, b| b.1.total_cmp(&a.1));
            staying.truncate(CrowdingCut::MOST_ORDERS);
            staying.sort_by_key(|entry| entry.0);
            budget.spend(50 << staying.len())?;

            let order = |&(group, degree): &(usize, f64)| (self.free_articles(group), degree);
            let orders: Vec<_> = staying.iter().map(order).collect();
            if let Some(cut) = CrowdingCut::separate(&orders, all_room - self.room_of(places)) {
                let groups = cut.orders.iter().map(|&order| staying[order].0).collect();
                let (places, side) = (places.clone(), cut.leaving as i64);
                found.push((cut.depth, Inequality::Crowding { groups, places, side }));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.truncate(MOST_CROWDING_CUTS);
        Ok(found)
    }
}
