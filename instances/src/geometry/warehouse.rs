//! The geometry of a rectangular warehouse with parallel aisles.

use crate::{Id, InvalidInstance, Scale, getters, require, require_count};

/// A length in integer units of the warehouse's [`Scale`].
pub type Length = i64;

/// The most blocks. Each further block multiplies the routing states by about six.
pub const MAX_BLOCKS: usize = 6;
/// The most aisles.
pub const MAX_AISLES: usize = 1000;
/// The limit on [`Warehouse::longest_tour`]. It leaves room for sums and fixed-point fractions.
pub const MAX_TOUR: Length = 1 << 40;

/// A place in an aisle. Both rack faces count as one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The aisle, from 0 at the left.
    pub aisle: usize,
    /// The distance from the front cross aisle.
    pub y: Length,
}

/// Where tours start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depot {
    /// The distance from aisle 0, along the cross aisle. It need not be that of an aisle.
    pub x: Length,
    /// The cross aisle, from 0 at the front.
    pub cross_aisle: usize,
    /// The length of the spur from there to the depot. Every tour with a pick walks it twice.
    pub spur: Length,
}

/// Aisles from front to back, cut into blocks by cross aisles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warehouse {
    scale: Scale,
    aisles: Vec<Length>,
    cross_aisles: Vec<Length>,
    depot: Depot,
    depot_links: Option<Vec<Length>>,
    aisle_names: Option<Vec<Id>>,
}

impl Warehouse {
    /// Builds a warehouse from the centre lines of its aisles and cross aisles, each rising from 0.
    pub fn new(
        scale: Scale,
        aisles: Vec<Length>,
        cross_aisles: Vec<Length>,
        depot: Depot,
    ) -> Result<Self, InvalidInstance> {
        check_counts(aisles.len(), cross_aisles.len().saturating_sub(1))?;
        let rises = |lines: &[Length]| lines[0] == 0 && lines.is_sorted_by(|a, b| a < b);
        require!(rises(&aisles), "the aisles must lie a positive distance apart");
        require!(rises(&cross_aisles), "the cross aisles must lie a positive distance apart");
        let warehouse =
            Self { scale, aisles, cross_aisles, depot, depot_links: None, aisle_names: None };
        require!(
            depot.cross_aisle <= warehouse.blocks(),
            "the depot is on cross aisle {}, but the last one is {}",
            depot.cross_aisle,
            warehouse.blocks()
        );
        require!(
            (0..=warehouse.width()).contains(&depot.x),
            "the depot must lie between the first aisle and the last"
        );
        require!(depot.spur >= 0, "the distance to the depot is negative");
        let extent = warehouse.width().max(warehouse.depth()).max(depot.spur);
        require!(extent <= MAX_TOUR && warehouse.longest_tour() <= MAX_TOUR, "{TOO_LARGE}");
        Ok(warehouse)
    }

    /// Builds a warehouse whose depot has a link of its own to the front end of each aisle. No link
    /// may be longer than the way by another aisle, and no two may be a short cut between theirs.
    pub fn with_depot_links(
        scale: Scale,
        aisles: Vec<Length>,
        cross_aisles: Vec<Length>,
        links: Vec<Length>,
    ) -> Result<Self, InvalidInstance> {
        let mut warehouse =
            Self::new(scale, aisles, cross_aisles, Depot { x: 0, cross_aisle: 0, spur: 0 })?;
        require!(links.len() == warehouse.aisles.len(), "the depot needs one link to each aisle");
        require!(links.iter().all(|link| (0..=MAX_TOUR).contains(link)), "{TOO_LARGE}");
        for (b, (&x, &link)) in warehouse.aisles.iter().zip(&links).enumerate() {
            for (a, (&other_x, &other)) in warehouse.aisles.iter().zip(&links).enumerate().take(b) {
                require!(
                    ((link - other).abs()..=link + other).contains(&(x - other_x)),
                    "the depot's links to aisles {a} and {b} and the way between those break the triangle inequality"
                );
            }
        }
        warehouse.depot_links = Some(links);
        require!(warehouse.longest_tour() <= MAX_TOUR, "{TOO_LARGE}");
        Ok(warehouse)
    }

