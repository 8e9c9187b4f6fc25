//! The dual and the primal simplex method, with the two-pass ratio test of Harris (1973).
//!
//! The dual method shifts costs to start dual feasible and to break ties, and the primal method
//! shifts bounds. Each then mends what the removal of the other's shifts has broken.

use pickproof_budget::{Budget, Stopped};

use super::Dense;
use crate::lp::{Basis, Solution, Status};

/// The pivots after which the inverse is computed afresh.
pub(super) const REINVERSION: usize = 400;
const FEASIBILITY: f64 = 1e-8;
const OPTIMALITY: f64 = 1e-8;
const SMALLEST_PIVOT: f64 = 1e-7;
const SHIFT: f64 = 1e-6;

/// Why a method ends before its goal.
enum Interruption {
    /// The inverse is old or inexact.
    Reinvert,
    End(Status),
    Stopped,
}

struct Run<'a> {
    lp: &'a mut Dense,
    budget: &'a Budget<'a>,
    iterations: u64,
    iteration_limit: u64,
    work_per_iteration: usize,
    /// With their shifts.
    bounds: Vec<(f64, f64)>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// 1 for a variable that can rise from its bound, -1 if it can fall, and 0 otherwise.
    directions: Vec<f64>,
    /// The non-zero entries of the pivot row, for variables that can move.
    row: Vec<(usize, f64)>,
    column: Vec<f64>,
}

/// For each variable, as in [`Run`].
pub(super) struct Vertex {
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub directions: Vec<f64>,
}

/// The present basis's point, unless the inverse is inexact.
pub(super) fn vertex(lp: &mut Dense) -> Option<Vertex> {
    let budget = Budget::unlimited();
    let mut run = Run::new(lp, None, &budget);
    let is_exact = run.compute() || {
        run.lp.reinvert();
        run.compute()
    };
    let Run { values, reduced_costs, directions, .. } = run;
    is_exact.then_some(Vertex { values, reduced_costs, directions })
}

pub(super) fn solve(
    lp: &mut Dense,
    iteration_limit: Option<u32>,
    budget: &Budget,
    solution: &mut Solution,
) -> Result<Status, Stopped> {
    let mut run = Run::new(lp, iteration_limit, budget);
    let status = match run.optimise()? {
        Status::IterationLimit if iteration_limit.is_none() => Status::Failed,
        status => status,
    };

    let Run { lp, iterations, mut values, mut reduced_costs, .. } = run;
    solution.iterations = iterations;
    solution.objective =
        lp.variables.iter().zip(&values).map(|(variable, value)| variable.cost * value).sum();
    // A row's dual is the reduced cost of its value.
    solution.duals = reduced_costs.split_off(lp.columns);
    solution.reduced_costs = reduced_costs;
    values.truncate(lp.columns);
    solution.values = values;
    Ok(status)
}

/// A shift that differs from one variable to the next, and is the same in every run.
fn shift(index: usize) -> f64 {
    SHIFT * (1.0 + (index as f64 * 0.618_033_988_749_895).fract())
}

fn dot(entries: &[(u32, f64)], dense: &[f64]) -> f64 {
    entries.iter().map(|&(index, value)| dense[index as usize] * value).sum()
}

impl<'a> Run<'a> {
    fn new(lp: &'a mut Dense, iteration_limit: Option<u32>, budget: &'a Budget<'a>) -> Self {
        let (rows, count) = (lp.basic.len(), lp.variables.len());
        let entries: usize = lp.variables.iter().map(|variable| variable.entries.len()).sum();
        Self {
            lp,
            budget,
            iterations: 0,
            iteration_limit: iteration_limit.map_or(1000 + 20 * count as u64, u64::from),
            work_per_iteration: 200 + rows * rows / 6 + entries + 3 * count,
            bounds: Vec::new(),
            values: vec![0.0; count],
            reduced_costs: vec![0.0; count],
            directions: vec![0.0; count],
            row: Vec::new(),
            column: Vec::new(),
        }
    }

