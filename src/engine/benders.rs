//! Benders decomposition, as a model without pricing blocks in the one tree.
//!
//! The master's first variables are binary decisions, and its last one stands for the cost of the
//! subproblem. Cuts are separated at fractional points, and lazily at whole ones.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use pickproof_check::format::Nothing;
use pickproof_cuts::benders::{Rule, Suggestion, choose};
use pickproof_pricing::{Budget, Stopped};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use super::model::{
    Candidate, Effort, Model, Opening, Point, Priced, Range, Request, Row, Shape, Smooths, Tactics,
};
use crate::BendersCut;

/// At the root, the share of the master's point in the point that is separated. The rest is a
/// point inside the feasible region, which follows the master's (Ben-Ameur and Neto, 2007;
/// Fischetti, Ljubić and Sinnl, 2016).
const ROOT_SHARE: f64 = 0.3;

/// A cut: the parameters that the certificate states, and the row that they give exactly. The row
/// has only a lower side. It is an optimality cut if its last term is on the last variable.
#[derive(Clone)]
pub struct Cut<Record> {
    pub record: Record,
    pub row: Row,
}

impl<Record: PartialEq> PartialEq for Cut<Record> {
    fn eq(&self, other: &Self) -> bool {
        self.record == other.record
    }
}

impl<Record: Eq> Eq for Cut<Record> {}

impl<Record: Hash> Hash for Cut<Record> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.record.hash(state);
    }
}

impl<Record: Serialize> Serialize for Cut<Record> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.record.serialize(serializer)
    }
}

/// What a problem gives to be solved by Benders decomposition.
pub trait Decomposition: Clone + Send {
    type Record: Clone + Eq + Hash + Serialize + DeserializeOwned + Send + Sync;
    type Solution: Clone + Send;
    /// The value of a decision that can only make the subproblem dearer: 0 or 1.
    const DEARER: f64;

    fn shape(&self) -> Shape;

    /// Multipliers for the master's own rows that prove a simple infeasibility, if there is one.
    fn refutation(&self) -> Option<Vec<i64>> {
        None
    }

    fn start(&mut self, budget: &Budget) -> Option<Self::Solution>;

    /// As [`Model::round`].
    fn round(&mut self, decisions: &[f64], work: u64, budget: &Budget) -> Option<Self::Solution>;

    fn cost(&self, solution: &Self::Solution) -> i64;

    /// Solves the subproblem. Returns the optimality cut of an optimal dual; or feasibility cuts,
    /// possibly none, if it is infeasible.
    fn subproblem(
        &mut self,
        decisions: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Cut<Self::Record>>, Stopped>;

    /// The cut that a record determines.
    fn cut_of(&mut self, record: Self::Record, budget: &Budget) -> Option<Cut<Self::Record>>;

    /// An optimality cut that is tight at a whole point, found without an LP.
    fn direct_cut(
        &mut self,
        _decisions: &[f64],
        _budget: &Budget,
    ) -> Result<Vec<Cut<Self::Record>>, Stopped> {
        Ok(Vec::new())
    }

    /// Violated cuts on the decisions alone. If a whole point violates none, the subproblem
    /// settles whether it is feasible.
    fn master_cuts(
        &mut self,
        _decisions: &[f64],
        _budget: &Budget,
    ) -> Result<Vec<Cut<Self::Record>>, Stopped> {
        Ok(Vec::new())
    }

    /// A point inside the hull of the feasible decisions.
    fn core_point(&self, random: &mut ChaCha8Rng) -> Vec<f64>;
}

/// A decomposition as a model.
#[derive(Clone)]
pub struct Benders<D> {
    pub problem: D,
    /// Shared with the forks.
    cuts: Arc<[AtomicU64; 2]>,
    rule: BendersCut,
    ranges: Vec<Range>,
    inside: Vec<f64>,
    random: ChaCha8Rng,
}

impl<D: Decomposition> Benders<D> {
    pub fn new(problem: D, rule: BendersCut, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (ranges, inside) = (problem.shape().ranges, problem.core_point(&mut random));
        Self { problem, cuts: Arc::default(), rule, ranges, inside, random }
    }

