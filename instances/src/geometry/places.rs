//! What lies in a warehouse: the picks of a tour, and the locations for articles.

use crate::{Id, InvalidInstance, Point, Warehouse, require};

/// The most locations, and the most that one location holds.
pub const MAX_LOCATIONS: usize = 60_000;

/// An article to fetch, and where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The article.
    pub article: Id,
    /// Its place.
    pub point: Point,
}

pub(crate) fn validate_picks(warehouse: &Warehouse, picks: &[Pick]) -> Result<(), InvalidInstance> {
    for Pick { article, point } in picks {
        require!(warehouse.contains(*point), "article {article} lies outside the warehouse");
    }
    Ok(())
}

/// A place for articles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// Its name in the input.
    pub id: Id,
    /// How many articles it holds.
    pub capacity: usize,
}
