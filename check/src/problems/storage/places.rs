//! The room that the fixed articles leave.

use pickproof_instances::StorageAssignment;
use pickproof_proof::Total;

/// A location with room for free articles.
pub(super) struct Place {
    pub location: usize,
    pub room: usize,
}

/// The places, unless the articles do not fit.
pub(super) fn places(instance: &StorageAssignment) -> Option<Vec<Place>> {
    let mut rooms: Vec<_> = instance.locations().iter().map(|location| location.capacity).collect();
    let mut free = 0;
    for article in instance.articles() {
        match article.fixed_at {
            Some(location) => rooms[location] = rooms[location].checked_sub(1)?,
            None => checked!(free += 1),
        }
    }
    let places = rooms.iter().enumerate().map(|(location, &room)| Place { location, room });
    (rooms.iter().copied().total() >= free).then(|| places.filter(|place| place.room > 0).collect())
}

/// The places, for a model that is defined only where the articles fit.
pub(super) fn require_places(instance: &StorageAssignment) -> Result<Vec<Place>, String> {
    places(instance).ok_or_else(|| "the articles do not fit".to_owned())
}