    /// The optimality and the feasibility cuts made.
    pub fn cuts_made(&self) -> [u64; 2] {
        self.cuts.each_ref().map(|count| count.load(Ordering::Relaxed))
    }

    /// The violated cuts that the rule chooses at `decisions`, judged at the master's `values`.
    fn cuts_at(
        &mut self,
        decisions: &[f64],
        values: &[f64],
        is_whole: bool,
        budget: &Budget,
    ) -> Result<Vec<Cut<D::Record>>, Stopped> {
        let margin = if is_whole { 1e-9 } else { 1e-6 };
        let judge = |mut cuts: Vec<Cut<D::Record>>| {
            let value =
                cuts.first().and_then(|cut| implied_cost(&cut.row, decisions, values.len() - 1));
            cuts.retain(|cut| violation(&cut.row, values) > margin);
            Suggestion { violated: !cuts.is_empty(), cuts, value }
        };
        // The rules are stated for decisions that are dearer at 1. This map is its own inverse.
        let oriented = |point: &[f64]| -> Vec<f64> {
            point.iter().map(|y| (y + D::DEARER - 1.0).abs()).collect()
        };
        let mut core = || oriented(&self.problem.core_point(&mut self.random));
        let cuts = match self.rule {
            BendersCut::Direct if is_whole => {
                judge(self.problem.direct_cut(decisions, budget)?).cuts
            }
            BendersCut::Direct => Vec::new(),
            rule => {
                let core = matches!(rule, BendersCut::MagnantiWong | BendersCut::NonDominated)
                    .then(&mut core)
                    .unwrap_or_default();
                let rule = match rule {
                    BendersCut::MagnantiWong => Rule::MagnantiWong(&core),
                    BendersCut::NonDominated => Rule::NonDominated(&core),
                    BendersCut::CoreMaximal => Rule::CORE_MAXIMAL,
                    _ => Rule::Standard,
                };
                let solve = |point: &[f64]| {
                    // A perturbation leaves alone what the model fixes.
                    let within =
                        |(y, range): (f64, &Range)| y.clamp(range.0 as f64, range.1 as f64);
                    let point: Vec<f64> =
                        oriented(point).into_iter().zip(&self.ranges).map(within).collect();
                    self.problem.subproblem(&point, budget).map(judge)
                };
                choose(rule, &oriented(decisions), is_whole, solve)?.unwrap_or_default()
            }
        };
        for cut in &cuts {
            let kind = usize::from(implied_cost(&cut.row, decisions, values.len() - 1).is_none());
            self.cuts[kind].fetch_add(1, Ordering::Relaxed);
        }
        Ok(cuts)
    }
}

/// The subproblem's cost that an optimality cut implies at some decisions.
fn implied_cost(row: &Row, decisions: &[f64], cost_variable: usize) -> Option<f64> {
    let (&(_, factor), terms) =
        row.terms.split_last().filter(|(last, _)| last.0 == cost_variable)?;
    let others: f64 =
        terms.iter().map(|&(variable, coefficient)| coefficient as f64 * decisions[variable]).sum();
    Some((row.lower? as f64 - others) / factor as f64)
}

/// By how much values fall short of a row's lower side, relative to the size of its terms.
fn violation(row: &Row, values: &[f64]) -> f64 {
    let terms =
        row.terms.iter().map(|&(variable, coefficient)| coefficient as f64 * values[variable]);
    let size = terms.clone().fold(1.0, |size: f64, term| size.max(term.abs()));
    row.lower.map_or(0.0, |lower| (lower as f64 - terms.sum::<f64>()) / size)
}

impl<D: Decomposition> Model for Benders<D> {
    type Column = Nothing;
    type Cut = Cut<D::Record>;
    type Rule = Nothing;
    type Prices = ();
    type Solution = D::Solution;

    fn fork(&self, number: u64) -> Self {
        let mut copy = self.clone();
        copy.random.set_stream(number);
        copy
    }