    fn optimise(&mut self) -> Result<Status, Stopped> {
        if self.lp.variables.iter().any(|variable| variable.bounds.0 > variable.bounds.1) {
            return Ok(Status::Failed);
        }
        // Reinversions with many pivots between them are routine; other restarts are not.
        let mut restarts = 0;
        while restarts < 12 {
            let before = self.iterations;
            self.budget.spend(3 * self.work_per_iteration)?;
            let result = if !self.compute() {
                Err(Interruption::Reinvert)
            } else if self.most_infeasible().is_some() {
                self.dual(restarts < 4)
            } else if self.most_attractive(None).is_some() {
                self.primal(restarts < 4)
            } else {
                return Ok(Status::Optimal);
            };
            match result {
                Ok(()) => {}
                Err(Interruption::Reinvert) => {
                    self.budget.spend(self.lp.basic.len() * self.work_per_iteration / 4)?;
                    self.lp.reinvert();
                }
                Err(Interruption::End(status)) => return Ok(status),
                Err(Interruption::Stopped) => return Err(Stopped),
            }
            restarts += usize::from(self.iterations - before < REINVERSION as u64 / 2);
        }
        Ok(Status::Failed)
    }

    /// Computes values and reduced costs from the inverse, without shifts. Returns whether they
    /// satisfy their equations.
    fn compute(&mut self) -> bool {
        let Dense { variables, basic, inverse, .. } = &mut *self.lp;
        let duals =
            inverse.combination(basic.iter().map(|&index| variables[index].cost).enumerate());
        self.bounds.clear();
        let mut sums = vec![0.0; basic.len()];
        let mut dual_error = 0.0f64;
        for (index, variable) in variables.iter_mut().enumerate() {
            let (lower, upper) = variable.bounds;
            self.bounds.push(variable.bounds);
            self.reduced_costs[index] = variable.cost - dot(&variable.entries, &duals);
            self.directions[index] = 0.0;
            if variable.status == Basis::BASIC {
                let error = std::mem::take(&mut self.reduced_costs[index]);
                dual_error = dual_error.max(error.abs() / (1000.0 + variable.cost.abs()));
                continue;
            }
            let at_upper =
                upper.is_finite() && (variable.status == Basis::UPPER || !lower.is_finite());
            variable.status = if at_upper { Basis::UPPER } else { Basis::LOWER };
            self.values[index] = if at_upper { upper } else { lower };
            self.directions[index] = if lower == upper {
                0.0
            } else if at_upper {
                -1.0
            } else {
                1.0
            };
            if self.values[index] != 0.0 {
                for &(row, value) in &variable.entries {
                    sums[row as usize] -= value * self.values[index];
                }
            }
        }
        let size = sums.iter().fold(1.0, |size: f64, sum| size.max(sum.abs()));
        for (&index, value) in basic.iter().zip(inverse.times(&sums)) {
            self.values[index] = value;
            for &(row, entry) in &variables[index].entries {
                sums[row as usize] -= entry * value;
            }
        }
        let tolerance = if inverse.pivots == 0 { 1e-6 } else { 1e-10 };
        dual_error <= tolerance && sums.iter().all(|error| error.abs() <= tolerance * size)
    }

    /// The position whose variable is furthest outside its bounds, by dual steepest edge, and how
    /// far above its upper or below its lower bound that is.
    fn most_infeasible(&self) -> Option<(usize, f64)> {
        let mut best = (0.0, None);
        for (position, (&index, norm)) in
            self.lp.basic.iter().zip(&self.lp.inverse.norms).enumerate()
        {
            let (value, (lower, upper)) = (self.values[index], self.bounds[index]);
            let excess = value - value.max(lower).min(upper);
            if excess.abs() > FEASIBILITY && excess * excess > best.0 * norm {
                best = (excess * excess / norm, Some((position, excess)));
            }
        }
        best.1
    }

