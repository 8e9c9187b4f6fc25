//! Quick guesses at what narrower bounds would cost, for strong branching.
//!
//! The optimal tableau is written out once, in single precision, and never changed. A trial is a few
//! steps of the dual simplex method, each of which adds one outer product to a list. So a step costs
//! rows plus columns for each step before it, where one on the inverse costs the square of the rows.

use fearless_simd::{Level, dispatch};

use super::Dense;
use super::simplex::Vertex;

/// The most entries of a tableau.
const MOST_CELLS: usize = 1 << 22;
const FEASIBILITY: f32 = 1e-4;
const SMALLEST_PIVOT: f32 = 1e-3;
/// Added to every reduced cost in the ratio test, so that ties go to the largest pivot.
const TIE_BREAK: f32 = 1e-5;
const LANES: usize = 8;

/// Where a variable is at the optimum.
#[derive(Clone, Copy)]
enum Place {
    Row(usize),
    Column(usize),
    Fixed(f32),
}

/// Values with their bounds, by row or by column.
#[derive(Clone, Default)]
struct Side {
    values: Vec<f32>,
    lower: Vec<f32>,
    upper: Vec<f32>,
}

impl Side {
    fn push(&mut self, value: f64, (lower, upper): (f64, f64)) {
        self.values.push(value as f32);
        self.lower.push(lower as f32);
        self.upper.push(upper as f32);
    }

    fn pad(&mut self) {
        while !self.values.len().is_multiple_of(LANES) {
            self.push(0.0, (0.0, 0.0));
        }
    }
}

/// What a trial changes.
#[derive(Clone, Default)]
struct State {
    rows: Side,
    columns: Side,
    /// For each row, its steepest-edge weight, which trials update as Devex does.
    weights: Vec<f32>,
    reduced_costs: Vec<f32>,
    /// 1 for a column that can rise, -1 if it can fall, and 0 otherwise.
    directions: Vec<f32>,
}

/// The basic variables fall by `cells` times the rise of the others.
pub struct Tableau {
    places: Vec<Place>,
    /// Column by column.
    cells: Vec<f32>,
    start: State,
    /// The factors of the outer products to subtract from `cells`: by row, and by column.
    updates: [Vec<f32>; 2],
    /// Done since this was last taken.
    pub work: usize,
}

#[inline(always)]
fn subtract(target: &mut [f32], factor: f32, source: &[f32]) {
    if factor != 0.0 {
        target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
    }
}

/// The first position of the greatest score, if that is positive. No score may be negative.
#[inline(always)]
fn best(scores: &[f32]) -> Option<usize> {
    let most = scores.iter().map(|score| score.to_bits() as i32).max().filter(|&bits| bits > 0)?;
    let is_best = |score: &f32| score.to_bits() as i32 == most;
    let chunk = scores
        .chunks_exact(LANES)
        .position(|chunk| chunk.iter().fold(false, |any, score| any | is_best(score)))?;
    Some(chunk * LANES + scores[chunk * LANES..].iter().position(is_best)?)
}

