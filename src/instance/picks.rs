//! Picks in the cells of a regular warehouse, for the builders of instances.

use std::fmt::Display;

use pickproof_instances::{self as data, Id, InvalidInstance, Length, Point};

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
    cells: &[Length],
) -> Result<Vec<data::Pick>, InvalidInstance> {
    let locate = |Pick { article, aisle, cell }| {
        let point = point(format_args!("article {article}"), aisle, cell, cells)?;
        Ok(data::Pick { point, article })
    };
    picks.into_iter().map(locate).collect()
}

/// The point of a cell. An error names `what` lies there.
pub fn point(
    what: impl Display,
    aisle: usize,
    cell: usize,
    cells: &[Length],
) -> Result<Point, InvalidInstance> {
    let outside = || InvalidInstance::new(format!("{what} lies in cell {cell} of {}", cells.len()));
    cells.get(cell).map(|&y| Point { aisle, y }).ok_or_else(outside)
}