    /// The variable whose move lowers the cost fastest, relative to its Devex weight.
    fn most_attractive(&self, weights: Option<&[f64]>) -> Option<usize> {
        let mut best = (0.0, None);
        for (index, (reduced_cost, direction)) in
            self.reduced_costs.iter().zip(&self.directions).enumerate()
        {
            let (slope, weight) =
                (reduced_cost * direction, weights.map_or(1.0, |weights| weights[index]));
            if slope < -OPTIMALITY && slope * slope > best.0 * weight {
                best = (slope * slope / weight, Some(index));
            }
        }
        best.1
    }

    fn begin_iteration(&mut self) -> Result<(), Interruption> {
        if self.iterations >= self.iteration_limit {
            return Err(Interruption::End(Status::IterationLimit));
        }
        if self.lp.inverse.pivots >= REINVERSION {
            return Err(Interruption::Reinvert);
        }
        self.iterations += 1;
        self.budget.spend(self.work_per_iteration).map_err(|Stopped| Interruption::Stopped)
    }

    /// An apparent ray or a tiny pivot is believed only on a fresh inverse.
    fn doubt(&self) -> Interruption {
        if self.lp.inverse.pivots > 0 {
            Interruption::Reinvert
        } else {
            Interruption::End(Status::Failed)
        }
    }

    fn compute_row(&mut self, position: usize) {
        let inverse_row = self.lp.inverse.row(position);
        self.row.clear();
        for (index, (variable, &direction)) in
            self.lp.variables.iter().zip(&self.directions).enumerate()
        {
            if direction != 0.0 {
                let entry = dot(&variable.entries, inverse_row);
                if entry.abs() > 1e-12 {
                    self.row.push((index, entry));
                }
            }
        }
    }

    /// Changes the entering variable, whose image is in `column`, and the basic ones with it.
    fn advance(&mut self, entering: usize, change: f64) {
        self.values[entering] += change;
        for (&index, entry) in self.lp.basic.iter().zip(&self.column) {
            self.values[index] -= change * entry;
        }
    }

