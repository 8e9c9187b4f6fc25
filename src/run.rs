//! One run of the engine: its limits, and its reports of progress.

use std::io::{self, BufRead, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

use pickproof_check::format::Formulation;
use pickproof_instances::solution::Solution;
use pickproof_pricing::Budget;

use crate::certificate::Proven;
use crate::engine::benders::{Benders, Decomposition};
use crate::engine::{self, Checkpoints, Earlier, Limits, Links, Model, Outcome, Standing, Work};
use crate::ledger::Ledger;
use crate::lp::{self, Backends, Factory};
use crate::problems::Presentation;
use crate::spool::Spool;
use crate::watch::Watch;
use crate::{LpSolver, Settings};

/// So much may follow the time limit.
const NEGLIGIBLE: Duration = Duration::from_millis(50);

/// All that a run needs besides its model.
pub struct Run<'a> {
    pub settings: &'a Settings,
    pub watch: &'a Watch<'a>,
    pub limits: Limits,
    /// Takes what a checkpoint should hold.
    pub ledger: &'a Ledger<'a>,
    /// A feasible solution to start from. Its cost is in the limits.
    pub start: Option<&'a Solution>,
    /// The proof of a run that this one resumes.
    pub earlier: Option<&'a Proven>,
    /// The model of the proof, where the problem has several.
    pub formulation: Option<Formulation>,
    pub proof: Option<&'a Spool>,
    pub report: &'a mut dyn FnMut(Standing),
}

/// An outcome in the terms of the input.
pub struct Solved {
    pub outcome: Outcome<Solution>,
    /// The cause of any infeasibility.
    pub reason: Option<String>,
    /// The optimality and the feasibility cuts of a Benders decomposition.
    pub benders_cuts: [u64; 2],
    /// The model of the proof, where the problem has several.
    pub formulation: Option<Formulation>,
}

impl Solved {
    pub fn new<P: Presentation>(
        Outcome { end, standing, solution, counts, recorded }: Outcome<P::Found>,
        problem: &P,
    ) -> Self {
        let solution = solution.map(|solution| problem.present(&solution));
        let reason = standing.lower.is_none().then(|| problem.infeasibility()).flatten();
        Self::plain(Outcome { end, standing, solution, counts, recorded }, reason)
    }

    pub fn plain(outcome: Outcome<Solution>, reason: Option<String>) -> Self {
        Self { outcome, reason, benders_cuts: [0; 2], formulation: None }
    }
}