    fn shape(&self) -> Shape {
        self.problem.shape()
    }

    /// Single cuts gain little each, and a dive without the subproblem would be blind.
    fn tactics(&self) -> Tactics {
        Tactics {
            root_cuts: (0.01, 50),
            node_cuts: (0.1, 2),
            idle_rounds: 3,
            trials: (20, 8),
            dives: false,
            keeps_columns: false,
            smooths: Smooths::Never,
            ..Tactics::default()
        }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        match self.problem.refutation() {
            Some(multipliers) => Opening { scale: 0, multipliers, least: Vec::new() },
            None => {
                Opening { scale, multipliers: vec![0; self.shape().rows.len()], least: Vec::new() }
            }
        }
    }

    fn start(&mut self, budget: &Budget) -> Option<D::Solution> {
        self.problem.start(budget)
    }

    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<D::Solution> {
        self.problem.round(&point.variables[..self.inside.len()], work, budget)
    }

    fn solution_cost(&self, solution: &D::Solution) -> i64 {
        self.problem.cost(solution)
    }

    fn solution_columns(&self, _: &D::Solution) -> Vec<Nothing> {
        Vec::new()
    }

    fn column_cost(&self, column: &Nothing) -> i64 {
        match *column {}
    }

    fn column_entries(&self, column: &Nothing, _: impl FnMut(usize, i64)) {
        match *column {}
    }

    fn admits(&self, rule: &Nothing, _: bool, _: &Nothing) -> bool {
        match *rule {}
    }

    fn prices(&self, _: i64, _: &[i64], _: &[(&Self::Cut, i64)]) {}

    fn reduced_cost(&self, (): &(), column: &Nothing, _: i64) -> i64 {
        match *column {}
    }

    fn price(&mut self, request: &Request<Self>, _: Effort) -> Result<Priced<Nothing>, Stopped> {
        Ok(Priced { columns: Vec::new(), least: Some(request.limit) })
    }

    fn restore_cut(&mut self, record: &serde_json::Value, budget: &Budget) -> Option<Self::Cut> {
        self.problem.cut_of(serde::Deserialize::deserialize(record).ok()?, budget)
    }

    fn cut_row(&self, cut: &Self::Cut) -> Row {
        cut.row.clone()
    }

    fn cut_coefficient(&self, _: &Self::Cut, column: &Nothing) -> i64 {
        match *column {}
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        at_root: bool,
        budget: &Budget,
    ) -> Result<Vec<Self::Cut>, Stopped> {
        let (values, decisions) = (&point.variables[..], &point.variables[..self.inside.len()]);
        let mut cuts = self.problem.master_cuts(decisions, budget)?;
        let mut own = Vec::new();
        if at_root {
            let mix = |(y, inside): (&f64, &f64)| ROOT_SHARE * y + (1.0 - ROOT_SHARE) * inside;
            let between: Vec<f64> = decisions.iter().zip(&self.inside).map(mix).collect();
            own = self.cuts_at(&between, values, false, budget)?;
            // Only a feasible point may become the inside one.
            if own.iter().all(|cut| implied_cost(&cut.row, decisions, values.len() - 1).is_some()) {
                self.inside = between;
            }
        }
        if own.is_empty() {
            own = self.cuts_at(decisions, values, false, budget)?;
        }
        cuts.append(&mut own);
        Ok(cuts)
    }

    fn separate_lazy(
        &mut self,
        point: &Point<Self>,
        budget: &Budget,
    ) -> Result<Vec<Self::Cut>, Stopped> {
        let decisions: Vec<f64> =
            point.variables[..self.inside.len()].iter().map(|y| y.round()).collect();
        let mut cuts = self.problem.master_cuts(&decisions, budget)?;
        if cuts.is_empty() {
            cuts = self.cuts_at(&decisions, &point.variables, true, budget)?;
        }
        Ok(cuts)
    }

    fn candidates(&self, _: &Point<Self>) -> Vec<Candidate<Self>> {
        Vec::new()
    }
}
