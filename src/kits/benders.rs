//! Benders decomposition, as a model without pricing blocks in the one tree.
//!
//! The master's first variables are binary decisions, and its last one stands for the cost of the
//! subproblem. Cuts are separated at fractional points, and lazily at whole ones.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use pickproof_budget::{Budget, Stopped};
use pickproof_cuts::benders::{Rule, SubproblemCuts, choose};
use pickproof_engine::{
    Constraint, InitialDuals, MasterProblem, PluginResult, Plugins, Point, PrimalHeuristic,
    Program, Range, Row, Smoothing, Tuning,
};
use pickproof_proof::format::Nothing;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use crate::BendersCut;
use crate::run::{Run, Solved, ToSolution};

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

/// The optimality cut `z + sum of gain * open >= constant`, unless the constant is out of range.
/// As `z >= 0` and each `open` is 0 or 1, no gain need exceed the constant.
pub fn optimality_cut(constant: i128, gains: Vec<i128>, cost_variable: usize) -> Option<Row> {
    let lower = i64::try_from(constant).ok()?;
    let gains = gains.into_iter().map(|gain| gain.min(constant.max(0)) as i64).enumerate();
    let terms = gains.filter(|(_, gain)| *gain != 0).chain([(cost_variable, 1)]).collect();
    Some(Row { lower: Some(lower), terms, ..Row::default() })
}

/// What a problem gives to be solved by Benders decomposition.
pub trait Decomposition: Clone + Send {
    type Record: Clone + Eq + Hash + Serialize + DeserializeOwned + Send + Sync;
    type Solution: Clone + Send;
    /// The value of a decision that can only make the subproblem costlier: 0 or 1.
    const COSTLIER_VALUE: f64;

    /// Called at the start of a search.
    fn program(&self) -> Program;

    /// Farkas duals for the master's own rows, where infeasibility has a simple cause.
    fn farkas_duals(&self) -> Option<Vec<i64>> {
        None
    }

    /// As [`PrimalHeuristic::start`].
    fn start(&mut self, budget: &Budget) -> Option<Self::Solution>;

    /// As [`MasterProblem::decode`], but it may be called at fractional decisions too.
    fn decode(&mut self, decisions: &[f64], budget: &Budget) -> Option<Self::Solution>;

    /// As [`PrimalHeuristic::round`].
    fn round(&mut self, decisions: &[f64], _work: u64, budget: &Budget) -> Option<Self::Solution> {
        self.decode(decisions, budget)
    }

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

impl Run<'_> {
    /// Solves a decomposition, of which `data` gives the part that states solutions.
    pub fn benders<D: Decomposition, P: ToSolution<Found = D::Solution>>(
        self,
        problem: D,
        data: impl Fn(&D) -> &P,
    ) -> Solved {
        let mut random = ChaCha8Rng::seed_from_u64(self.settings.seed);
        let (ranges, inside) = (problem.program().ranges, problem.core_point(&mut random));
        let rule = self.settings.benders_cut;
        let mut master = Benders { problem, cuts: Arc::default(), rule, ranges, inside, random };
        // Single cuts gain little each, and a dive without the subproblem would be blind.
        let tuning = Tuning {
            root_cuts: (0.01, 50),
            node_cuts: (0.1, 2),
            idle_rounds: 3,
            trials: (20, 8),
            dives: false,
            keeps_columns: false,
            smoothing: Smoothing::Never,
            ..Tuning::default()
        };
        let plugins = Plugins::new(tuning)
            .separator(Benders::fractional_cuts)
            .lazy(Benders::lazy_cuts)
            .heuristic(Rounding)
            .certified();
        let solved = self.search(&mut master, plugins, |master| data(&master.problem));
        Solved {
            benders_cuts: master.cuts.each_ref().map(|count| count.load(Ordering::Relaxed)),
            ..solved
        }
    }
}

/// The master problem of a decomposition.
#[derive(Clone)]
struct Benders<D> {
    problem: D,
    /// The optimality and the feasibility cuts made, on all threads.
    cuts: Arc<[AtomicU64; 2]>,
    rule: BendersCut,
    ranges: Vec<Range>,
    inside: Vec<f64>,
    random: ChaCha8Rng,
}

impl<D: Decomposition> Benders<D> {
    fn fractional_cuts(
        &mut self,
        point: &Point<Self>,
        at_root: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Cut<D::Record>>> {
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

    fn lazy_cuts(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Cut<D::Record>>> {
        let decisions: Vec<f64> =
            point.variables[..self.inside.len()].iter().map(|y| y.round()).collect();
        let mut cuts = self.problem.master_cuts(&decisions, budget)?;
        if cuts.is_empty() {
            cuts = self.cuts_at(&decisions, &point.variables, true, budget)?;
        }
        Ok(cuts)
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
            SubproblemCuts { violated: !cuts.is_empty(), cuts, value }
        };
        // The rules are stated for decisions that are costlier at 1. This map is its own inverse.
        let oriented = |point: &[f64]| -> Vec<f64> {
            point.iter().map(|y| (y + D::COSTLIER_VALUE - 1.0).abs()).collect()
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

impl<D: Decomposition> MasterProblem for Benders<D> {
    type Column = Nothing;
    type Constraint = Cut<D::Record>;
    type Rule = Nothing;
    type Solution = D::Solution;

    fn program(&self) -> Program {
        self.problem.program()
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        let zero = || (scale, vec![0; self.program().rows.len()]);
        let (scale, multipliers) = self.problem.farkas_duals().map_or_else(zero, |ray| (0, ray));
        InitialDuals { scale, multipliers, least: Vec::new() }
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<D::Solution> {
        self.problem.decode(&point.variables[..self.inside.len()], budget)
    }

    fn cost(&self, solution: &D::Solution) -> i64 {
        self.problem.cost(solution)
    }

    fn reseed(&mut self, thread: u64) {
        self.random.set_stream(thread);
    }
}

impl<D: Decomposition> Constraint<Benders<D>> for Cut<D::Record> {
    type Record = D::Record;

    fn row(&self, _: &Benders<D>) -> Row {
        self.row.clone()
    }

    fn coefficient(&self, _: &Benders<D>, column: &Nothing) -> i64 {
        match *column {}
    }

    fn from_record(master: &mut Benders<D>, record: D::Record, budget: &Budget) -> Option<Self> {
        master.problem.cut_of(record, budget)
    }
}

/// The decomposition's own heuristics.
#[derive(Clone)]
struct Rounding;

impl<D: Decomposition> PrimalHeuristic<Benders<D>> for Rounding {
    fn start(
        &mut self,
        master: &mut Benders<D>,
        budget: &Budget,
    ) -> PluginResult<Option<D::Solution>> {
        Ok(master.problem.start(budget))
    }

    fn round(
        &mut self,
        master: &mut Benders<D>,
        point: &Point<Benders<D>>,
        work: u64,
        budget: &Budget,
    ) -> PluginResult<Option<D::Solution>> {
        Ok(master.problem.round(&point.variables[..master.inside.len()], work, budget))
    }
}