    /// The length of the depot's link to each aisle, if it has such links. A tour then leaves by one
    /// and comes back by one, and [`Self::depot`] does not apply.
    pub fn depot_links(&self) -> Option<&[Length]> {
        self.depot_links.as_deref()
    }

    pub(crate) fn with_aisle_names(self, aisle_names: Option<Vec<Id>>) -> Self {
        Self { aisle_names, ..self }
    }

    /// What the input calls each aisle, unless it numbers them from 0. No part of the digest.
    pub fn aisle_names(&self) -> Option<&[Id]> {
        self.aisle_names.as_deref()
    }

    /// What the input calls this aisle.
    pub fn aisle_name(&self, aisle: usize) -> Id {
        let name = self.aisle_names().and_then(|names| names.get(aisle));
        name.cloned().unwrap_or(Id::Number(aisle as u64))
    }

    getters! {
        /// The scale of all lengths.
        scale: Scale,
        /// The x of each aisle.
        aisles: &[Length],
        /// The y of each cross aisle.
        cross_aisles: &[Length],
        /// The depot.
        depot: Depot,
    }

    /// The number of blocks: one less than that of the cross aisles.
    pub fn blocks(&self) -> usize {
        self.cross_aisles.len() - 1
    }

    /// The distance from the first aisle to the last.
    pub fn width(&self) -> Length {
        self.aisles[self.aisles.len() - 1]
    }

    /// The distance from the front cross aisle to the back one.
    pub fn depth(&self) -> Length {
        self.cross_aisles[self.blocks()]
    }

    /// The length of walking every aisle, every cross aisle and the spur or the shortest link twice.
    /// No policy's tour is longer.
    pub fn longest_tour(&self) -> Length {
        let aisles = self.aisles.len() as Length * self.depth();
        let cross_aisles = self.cross_aisles.len() as Length * self.width();
        let link = self.depot_links.iter().flatten().min().unwrap_or(&self.depot.spur);
        2 * (aisles + cross_aisles + link)
    }

    /// The length of a shortest path between two places, where `None` is the depot.
    pub(crate) fn shortest_path(&self, from: Option<Point>, to: Option<Point>) -> Length {
        let x = |point: Point| self.aisles()[point.aisle];
        match (from, to) {
            (None, None) => 0,
            (None, Some(point)) | (Some(point), None) => match self.depot_links() {
                Some(links) => links[point.aisle] + point.y,
                None => {
                    let depot = self.depot();
                    let y = self.cross_aisles()[depot.cross_aisle];
                    depot.spur + (x(point) - depot.x).abs() + (point.y - y).abs()
                }
            },
            (Some(a), Some(b)) if a.aisle == b.aisle => (a.y - b.y).abs(),
            (Some(a), Some(b)) => {
                let along = self.cross_aisles().iter().map(|y| (a.y - y).abs() + (b.y - y).abs());
                (x(a) - x(b)).abs() + along.fold(Length::MAX, Length::min)
            }
        }
    }

    /// Whether the point lies in one of the aisles.
    pub fn contains(&self, point: Point) -> bool {
        point.aisle < self.aisles.len() && (0..=self.depth()).contains(&point.y)
    }
}

pub(crate) const TOO_LARGE: &str = "the distances are too large or have too many decimals: a walk along every \
                         aisle and back must stay below 2^40 of the finest decimal unit";

pub(crate) fn check_counts(aisles: usize, blocks: usize) -> Result<(), InvalidInstance> {
    require_count(aisles, "aisles", MAX_AISLES)?;
    require_count(blocks, "blocks", MAX_BLOCKS)
}