impl Tableau {
    pub(super) fn new(
        lp: &Dense,
        Vertex { values, reduced_costs, directions }: Vertex,
    ) -> Option<Self> {
        let movable = Vec::from_iter((0..values.len()).filter(|&index| directions[index] != 0.0));
        // The last row is for a trial that brings its own.
        let (size, height) = (lp.basic.len(), (lp.basic.len() + 1).next_multiple_of(LANES));
        if size == 0 || movable.is_empty() || height * movable.len() > MOST_CELLS {
            return None;
        }
        let (mut places, mut start) = (
            Vec::from_iter(values.iter().map(|&value| Place::Fixed(value as f32))),
            State::default(),
        );
        let mut inverse = vec![0.0; size * height];
        for (position, &index) in lp.basic.iter().enumerate() {
            places[index] = Place::Row(position);
            start.rows.push(values[index], lp.variables[index].bounds);
            start.weights.push(lp.inverse.norms[position] as f32);
            let cells = inverse[position..].iter_mut().step_by(height);
            cells.zip(lp.inverse.row(position)).for_each(|(cell, &entry)| *cell = entry as f32);
        }
        for (position, &index) in movable.iter().enumerate() {
            places[index] = Place::Column(position);
            start.columns.push(values[index], lp.variables[index].bounds);
            start.reduced_costs.push(reduced_costs[index] as f32);
            start.directions.push(directions[index] as f32);
        }
        start.rows.push(0.0, (0.0, 0.0));
        start.rows.pad();
        start.columns.pad();
        let width = start.columns.values.len();
        start.weights.resize(height, 1.0);
        start.reduced_costs.resize(width, 0.0);
        start.directions.resize(width, 0.0);

        let (mut cells, mut work) = (vec![0.0; width * height], 2 * size * size);
        dispatch!(Level::new(), _simd => {
            for (column, &index) in cells.chunks_exact_mut(height).zip(&movable) {
                for &(row, entry) in &lp.variables[index].entries {
                    subtract(column, -entry as f32, &inverse[row as usize * height..][..height]);
                    work += height / 12;
                }
            }
        });
        places.push(Place::Row(height - 1));
        Some(Self { places, cells, start, updates: Default::default(), work })
    }

    /// Replaces any earlier such row by a free one with these entries. Returns its number.
    pub fn set_extra_row(&mut self, entries: impl Iterator<Item = (usize, f64)>) -> usize {
        let height = self.start.weights.len();
        let (own, mut value, mut weight) = (height - 1, 0.0, 1.0);
        self.cells.chunks_exact_mut(height).for_each(|column| column[own] = 0.0);
        for (index, entry) in
            entries.map(|(index, entry)| (index, entry as f32)).filter(|entry| entry.1 != 0.0)
        {
            value += entry
                * match self.places[index] {
                    Place::Row(at) => {
                        self.cells
                            .chunks_exact_mut(height)
                            .for_each(|column| column[own] += entry * column[at]);
                        self.work += self.start.directions.len();
                        weight += entry * entry * self.start.weights[at];
                        self.start.rows.values[at]
                    }
                    Place::Column(at) => {
                        self.cells[at * height + own] -= entry;
                        self.start.columns.values[at]
                    }
                    Place::Fixed(value) => value,
                };
        }
        let State { rows, weights, .. } = &mut self.start;
        (rows.values[own], rows.lower[own], rows.upper[own], weights[own]) =
            (value, f32::NEG_INFINITY, f32::INFINITY, weight);
        self.places.len() - 1
    }

    /// By how much the objective rises within so many steps, or at least `enough`, if some variables
    /// get narrower bounds. Rows are numbered after the columns.
    pub fn gain(&mut self, changes: &[(usize, (f64, f64))], steps: usize, enough: f64) -> f64 {
        let (mut state, mut gain) = (self.start.clone(), 0.0);
        let (height, width) = (state.weights.len(), state.directions.len());
        for &(index, (lower, upper)) in changes {
            let (lower, upper) = (lower as f32, upper as f32);
            match self.places[index] {
                Place::Row(at) => (state.rows.lower[at], state.rows.upper[at]) = (lower, upper),
                Place::Column(at) => {
                    let own = &mut state.columns;
                    let rise = own.values[at].max(lower).min(upper) - own.values[at];
                    (own.values[at], own.lower[at], own.upper[at]) =
                        (own.values[at] + rise, lower, upper);
                    state.directions[at] *= f32::from(lower < upper);
                    subtract(&mut state.rows.values, rise, &self.cells[at * height..][..height]);
                    gain += f64::from(rise * state.reduced_costs[at]);
                }
                Place::Fixed(_) => {}
            }
        }
        self.updates.iter_mut().for_each(Vec::clear);
        let mut scores = vec![0.0; height.max(width)];
        dispatch!(Level::new(), _simd => {
            for step in 0..steps {
                self.work += (height + width) * (24 + step) / 12;
                match self.step(&mut state, &mut scores) {
                    Some(rise) if gain < enough => gain += f64::from(rise),
                    _ => break,
                }
            }
        });
        if gain.is_nan() { 0.0 } else { gain }
    }

