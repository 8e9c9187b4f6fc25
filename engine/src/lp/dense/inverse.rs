//! The inverse of a basis: a row for each of its positions, a column for each constraint.

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

/// Sums run over this many lanes on every processor, so that all round alike.
const LANES: usize = 8;
/// Smaller entries of an image are rounding noise.
const NEGLIGIBLE: f64 = 1e-13;

#[derive(Clone, Default)]
pub(super) struct Inverse {
    cells: Vec<f64>,
    /// The length of a row, padded with zeros to whole vectors.
    stride: usize,
    /// The squared length of each row: the dual steepest-edge weights.
    pub norms: Vec<f64>,
    /// The pivots since it was computed afresh.
    pub pivots: usize,
}

/// Subtracts a multiple of `source` from `target`, and returns the squared length of the result.
#[inline(always)]
fn subtract<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) -> f64 {
    let mut squares = f64x8::splat(simd, 0.0);
    for (target, source) in target.chunks_exact_mut(LANES).zip(source.chunks_exact(LANES)) {
        let result = f64x8::from_slice(simd, target) - f64x8::from_slice(simd, source) * factor;
        result.store_slice(target);
        squares += result * result;
    }
    let [a, b, c, d, e, f, g, h] = squares.to_array();
    ((a + e) + (b + f)) + ((c + g) + (d + h))
}

impl Inverse {
    pub fn size(&self) -> usize {
        self.norms.len()
    }

    pub fn row(&self, position: usize) -> &[f64] {
        &self.cells[position * self.stride..][..self.stride]
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.cells.clone_from(&other.cells);
        self.norms.clone_from(&other.norms);
        (self.stride, self.pivots) = (other.stride, other.pivots);
    }

    /// The inverse times a sparse column.
    pub fn image(&self, entries: &[(u32, f64)], image: &mut Vec<f64>) {
        let product = |row: &[f64]| {
            entries.iter().map(|&(index, value)| row[index as usize] * value).sum::<f64>()
        };
        image.clear();
        image.extend(self.cells.chunks_exact(self.stride.max(1)).map(product));
    }

    /// The inverse times a dense column.
    pub fn times(&self, column: &[f64]) -> Vec<f64> {
        let entries = (0..).zip(column.iter().copied()).filter(|entry| entry.1 != 0.0);
        let mut image = Vec::new();
        self.image(&Vec::from_iter(entries), &mut image);
        image
    }

    /// The sum of some rows, each times its factor, with the padding.
    pub fn combination(&self, factors: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut sum = vec![0.0; self.stride];
        dispatch!(Level::new(), simd => {
            for (position, factor) in factors.filter(|entry| entry.1 != 0.0) {
                subtract(simd, &mut sum, -factor, self.row(position));
            }
        });
        sum
    }

    /// Puts the column with this image at a position of the basis.
    pub fn pivot(&mut self, position: usize, image: &[f64]) {
        let factor = 1.0 / image[position];
        let (before, rest) = self.cells.split_at_mut(position * self.stride);
        let (own, after) = rest.split_at_mut(self.stride);
        own.iter_mut().for_each(|cell| *cell *= factor);
        self.norms[position] *= factor * factor;
        let others =
            before.chunks_exact_mut(self.stride).chain(after.chunks_exact_mut(self.stride));
        let positions = (0..image.len()).filter(|&other| other != position);
        dispatch!(Level::new(), simd => {
            for (other, row) in positions.zip(others) {
                if image[other].abs() > NEGLIGIBLE {
                    self.norms[other] = subtract(simd, row, image[other], own);
                }
            }
        });
        self.pivots += 1;
    }

    /// Adds constraints whose values are basic. Each is given by its coefficients on the basic
    /// variables, by position.
    pub fn extend(&mut self, constraints: &[Vec<(usize, f64)>]) {
        let (old, size) = (self.size(), self.size() + constraints.len());
        let stride = size.next_multiple_of(LANES);
        let mut cells = Vec::with_capacity(size * stride);
        for position in 0..size {
            match position.checked_sub(old) {
                None => cells.extend_from_slice(self.row(position)),
                Some(new) => cells.extend(self.combination(constraints[new].iter().copied())),
            }
            cells.resize((position + 1) * stride, 0.0);
            if position >= old {
                cells[position * stride + position] = -1.0;
                self.norms.push(cells[position * stride..].iter().map(|cell| cell * cell).sum());
            }
        }
        (self.cells, self.stride) = (cells, stride);
    }

    /// Removes constraints, and the positions at which their values are basic. Both lists rise.
    pub fn remove(&mut self, positions: &[usize], constraints: &[usize]) {
        let kept = |gone: &[usize]| {
            (0..self.size()).filter(|index| gone.binary_search(index).is_err()).collect()
        };
        let (rows, columns): (Vec<usize>, Vec<usize>) = (kept(positions), kept(constraints));
        let stride = rows.len().next_multiple_of(LANES);
        let mut cells = Vec::with_capacity(rows.len() * stride);
        for &position in &rows {
            let row = self.row(position);
            cells.extend(columns.iter().map(|&column| row[column]));
            cells.resize(cells.len().next_multiple_of(stride), 0.0);
        }
        // The other rows are zero in the removed columns, so their norms stay.
        self.norms = rows.iter().map(|&position| self.norms[position]).collect();
        (self.cells, self.stride) = (cells, stride);
    }
}
