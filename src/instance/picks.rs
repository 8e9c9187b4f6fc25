//! Picks in the cells of a regular warehouse, for the builders of instances.

use pickproof_instances::{self as data, Id, InvalidInstance};

/// An article to fetch, and the cell in which it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pick {
    article: Id,
    aisle: usize,
    cell: usize,
}

impl Pick {
    /// Aisles count from 0 at the left, and cells from 0 at the back.
    pub fn new(article: impl Into<Id>, aisle: usize, cell: usize) -> Self {
        Self { article: article.into(), aisle, cell }
    }
}

pub fn locate(
    picks: impl IntoIterator<Item = Pick>,
    cells: &[data::Length],
) -> Result<Vec<data::Pick>, InvalidInstance> {
    let locate = |Pick { article, aisle, cell }| {
        Ok(data::Pick { point: point(&article, aisle, cell, cells)?, article })
    };
    picks.into_iter().map(locate).collect()
}

pub fn point(
    article: &Id,
    aisle: usize,
    cell: usize,
    cells: &[data::Length],
) -> Result<data::Point, InvalidInstance> {
    let outside = || {
        InvalidInstance::new(format!("article {article} lies in cell {cell} of {}", cells.len()))
    };
    cells.get(cell).map(|&y| data::Point { aisle, y }).ok_or_else(outside)
}
