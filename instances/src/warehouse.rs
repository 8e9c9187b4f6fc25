//! The geometry of a rectangular warehouse with parallel aisles.

use crate::instance::require;
use crate::{Decimal, Id, InvalidInstance, Scale};

/// A length in integer units of the warehouse's [`Scale`].
pub type Length = i64;

/// The most blocks. Each further block multiplies the routing states by about six.
pub const MAX_BLOCKS: usize = 6;
/// The most aisles.
pub const MAX_AISLES: usize = 1000;
/// The most cells along one aisle.
pub(crate) const MAX_CELLS: usize = 1_000_000;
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

    /// The scale of all lengths.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The x of each aisle.
    pub fn aisles(&self) -> &[Length] {
        &self.aisles
    }

    /// The y of each cross aisle.
    pub fn cross_aisles(&self) -> &[Length] {
        &self.cross_aisles
    }

    /// The depot.
    pub fn depot(&self) -> Depot {
        self.depot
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

    /// Whether the point lies in one of the aisles.
    pub fn contains(&self, point: Point) -> bool {
        point.aisle < self.aisles.len() && (0..=self.depth()).contains(&point.y)
    }
}

pub(crate) const TOO_LARGE: &str = "the distances are too large or have too many decimals: a walk along every \
                         aisle and back must stay below 2^40 of the finest decimal unit";

fn check_counts(aisles: usize, blocks: usize) -> Result<(), InvalidInstance> {
    require!(
        (1..=MAX_AISLES).contains(&aisles),
        "{aisles} aisles: 1 to {MAX_AISLES} are supported"
    );
    require!(
        (1..=MAX_BLOCKS).contains(&blocks),
        "{blocks} blocks: 1 to {MAX_BLOCKS} are supported"
    );
    Ok(())
}

/// A regular warehouse, described by its counts and spacings as the benchmark files do.
///
/// Cells count from 0 at the back. With `n` blocks, a cross aisle runs before cell
/// `floor(k * cells / n)` for each `k` in `1..n`, and every block has the same two end distances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Racks {
    /// The number of aisles.
    pub aisles: usize,
    /// The number of cells along one aisle, over all blocks.
    pub cells: usize,
    /// The number of blocks.
    pub blocks: usize,
    /// The distance between neighbouring aisles.
    pub aisle_distance: Decimal,
    /// The distance between neighbouring cells.
    pub cell_distance: Decimal,
    /// The distance from the cross aisle in front of a block to the nearest cell.
    pub front_distance: Decimal,
    /// The distance from the cross aisle behind a block to the nearest cell.
    pub back_distance: Decimal,
    /// The depot's aisle; 2.5 is halfway between aisles 2 and 3.
    pub depot_aisle: Decimal,
    /// The depot's cross aisle, from 0 at the front.
    pub depot_cross_aisle: usize,
    /// The length of the spur to the depot.
    pub depot_distance: Decimal,
}

impl Racks {
    /// One block with all spacings 1, and the depot at the front of aisle 0.
    pub fn new(aisles: usize, cells: usize) -> Self {
        Self {
            aisles,
            cells,
            blocks: 1,
            aisle_distance: 1.into(),
            cell_distance: 1.into(),
            front_distance: 1.into(),
            back_distance: 1.into(),
            depot_aisle: 0.into(),
            depot_cross_aisle: 0,
            depot_distance: 0.into(),
        }
    }

    /// The warehouse, and the y of each cell.
    pub fn lay_out(&self) -> Result<(Warehouse, Vec<Length>), InvalidInstance> {
        check_counts(self.aisles, self.blocks)?;
        let (cells, blocks) = (self.cells, self.blocks);
        require!(cells <= MAX_CELLS, "{cells} cells per aisle: at most {MAX_CELLS} are supported");
        require!(cells >= blocks, "{cells} cells per aisle cannot fill {blocks} blocks");

        let too_large = || InvalidInstance(TOO_LARGE.to_owned());
        let lengths = [
            self.aisle_distance,
            self.cell_distance,
            self.front_distance,
            self.back_distance,
            self.depot_distance,
            self.depot_aisle.checked_mul(self.aisle_distance).ok_or_else(too_large)?,
        ];
        require!(lengths.iter().all(|&length| length >= 0.into()), "a distance is negative");
        let scale = Scale::fitting(lengths);
        let units = lengths.map(|length| scale.to_units(length).filter(|&units| units <= MAX_TOUR));
        let [Some(pitch), Some(step), Some(front), Some(back), Some(spur), Some(x)] = units else {
            return Err(too_large());
        };

        let mut cross_aisles = vec![0];
        let mut ordinates = vec![0; cells];
        let mut y = 0;
        for from_back in (0..blocks).rev() {
            y += front - step;
            for cell in (from_back * cells / blocks..(from_back + 1) * cells / blocks).rev() {
                y += step;
                ordinates[cell] = y;
            }
            y += back;
            cross_aisles.push(y);
        }
        let aisles = (0..self.aisles as Length).map(|aisle| aisle * pitch).collect();
        let depot = Depot { x, cross_aisle: self.depot_cross_aisle, spur };
        Ok((Warehouse::new(scale, aisles, cross_aisles, depot)?, ordinates))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_count_from_the_back_and_the_front_block_takes_the_odd_one() {
        let mut racks = Racks::new(3, 5);
        racks.blocks = 2;
        racks.front_distance = "1.5".parse().unwrap();
        racks.depot_aisle = "0.5".parse().unwrap();
        let (warehouse, ordinates) = racks.lay_out().unwrap();
        assert_eq!(ordinates, [70, 60, 35, 25, 15]);
        assert_eq!(warehouse.cross_aisles(), [0, 45, 80]);
        assert_eq!(warehouse.depot().x, 5);
    }

    #[test]
    fn impossible_layouts_name_their_cause() {
        let cause = |change: fn(&mut Racks)| {
            let mut racks = Racks::new(3, 10);
            change(&mut racks);
            racks.lay_out().unwrap_err().to_string()
        };
        assert!(cause(|racks| racks.blocks = 7).contains("7 blocks"));
        assert!(cause(|racks| racks.aisles = 0).contains("0 aisles"));
        assert!(cause(|racks| racks.depot_aisle = 3.into()).contains("depot"));
        assert!(cause(|racks| racks.depot_cross_aisle = 2).contains("cross aisle 2"));
        assert!(cause(|racks| racks.cell_distance = (-1).into()).contains("negative"));
        assert!(cause(|racks| racks.cell_distance = "1e-15".parse().unwrap()).contains("decimals"));
    }
}
