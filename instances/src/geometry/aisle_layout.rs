//! A regular warehouse, from its counts and spacings.

use crate::{
    Decimal, Depot, InvalidInstance, Length, MAX_TOUR, Scale, TOO_LARGE, Warehouse, check_counts,
    require,
};

/// The most cells along one aisle.
pub(crate) const MAX_CELLS: usize = 1_000_000;

/// A regular warehouse, described by its counts and spacings as the benchmark files do.
///
/// Cells count from 0 at the back. With `n` blocks, a cross aisle runs before cell
/// `floor(k * cells / n)` for each `k` in `1..n`, and every block has the same two end distances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AisleLayout {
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

impl AisleLayout {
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
        let mut racks = AisleLayout::new(3, 5);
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
        let cause = |change: fn(&mut AisleLayout)| {
            let mut racks = AisleLayout::new(3, 10);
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
