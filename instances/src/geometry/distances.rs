//! A warehouse that is known only by its distances.

use crate::{Decimal, InvalidInstance, Length, MAX_TOUR, Scale, require};

/// The most locations of a distance matrix.
pub const MAX_MATRIX_LOCATIONS: usize = 1000;
/// The limit on one distance, which keeps every tour below [`MAX_TOUR`].
const MAX_DISTANCE: Length = MAX_TOUR >> 5;

/// The shortest distances among the depot, which is node 0, and the locations, from node 1 on.
///
/// They obey the triangle inequality, but need not be symmetric.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distances {
    scale: Scale,
    nodes: usize,
    entries: Vec<Length>,
}

impl Distances {
    /// Takes a square matrix with a row for each start. A picker may pass other nodes on the way,
    /// so each entry is replaced by the length of a shortest path.
    pub fn new(rows: &[Vec<Decimal>]) -> Result<Self, InvalidInstance> {
        let nodes = rows.len();
        require!(nodes > 0, "the distance matrix lacks the depot's row");
        require!(
            nodes <= MAX_MATRIX_LOCATIONS + 1,
            "the distance matrix has {nodes} rows: the depot and at most {MAX_MATRIX_LOCATIONS} \
             locations are supported"
        );
        let scale = Scale::fitting(rows.iter().flatten().copied());
        let mut entries = Vec::with_capacity(nodes * nodes);
        for (from, row) in rows.iter().enumerate() {
            let count = row.len();
            require!(
                count == nodes,
                "row {from} of the distances has {count} entries, not {nodes}"
            );
            require!(row[from] == 0.into(), "the distance from node {from} to itself is not 0");
            for (to, &distance) in row.iter().enumerate() {
                let units = scale.to_units(distance).unwrap_or(Length::MAX);
                require!(
                    (0..=MAX_DISTANCE).contains(&units),
                    "the distance from node {from} to node {to} is {distance}: it must be from 0 \
                     to 2^35 of the finest decimal unit"
                );
                entries.push(units);
            }
        }
        for via in 0..nodes {
            let onward = entries[via * nodes..][..nodes].to_vec();
            for row in entries.chunks_exact_mut(nodes) {
                let first_leg = row[via];
                row.iter_mut()
                    .zip(&onward)
                    .for_each(|(all, rest)| *all = (first_leg + rest).min(*all));
            }
        }
        // Paths may have made the finest entries obsolete.
        let decimals: Vec<Decimal> = entries.iter().map(|&units| scale.to_decimal(units)).collect();
        let scale = Scale::fitting(decimals.iter().copied());
        let entries =
            decimals.into_iter().filter_map(|distance| scale.to_units(distance)).collect();
        Ok(Self { scale, nodes, entries })
    }

    /// The scale of all distances.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The number of locations: one less than that of the nodes.
    pub fn locations(&self) -> usize {
        self.nodes - 1
    }

    /// The distances from one node to each.
    pub fn from(&self, node: usize) -> &[Length] {
        &self.entries[node * self.nodes..][..self.nodes]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(rows: &[&str]) -> Result<Distances, InvalidInstance> {
        let row = |row: &&str| row.split(' ').map(|word| word.parse().unwrap()).collect();
        Distances::new(&rows.iter().map(row).collect::<Vec<_>>())
    }

    #[test]
    fn a_detour_that_is_shorter_replaces_the_direct_way_in_its_direction_only() {
        let distances = matrix(&["0 1 9.5", "1 0 2", "4 5 0"]).unwrap();
        assert_eq!([0, 1, 2].map(|node| distances.from(node)), [[0, 1, 3], [1, 0, 2], [4, 5, 0]]);
    }

    #[test]
    fn faulty_matrices_name_their_cause() {
        let cause = |rows| matrix(rows).unwrap_err().to_string();
        assert!(cause(&["0 1", "1"]).contains("row 1"));
        assert!(cause(&["0 1", "1 2"]).contains("node 1 to itself"));
        assert!(cause(&["0 -1", "1 0"]).contains("node 0 to node 1 is -1"));
        assert!(cause(&[]).contains("depot"));
    }
}
