//! One run of the engine: its limits, and its reports of progress.

use std::io::{self, BufRead, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

use pickproof_budget::Budget;
use pickproof_check::format::Formulation;
use pickproof_engine::lp::{self, Backends, Factory};
use pickproof_engine::{
    Checkpoints, Job, Limits, MasterProblem, Outcome, Plugins, ResumedProof, SearchBounds, SearchIo,
};
use pickproof_instances::solution::Solution;
use pickproof_proof::format::Step;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::best_so_far::BestSoFar;
use super::certificate::ProvenBound;
use super::limits::ResourceLimits;
use super::proof_buffer::ProofBuffer;
use crate::{LpSolver, Settings};

/// So much may follow the time limit.
const NEGLIGIBLE: Duration = Duration::from_millis(50);

/// All that a run needs besides its model.
pub struct Run<'a> {
    pub settings: &'a Settings,
    pub resources: &'a ResourceLimits<'a>,
    pub limits: Limits,
    /// Takes what a checkpoint should hold.
    pub best_so_far: &'a BestSoFar<'a>,
    /// A feasible solution to start from. Its cost is in the limits.
    pub start: Option<&'a Solution>,
    /// The proof of a run that this one resumes.
    pub earlier: Option<&'a ProvenBound>,
    /// The model of the proof, where the problem has several.
    pub formulation: Option<Formulation>,
    /// The line before the steps of the proof, where the model has one.
    pub preamble: Option<Value>,
    pub proof: Option<&'a ProofBuffer>,
    pub report: &'a mut dyn FnMut(SearchBounds),
}

/// Reporting in the terms of the input.
pub trait ToSolution {
    type Found;

    fn to_solution(&self, solution: &Self::Found) -> Solution;

    /// Why there is no solution, where a simple cause can be named.
    fn infeasibility(&self) -> Option<String> {
        None
    }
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
    pub fn new<P: ToSolution>(outcome: Outcome<P::Found>, problem: &P) -> Self {
        let reason = outcome.bounds.lower.is_none().then(|| problem.infeasibility()).flatten();
        Self::plain(outcome.map(|found| problem.to_solution(&found)), reason)
    }

    pub fn plain(outcome: Outcome<Solution>, reason: Option<String>) -> Self {
        Self { outcome, reason, benders_cuts: [0; 2], formulation: None }
    }
}

impl Run<'_> {
    /// Runs something besides the engine under the run's limits.
    pub fn with_budget<T>(&self, work: impl FnOnce(&Budget) -> T) -> T {
        work(&Budget::new(&|| self.resources.must_stop()))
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
        self.resources.reserve((each * count as u32).saturating_sub(NEGLIGIBLE));
    }

    pub fn proving_in(self, formulation: Formulation) -> Self {
        Self { formulation: Some(formulation), ..self }
    }

    pub fn resumes(&self, formulation: Formulation) -> bool {
        self.earlier.is_some_and(|proven| proven.formulation == Some(formulation))
    }

    /// Copies steps into the run's proof, if it has one.
    pub fn write_proof(&self, steps: &ProofBuffer) -> io::Result<()> {
        self.proof.map_or(Ok(()), |output| steps.copy_to(output))
    }

    /// Offers a state for the next checkpoint, if there are any: its proof and its solution.
    pub fn note(
        &self,
        bounds: SearchBounds,
        formulation: Option<Formulation>,
        state: impl FnOnce() -> (Rc<ProofBuffer>, Option<Solution>),
    ) {
        if self.best_so_far.has_checkpoints() {
            let (steps, solution) = state();
            self.best_so_far.note(
                Some(ProvenBound { lower: bounds.lower, formulation, steps }),
                bounds.upper.zip(solution),
            );
        }
    }

    pub(super) fn engine<M: MasterProblem>(
        self,
        problem: &mut M,
        plugins: Plugins<M>,
        checkpoints: Option<Checkpoints<M>>,
        earlier: Option<(&mut dyn BufRead, i64)>,
    ) -> Outcome<M::Solution> {
        let must_stop = || self.resources.must_stop();
        let budget = Budget::new(&must_stop).up_to(self.limits.most_work);
        let dense: &Factory = &lp::small;
        let small = (self.settings.lp == LpSolver::Auto).then_some(dense);
        let backends = Backends { small, general: &|| lp::general(self.settings.lp.vendor()) };
        let (mut proof, off_the_clock) =
            (self.proof, &|job: &mut Job| self.resources.off_the_clock(job));
        if let Some((mut buffer, line)) = proof.zip(self.preamble.as_ref()) {
            // A failure stays with the buffer.
            let _ = writeln!(buffer, "{line}");
        }
        let io = SearchIo {
            proof: proof.as_mut().map(|buffer| buffer as &mut (dyn Write + Send)),
            report: self.report,
            checkpoints,
            resumed: earlier.map(|(steps, lower)| ResumedProof { steps, lower, off_the_clock }),
        };
        pickproof_engine::solve(problem, plugins, &backends, self.limits, &budget, io)
    }

    /// Runs the engine on a master problem, of which `data` gives the part that states solutions.
    pub fn search<M: MasterProblem, P: ToSolution<Found = M::Solution>>(
        self,
        problem: &mut M,
        plugins: Plugins<M>,
        data: impl Fn(&M) -> &P,
    ) -> Solved {
        let Self { best_so_far, formulation, proof, .. } = self;
        let store = |problem: &M,
                     bounds: SearchBounds,
                     best: Option<&(i64, M::Solution)>,
                     leaves: &[u8]| {
            let steps = ProofBuffer::new();
            let copied = proof.map_or(Ok(()), |so_far| so_far.copy_to(&steps));
            copied
                .and_then(|()| (&steps).write_all(leaves))
                .unwrap_or_else(|error| steps.fail(&error));
            let proven = ProvenBound { lower: bounds.lower, formulation, steps: Rc::new(steps) };
            best_so_far.note(
                Some(proven),
                best.map(|(cost, found)| (*cost, data(problem).to_solution(found))),
            );
        };
        let checkpoints = Checkpoints { is_due: &|| best_so_far.is_due(), store: &store };
        let mut tree = self.earlier.and_then(|proven| self.tree_of(proven));
        let earlier = tree.as_mut().map(|(steps, lower)| (steps as &mut dyn BufRead, *lower));
        let outcome = self.engine(problem, plugins, Some(checkpoints), earlier);
        Solved { formulation, ..Solved::new(outcome, data(problem)) }
    }

    /// The steps of an earlier proof in the same model, and its bound. One without a branch holds
    /// nothing but that bound, which is kept anyway.
    fn tree_of<'p>(&self, proven: &'p ProvenBound) -> Option<(impl BufRead + use<'p>, i64)> {
        type AnyStep = Step<IgnoredAny, IgnoredAny, IgnoredAny>;
        let is_branch =
            |line: String| matches!(serde_json::from_str(&line), Ok(AnyStep::Branch { .. }));
        let (mut steps, mut first) = (proven.steps.reader(), String::new());
        let is_same = |line: &Value| {
            steps.read_line(&mut first).is_ok() && first.parse().ok().as_ref() == Some(line)
        };
        let is_usable = proven.formulation == self.formulation
            && self.preamble.as_ref().is_none_or(is_same)
            && proven.steps.reader().lines().map_while(Result::ok).any(is_branch);
        Some((steps, proven.lower.filter(|_| is_usable)?))
    }
}
