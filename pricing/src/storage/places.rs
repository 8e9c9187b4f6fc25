//! Places, and sets of them.

use smallvec::SmallVec;

/// The number of a location with room.
pub type Place = u16;

/// The places at which a tour stops, rising, each as often as it stops there.
pub type Stops = SmallVec<[Place; 8]>;

/// A set of places.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PlaceSet {
    /// The last one is not zero.
    words: SmallVec<[u64; 2]>,
}

impl PlaceSet {
    /// Whether it holds the place.
    pub fn contains(&self, place: Place) -> bool {
        self.words.get(usize::from(place / 64)).is_some_and(|word| word >> (place % 64) & 1 == 1)
    }

    /// Whether it holds the place of any stop.
    pub fn meets(&self, stops: &[Place]) -> bool {
        stops.iter().any(|&place| self.contains(place))
    }

    /// Whether it holds no place.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The places, rising.
    pub fn iter(&self) -> impl Iterator<Item = Place> + '_ {
        crate::bits::members(self.words.iter().copied()).map(|place| place as Place)
    }
}

impl FromIterator<Place> for PlaceSet {
    fn from_iter<I: IntoIterator<Item = Place>>(places: I) -> Self {
        let mut words = SmallVec::new();
        for place in places.into_iter().map(usize::from) {
            words.resize(words.len().max(place / 64 + 1), 0);
            words[place / 64] |= 1 << (place % 64);
        }
        Self { words }
    }
}