    /// One pivot, and the rise of the objective. `None` at the optimum.
    #[inline(always)]
    fn step(&mut self, state: &mut State, scores: &mut [f32]) -> Option<f32> {
        let State { rows, columns, weights, reduced_costs, directions } = state;
        let (height, width) = (weights.len(), directions.len());
        let excess = |value: f32, lower: f32, upper: f32| {
            if value < lower {
                value - lower
            } else if value > upper {
                value - upper
            } else {
                0.0
            }
        };
        let bounds = rows.lower.iter().zip(&rows.upper);
        for (((score, &value), (&lower, &upper)), weight) in
            scores.iter_mut().zip(&rows.values).zip(bounds).zip(&*weights)
        {
            let excess = excess(value, lower, upper);
            *score = if excess.abs() > FEASIBILITY { excess * excess / weight } else { 0.0 };
        }
        let leaving = best(&scores[..height])?;
        let excess = excess(rows.values[leaving], rows.lower[leaving], rows.upper[leaving]);

        let [by_row, by_column] = &mut self.updates;
        let (row_start, column_start) = (by_column.len(), by_row.len());
        by_column.extend(self.cells.chunks_exact(height).map(|column| column[leaving]));
        let (earlier_rows, row) = by_column.split_at_mut(row_start);
        for (factors, earlier) in by_row.chunks_exact(height).zip(earlier_rows.chunks_exact(width))
        {
            subtract(row, factors[leaving], earlier);
        }
        let sign = excess.signum();
        for (((score, entry), direction), reduced_cost) in
            scores.iter_mut().zip(&*row).zip(&*directions).zip(&*reduced_costs)
        {
            let (rate, slope) = (entry * direction * sign, (reduced_cost * direction).abs());
            *score = if rate > SMALLEST_PIVOT { rate / (slope + TIE_BREAK) } else { 0.0 };
        }
        let Some(entering) = best(&scores[..width]) else { return Some(f32::INFINITY) };

        by_row.extend_from_slice(&self.cells[entering * height..][..height]);
        let (earlier_columns, column) = by_row.split_at_mut(column_start);
        for (factors, earlier) in
            earlier_rows.chunks_exact(width).zip(earlier_columns.chunks_exact(height))
        {
            subtract(column, factors[entering], earlier);
        }
        let pivot = row[entering];
        let (rise, gain) = (excess / pivot, (reduced_costs[entering] * excess / pivot).abs());
        let (bound, weight) = (rows.values[leaving] - excess, weights[leaving] / (pivot * pivot));
        subtract(&mut rows.values, rise, column);
        for (own, entry) in weights.iter_mut().zip(&*column) {
            let inherited = entry * entry * weight;
            *own = if inherited > *own { inherited } else { *own };
        }
        weights[leaving] = weight.max(1e-3);

        // With these factors, subtracting the outer product exchanges the two variables.
        column[leaving] -= 1.0;
        row[entering] += 1.0;
        let reciprocal = 1.0 / pivot;
        row.iter_mut().for_each(|entry| *entry *= reciprocal);
        let reduced_cost = reduced_costs[entering];
        subtract(reduced_costs, reduced_cost, row);
        rows.values[leaving] = std::mem::replace(&mut columns.values[entering], bound) + rise;
        std::mem::swap(&mut rows.lower[leaving], &mut columns.lower[entering]);
        std::mem::swap(&mut rows.upper[leaving], &mut columns.upper[entering]);
        directions[entering] = -sign * f32::from(columns.lower[entering] < columns.upper[entering]);
        Some(gain)
    }
}
