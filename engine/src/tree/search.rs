//! The start and the end of a search.

use std::sync::Arc;

use pickproof_budget::Budget;

use super::io::SearchIo;
use super::node::Node;
use super::shared::Shared;
use super::worker::{Reporter, Worker, WorkerSetup, cutoff_for, upper_bound};
use crate::bounds::{Bound, Domain, DualProof, Recorder, scale_for};
use crate::colgen::Setup;
use crate::lp::Backends;
use crate::model::{Failure, MasterProblem, PluginError, Plugins, Program};
use crate::outcome::{Counts, Limits, Outcome, SearchBounds, Termination};
use crate::threads::DeterministicLock;
use crate::timers::{Phase, Timers};

/// Solves a problem. The LP is made only if the initial duals and the first solution leave a gap.
pub fn solve<M: MasterProblem>(
    problem: &mut M,
    plugins: Plugins<M>,
    backends: &Backends,
    limits: Limits,
    budget: &Budget,
    SearchIo { proof, report, checkpoints, resumed }: SearchIo<M>,
) -> Outcome<M::Solution> {
    let (program, mut plugins, timers) = (Arc::new(problem.program()), plugins, Timers::default());
    let timer = timers.start(Phase::Heuristics);
    let (scale, root) = match root(problem, &program, plugins.tuning.resolution) {
        Ok(root) => root,
        Err(cause) => {
            let recorded = Err(std::io::Error::other("the search ended before its first bound"));
            let outcome = Outcome::without_search(Termination::Failed, i64::MIN);
            return Outcome { recorded, failure: Some(cause), ..outcome };
        }
    };
    let proof = proof.map(|output| output as _);
    let mut shared = Shared::new(Recorder::new(proof, program.rows.len()), limits.threads);
    let heuristic = plugins.heuristic.as_mut().filter(|_| !root.bound.reaches(None));
    match heuristic.map_or(Ok(None), |heuristic| heuristic.start(problem, budget)) {
        Ok(first) => shared.incumbent = first.map(|solution| (problem.cost(&solution), solution)),
        Err(PluginError::Stopped) => {}
        Err(PluginError::Failed(cause)) => shared.fail(cause),
    }
    drop(timer);

    let (tuning, certified) = (plugins.tuning, plugins.certified);
    let cutoff = cutoff_for(&program, limits, upper_bound(shared.incumbent.as_ref(), limits));
    let mut counts =
        Counts { nodes: 1, root_bound: cutoff, phases: timers.times(), ..Counts::default() };
    if root.bound.reaches(cutoff) {
        shared.recorder.leaf(0, &root.proof, false);
    } else {
        let incumbent = shared.incumbent.take();
        let lock = DeterministicLock::new(shared, limits.threads);
        let relaxation =
            Setup { backends: *backends, program: Arc::clone(&program), tuning, scale };
        let setup = WorkerSetup { lock: &lock, limits, relaxation };
        let budget = budget.fork().shown_on(lock.work_counter(0));
        let mut first = Worker::new(&setup, problem, &mut plugins, &budget);
        (first.incumbent, first.relaxation.timers) = (incumbent, timers);
        first.reporter = Some(Reporter { report, checkpoints, shown: None });
        counts = first.run_first_worker(root, resumed);
        shared = lock.into_inner();
    }
    Outcome { certified, ..finish(shared, &program, limits, counts) }
}

/// The scale of the multipliers, and the root with the bound of the initial duals.
fn root<M: MasterProblem>(
    problem: &mut M,
    program: &Program,
    resolution: f64,
) -> Result<(i64, Node<M>), Failure> {
    program.validate()?;
    let (scale, domain) = (scale_for(program, resolution), Domain::whole(program));
    let proof = Arc::new(DualProof::of_initial_duals(problem.initial_duals(scale)));
    let lagrangian = proof.lagrangian(program, &domain);
    let bound = lagrangian.ok_or("the initial duals overflow, or do not suit the rows")?.bound();
    let estimate = bound.to_f64();
    Ok((
        scale,
        Node { id: 0, depth: 0, domain, bound, proof, estimate, enumeration: None, start: None },
    ))
}

/// Ends the proof with a leaf for each open node.
fn finish<M: MasterProblem>(
    mut shared: Shared<M>,
    program: &Program,
    limits: Limits,
    counts: Counts,
) -> Outcome<M::Solution> {
    let (upper, open_nodes) = (upper_bound(shared.incumbent.as_ref(), limits), shared.queue.len());
    let cutoff = cutoff_for(program, limits, upper);
    while let Some(open) = shared.queue.pop() {
        shared.abandon(&open);
    }
    let lower = shared.abandoned.and_then(Bound::cost).into_iter().chain(cutoff).min();
    let closed = shared.abandoned.is_none_or(|bound| bound.reaches(cutoff));
    let stop = shared.stop.unwrap_or(Termination::Stalled);
    Outcome {
        end: if closed { Termination::Finished } else { stop },
        bounds: SearchBounds { lower, upper, nodes: counts.nodes, open_nodes },
        solution: shared.incumbent.filter(|best| Some(best.0) == upper).map(|best| best.1),
        counts: Counts { recording: shared.recorder.spent, ..counts },
        recorded: shared.recorder.finish(),
        certified: false,
        failure: shared.failure,
    }
}