    /// Completes a pivot whose row and column are computed.
    fn exchange(&mut self, position: usize, entering: usize, leaves_at_upper: bool) {
        let (leaving, pivot) = (self.lp.basic[position], self.column[position]);
        let step = self.reduced_costs[entering] / pivot;
        self.row.iter().for_each(|&(index, entry)| self.reduced_costs[index] -= step * entry);
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -step);
        let (lower, upper) = self.bounds[leaving];
        self.directions[entering] = 0.0;
        self.directions[leaving] = if lower == upper {
            0.0
        } else if leaves_at_upper {
            -1.0
        } else {
            1.0
        };
        let status = if leaves_at_upper { Basis::UPPER } else { Basis::LOWER };
        self.lp.exchange(position, entering, &self.column, status);
    }

    /// Moves a variable that is not basic to its other bound. Its image must be in `column`.
    fn flip(&mut self, index: usize) {
        let ((lower, upper), direction) = (self.bounds[index], self.directions[index]);
        self.advance(index, direction * (upper - lower));
        self.directions[index] = -direction;
        self.lp.variables[index].status = if direction > 0.0 { Basis::UPPER } else { Basis::LOWER };
    }

    fn compute_column(&mut self, index: usize) {
        self.lp.inverse.image(&self.lp.variables[index].entries, &mut self.column);
    }

    /// Reaches primal feasibility.
    fn dual(&mut self, perturb: bool) -> Result<(), Interruption> {
        for index in 0..self.values.len() {
            let slope = self.reduced_costs[index] * self.directions[index];
            if slope < -SHIFT && (self.bounds[index].1 - self.bounds[index].0).is_finite() {
                self.compute_column(index);
                self.flip(index);
            } else {
                let margin = if perturb { shift(index) } else { 0.0 };
                self.reduced_costs[index] = self.directions[index] * (slope.max(0.0) + margin);
            }
        }
        let mut blocking = Vec::new();
        while let Some((position, excess)) = self.most_infeasible() {
            self.begin_iteration()?;
            self.compute_row(position);
            blocking.clear();
            let mut furthest = f64::INFINITY;
            for &(index, entry) in &self.row {
                let rate = entry * self.directions[index] * excess.signum();
                let slope = (self.reduced_costs[index] * self.directions[index]).max(0.0);
                if rate > SMALLEST_PIVOT && slope <= furthest * rate {
                    furthest = furthest.min((slope + OPTIMALITY / 2.0) / rate);
                    blocking.push((index, rate, slope));
                }
            }
            let within = blocking.iter().filter(|(_, rate, slope)| *slope <= furthest * rate);
            let &(entering, rate, slope) =
                within.max_by(|a, b| a.1.total_cmp(&b.1)).ok_or_else(|| self.doubt())?;
            self.reduced_costs[entering] = slope * self.directions[entering];
            self.compute_column(entering);
            if (self.column[position].abs() - rate).abs() > 1e-6 * rate {
                return Err(self.doubt());
            }
            self.advance(entering, excess / self.column[position]);
            self.exchange(position, entering, excess > 0.0);
        }
        Ok(())
    }

    /// Reaches optimality from a primal feasible basis.
    fn primal(&mut self, perturb: bool) -> Result<(), Interruption> {
        let mut weights = vec![1.0; self.values.len()];
        let mut degenerate_pivots = 0;
        while let Some(entering) = self.most_attractive(Some(&weights)) {
            self.begin_iteration()?;
            self.compute_column(entering);
            let (direction, range) =
                (self.directions[entering], self.bounds[entering].1 - self.bounds[entering].0);
            let blocking = self.lp.basic.iter().zip(&self.column).enumerate().filter_map(
                |(position, (&index, entry))| {
                    let (rate, (lower, upper)) = (entry * direction, self.bounds[index]);
                    let room = if rate > 0.0 {
                        self.values[index] - lower
                    } else {
                        upper - self.values[index]
                    };
                    (rate.abs() > SMALLEST_PIVOT && room.is_finite()).then_some((
                        position,
                        rate.abs(),
                        room.max(0.0),
                    ))
                },
            );
            let relaxed = blocking.clone().map(|(_, rate, room)| (room + FEASIBILITY / 2.0) / rate);
            let furthest = relaxed.fold(f64::INFINITY, f64::min);
            if range <= furthest && range.is_finite() {
                self.flip(entering);
                continue;
            }
            let within = blocking.filter(|(_, rate, room)| *room <= furthest * rate);
            let (position, rate, room) =
                within.max_by(|a, b| a.1.total_cmp(&b.1)).ok_or_else(|| self.doubt())?;

            self.compute_row(position);
            let weight = weights[entering] / (rate * rate);
            self.row.iter().for_each(|&(index, entry)| {
                weights[index] = (entry * entry * weight).max(weights[index])
            });
            weights[self.lp.basic[position]] = weight.max(1.0);
            if weight > 1e6 {
                weights.fill(1.0);
            }
            self.advance(entering, direction * room / rate);
            self.exchange(position, entering, self.column[position] * direction < 0.0);

            degenerate_pivots = if room <= FEASIBILITY { degenerate_pivots + 1 } else { 0 };
            if degenerate_pivots == 8 && perturb {
                self.widen_basic_bounds();
                degenerate_pivots = 0;
            }
        }
        Ok(())
    }

    fn widen_basic_bounds(&mut self) {
        for &index in &self.lp.basic {
            let (lower, upper) = &mut self.bounds[index];
            if lower < upper {
                (*lower, *upper) = (*lower - shift(index), *upper + shift(index));
            }
        }
    }
}