impl Run<'_> {
    /// Runs something besides the engine under the run's limits.
    pub fn with_budget<T>(&self, work: impl FnOnce(&Budget) -> T) -> T {
        work(&Budget::new(&|| self.watch.must_stop()))
    }

    /// Keeps back, from any time limit, what tracing so many walks like a sample will take.
    pub fn reserve_for_walks<T>(&self, count: usize, sample: impl Fn() -> T) {
        if self.settings.time_limit.is_none() {
            return;
        }
        let timed = || {
            let start = Instant::now();
            std::hint::black_box(sample());
            start.elapsed()
        };
        // The first walk also builds the state space, and a slow one may have been held up.
        let mut each = timed();
        if each * count as u32 > NEGLIGIBLE {
            each = each.min(timed()).min(timed());
        }
        self.watch.reserve((each * count as u32).saturating_sub(NEGLIGIBLE));
    }

    pub fn proving_in(self, formulation: Formulation) -> Self {
        Self { formulation: Some(formulation), ..self }
    }

    pub fn resumes(&self, formulation: Formulation) -> bool {
        self.earlier.is_some_and(|proven| proven.formulation == Some(formulation))
    }

    /// Copies steps into the run's proof, if it has one.
    pub fn write_proof(&self, steps: &Spool) -> io::Result<()> {
        self.proof.map_or(Ok(()), |output| steps.copy_to(output))
    }

    /// Offers a state for the next checkpoint, if there are any: its proof and its solution.
    pub fn note(
        &self,
        standing: Standing,
        formulation: Option<Formulation>,
        state: impl FnOnce() -> (Rc<Spool>, Option<Solution>),
    ) {
        if self.ledger.has_checkpoints() {
            let (steps, solution) = state();
            self.ledger.note(
                Some(Proven { lower: standing.lower, formulation, steps }),
                standing.upper.zip(solution),
            );
        }
    }

    /// Runs the engine on a model whose bounds are not those of the run.
    pub fn engine<M: Model>(self, model: &mut M) -> Outcome<M::Solution> {
        self.linked(model, None, None)
    }

    fn linked<M: Model>(
        self,
        model: &mut M,
        checkpoints: Option<Checkpoints<M>>,
        earlier: Option<(&Spool, i64)>,
    ) -> Outcome<M::Solution> {
        let must_stop = || self.watch.must_stop();
        let budget = Budget::new(&must_stop).up_to(self.limits.most_work);
        let dense: &Factory = &lp::small;
        let small = (self.settings.lp == LpSolver::Auto).then_some(dense);
        let backends = Backends { small, general: &|| lp::general(self.settings.lp) };
        let off_the_clock = &|work: &mut Work| self.watch.off_the_clock(work);
        let (mut proof, mut earlier) =
            (self.proof, earlier.map(|(steps, lower)| (steps.reader(), lower)));
        let links = Links {
            proof: proof.as_mut().map(|spool| spool as &mut (dyn Write + Send)),
            report: self.report,
            checkpoints,
            earlier: earlier.as_mut().map(|(steps, lower)| Earlier {
                steps,
                lower: *lower,
                off_the_clock,
            }),
        };
        engine::solve(model, &backends, self.limits, &budget, links)
    }

    /// Runs the engine on a model, of which `problem` gives the part that presents solutions.
    pub fn search<M: Model, P: Presentation<Found = M::Solution>>(
        self,
        mut model: M,
        problem: impl Fn(&M) -> &P,
    ) -> Solved {
        self.search_in(&mut model, problem)
    }

    fn search_in<M: Model, P: Presentation<Found = M::Solution>>(
        self,
        model: &mut M,
        problem: impl Fn(&M) -> &P,
    ) -> Solved {
        let Self { ledger, formulation, proof, .. } = self;
        let store =
            |model: &M, standing: Standing, best: Option<&(i64, M::Solution)>, leaves: &[u8]| {
                let steps = Spool::new();
                let copied = proof.map_or(Ok(()), |so_far| so_far.copy_to(&steps));
                copied
                    .and_then(|()| (&steps).write_all(leaves))
                    .unwrap_or_else(|error| steps.fail(&error));
                let proven = Proven { lower: standing.lower, formulation, steps: Rc::new(steps) };
                ledger.note(
                    Some(proven),
                    best.map(|(cost, solution)| (*cost, problem(model).present(solution))),
                );
            };
        // A proof without a branch holds nothing but its bound, which the ledger keeps.
        let has_tree = |steps: &Spool| {
            steps.reader().lines().map_while(Result::ok).any(|line| line.contains("\"branch\""))
        };
        let earlier = self
            .earlier
            .filter(|proven| proven.formulation == formulation && has_tree(&proven.steps));
        let earlier = earlier.and_then(|proven| Some((&*proven.steps, proven.lower?)));
        let outcome = self.linked(
            model,
            Some(Checkpoints { is_due: &|| ledger.is_due(), store: &store }),
            earlier,
        );
        Solved { formulation, ..Solved::new(outcome, problem(model)) }
    }

    pub fn benders<D: Decomposition, P: Presentation<Found = D::Solution>>(
        self,
        decomposition: D,
        problem: impl Fn(&D) -> &P,
    ) -> Solved {
        let mut model = Benders::new(decomposition, self.settings.benders_cut, self.settings.seed);
        let solved = self.search_in(&mut model, |model| problem(&model.problem));
        Solved { benders_cuts: model.cuts_made(), ..solved }
    }
}
