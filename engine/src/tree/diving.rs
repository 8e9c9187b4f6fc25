//! Dives for a solution, with pricing or over a restricted master.

use std::sync::Arc;

use super::node::Node;
use super::worker::{NodeExit, Worker};
use crate::bounds::{Branch, Domain, Fixings};
use crate::colgen::{ColumnSource, PricingState, Scope};
use crate::lp::Status;
use crate::model::{
    Column, Effort, INTEGRALITY, MasterProblem, Point, Program, Split, is_fractional,
};

/// The share of the work so far for the rounding at the end of a dive.
const DIVE_ROUNDING_SHARE: f64 = 0.01;
/// One way down from a fractional point.
enum Step<M: MasterProblem> {
    /// Columns, each with its new least value.
    Take(Vec<(Arc<M::Column>, i64)>),
    /// A column, and the value at which it stays.
    Forbid(Arc<M::Column>, i64),
    Halve(Branch<M>, usize),
}

/// A state of a dive.
struct Descent<'a, M: MasterProblem> {
    domain: Domain<M>,
    fixings: Fixings<M>,
    /// The only columns that may be used, unless the pricer may be called.
    columns: Option<Vec<&'a M::Column>>,
    /// How many more times the search may go against the LP.
    discrepancies: u32,
}

impl<'a, M: MasterProblem> Descent<'a, M> {
    fn after(&self, problem: &M, program: &Program, step: &Step<M>, discrepancies: u32) -> Self {
        let (mut domain, mut fixings) = (self.domain.clone(), self.fixings.clone());
        let mut columns = self.columns.clone();
        match step {
            Step::Take(taken) => {
                taken
                    .iter()
                    .for_each(|(column, times)| fixings.take(problem, program, column, *times));
                columns
                    .iter_mut()
                    .for_each(|list| list.retain(|column| column.fits(problem, &fixings.used)));
            }
            Step::Forbid(column, times) => {
                if *times > 0 {
                    fixings.take(problem, program, column, *times);
                }
                fixings.forbidden.push(Arc::clone(column));
            }
            Step::Halve(branch, side) => domain = domain.child(branch, *side),
        }
        Self { domain, fixings, columns, discrepancies }
    }
}

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Limited discrepancy search (Sadykov and others, 2019). The first descent is always
    /// finished; further ones start only while there is `work` left.
    pub fn dive(
        &mut self,
        node: &mut Node<M>,
        columns: Option<Vec<&M::Column>>,
        discrepancies: u32,
        work: u64,
    ) -> Result<(), NodeExit> {
        let (snapshot, work_limit) = (self.relaxation.master.snapshot(), self.budget.work() + work);
        let mut next = Some(Descent {
            domain: node.domain.clone(),
            fixings: Fixings::none(),
            columns,
            discrepancies,
        });
        let mut alternatives = std::collections::VecDeque::new();
        while let Some(descent) = next.take() {
            if let Some([step, other]) = self.descend(&descent)? {
                if let Some(left) = descent.discrepancies.checked_sub(1) {
                    alternatives.push_back(descent.after(
                        self.relaxation.problem,
                        self.program,
                        &other,
                        left,
                    ));
                }
                next = Some(descent.after(
                    self.relaxation.problem,
                    self.program,
                    &step,
                    descent.discrepancies,
                ));
            } else if self.budget.work() < work_limit && !node.bound.reaches(self.cutoff()) {
                next = alternatives.pop_front();
            }
        }
        self.relaxation.master.restore(self.relaxation.problem, &snapshot);
        self.check_termination(node)
    }

    /// Solves the LP of a descent. Returns the step that it suggests and the opposite one, unless
    /// the descent ends here.
    fn descend(&mut self, descent: &Descent<M>) -> Result<Option<[Step<M>; 2]>, NodeExit> {
        let Descent { domain, fixings, columns, .. } = descent;
        self.relaxation.add_columns(fixings.taken.clone());
        self.relaxation.master.restrict(self.relaxation.problem, domain, fixings);
        let source = columns.as_deref().map_or(ColumnSource::Pricer, ColumnSource::Only);
        let scope = Scope { source, ..Scope::new(domain, fixings) };
        let mut state = PricingState::new(self.tuning.smoothing);
        loop {
            if self.relaxation.solve_lp(None)? != Status::Optimal {
                return Ok(None);
            }
            if !self.relaxation.price(&scope, Effort::Heuristic, &mut state)?.added {
                break;
            }
        }

        let point = self.relaxation.master.point();
        let hopeless = self.relaxation.master.uses_artificials()
            || self.would_reach(point.objective, self.cutoff());
        let steps = self.steps(&point, fixings).filter(|_| !hopeless);
        if steps.is_none() {
            self.round(&point, DIVE_ROUNDING_SHARE)?;
        }
        self.relaxation.master.drop_idle_cuts(0);
        self.relaxation.master.drop_columns(usize::MAX, f64::INFINITY);
        Ok(steps)
    }

    /// Rounds the integer variable nearest to an integer, or else the column nearest to the next.
    fn steps(&self, point: &Point<M>, fixings: &Fixings<M>) -> Option<[Step<M>; 2]> {
        let variables = point.variables.iter().copied().enumerate();
        let variables = variables.filter(|&(index, value)| {
            self.program.variables[index].integer && is_fractional(value)
        });
        if let Some((index, value)) =
            variables.max_by(|a, b| (a.1.fract() - 0.5).abs().total_cmp(&(b.1.fract() - 0.5).abs()))
        {
            let halve = |side| {
                Step::Halve(
                    Branch::new(
                        self.relaxation.problem,
                        &Split::Variable(index),
                        value.floor() as i64,
                    ),
                    side,
                )
            };
            let side = usize::from(value - value.floor() > 0.5);
            return Some([halve(side), halve(1 - side)]);
        }
        let fractional = point.columns.iter().filter(|(_, value)| is_fractional(*value));
        let columns = fractional.filter(|(column, _)| !fixings.forbidden.contains(column));
        let (column, value) = columns.max_by(|a, b| a.1.fract().total_cmp(&b.1.fract()))?;
        let least = |column: &Arc<M::Column>| fixings.least.get(column).copied().unwrap_or(0);
        let whole = |(column, value): &(Arc<M::Column>, f64)| {
            (column.clone(), (value + INTEGRALITY) as i64)
        };
        let mut taken = Vec::from_iter(point.columns.iter().map(whole));
        taken.retain(|(column, times)| self.tuning.takes_whole && *times > least(column));
        if taken.is_empty() {
            taken.push((Arc::clone(column), value.ceil() as i64));
        }
        Some([Step::Take(taken), Step::Forbid(Arc::clone(column), *value as i64)])
    }
}
