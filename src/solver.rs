//! Solving an instance.

use std::error::Error;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use pickproof_engine::{Limits, Outcome, SearchBounds, Termination};

use crate::output::OutputFile;
use crate::run::certificate::{self, ProvenBound};
use crate::run::{BestSoFar, ProofBuffer, ResourceLimits, Run, Solved, combined};
use crate::{
    CheckError, Instance, LpSolver, Method, MipSolver, Progress, Report, Settings, Statistics,
    StopReason, SubmissionError, SubmittedSolution, grade, problems,
};

/// Why a run gave no result, or no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The settings do not suit the problem, or this build.
    #[error("{0}")]
    Unsupported(String),
    /// The solution to start from cannot be read, or is infeasible.
    #[error(transparent)]
    Start(#[from] SubmissionError),
    /// The certificate to resume from does not hold for the instance.
    #[error("{}: cannot resume: {source}", path.display())]
    #[non_exhaustive]
    Resume {
        /// Where it is.
        path: PathBuf,
        /// The cause.
        source: CheckError,
    },
    /// The certificate could not be written.
    #[error("{}: cannot write the certificate: {source}", path.display())]
    #[non_exhaustive]
    Certificate {
        /// Where it was to go.
        path: PathBuf,
        /// The cause.
        source: io::Error,
        /// The result, unless the path failed before the solve began.
        report: Option<Box<Report>>,
    },
    /// A part of the solver could not go on.
    #[error("the search failed: {source}")]
    #[non_exhaustive]
    Failed {
        /// The cause.
        source: Box<dyn Error + Send + Sync>,
        /// The result so far, whose bounds are valid.
        report: Box<Report>,
    },
}

/// One run on an instance. See the [crate's example](crate).
#[must_use]
pub struct Solver<'a> {
    instance: &'a Instance,
    settings: Settings,
    certificate: Option<PathBuf>,
    checkpoint_interval: Option<Duration>,
    start: Option<SubmittedSolution>,
    resume: Option<PathBuf>,
    cancelled: Option<&'a AtomicBool>,
    /// What went before the run, and counts towards its time limit.
    spent: Duration,
    on_progress: Box<dyn FnMut(&Progress) + 'a>,
}

impl<'a> Solver<'a> {
    /// A run with the default settings, and without a certificate.
    pub fn new(instance: &'a Instance) -> Self {
        let on_progress = Box::new(|_: &Progress| {});
        Self {
            instance,
            settings: Settings::default(),
            certificate: None,
            checkpoint_interval: None,
            start: None,
            resume: None,
            cancelled: None,
            spent: Duration::ZERO,
            on_progress,
        }
    }

    /// Sets the limits and the method.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Writes a certificate, however the run ends. A name that ends in `.gz` is compressed.
    pub fn certificate(self, path: impl AsRef<Path>) -> Self {
        Self { certificate: Some(path.as_ref().to_owned()), ..self }
    }

    /// Also writes the [certificate](Self::certificate) as the run goes, each time whole or not at all.
    pub fn checkpoint_every(self, interval: Duration) -> Self {
        Self { checkpoint_interval: Some(interval), ..self }
    }

    /// Starts from a solution, which must be feasible. The result is at least as good.
    pub fn start(self, solution: impl Into<SubmittedSolution>) -> Self {
        Self { start: Some(solution.into()), ..self }
    }

    /// Verifies a certificate, and goes on from its solution and its open leaves. That takes
    /// about twice as long as checking it, and does not count towards the time limit.
    ///
    /// ```
    /// use pickproof::{PackingBuilder, Settings, Solver, Status};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("proof.jsonl");
    /// let items = (0..12).fold(PackingBuilder::new(100.into()), |all, i| all.item(i, (21 + 3 * i as i64).into(), 1));
    /// let instance = items.with_concave_costs(&[5.into(), 8.into(), 10.into()])?;
    /// let brief = Settings::default().node_limit(0);
    /// let first = Solver::new(&instance).settings(brief).certificate(&path).solve()?;
    /// assert_eq!(first.status, Status::Feasible);
    ///
    /// let second = Solver::new(&instance).resume(&path).certificate(&path).solve()?;
    /// assert_eq!(second.status, Status::Optimal);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume(self, certificate: impl AsRef<Path>) -> Self {
        Self { resume: Some(certificate.as_ref().to_owned()), ..self }
    }

    /// Ends the run, with valid bounds, once the flag is set.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Calls a function after every round of pricing, which can be thousands of times a second.
    ///
    /// With [`Self::cancel_on`], it can end the run by a rule of its own:
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// use pickproof::{PackingBuilder, Solver, StopReason};
    ///
    /// let items = (0..60).fold(PackingBuilder::new(1000.into()), |all, i| all.item(i, (170 + 7 * i as i64).into(), 1));
    /// let instance = items.with_concave_costs(&[50.into(), 83.into(), 101.into()])?;
    /// let enough = AtomicBool::new(false);
    /// let report = Solver::new(&instance)
    ///     .cancel_on(&enough)
    ///     .on_progress(|now| enough.store(now.upper_bound.is_some(), Ordering::Relaxed))
    ///     .solve()?;
    /// assert_eq!(report.stop, StopReason::Interrupted);
    /// assert!(report.lower_bound < report.upper_bound);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_progress(self, callback: impl FnMut(&Progress) + 'a) -> Self {
        Self { on_progress: Box::new(callback), ..self }
    }

    pub(crate) fn after_spending(self, spent: Duration) -> Self {
        Self { spent, ..self }
    }

    fn validate_settings(&self) -> Result<(), String> {
        let Settings { method, lp, mip, .. } = self.settings;
        if !cfg!(feature = "cbc") && (lp == LpSolver::Clp || mip == MipSolver::Cbc) {
            return Err("CBC and Clp need a build with the cargo feature `cbc`".to_owned());
        }
        if method == Method::Mip && self.certificate.is_some() {
            return Err("the method mip gives no certificate".to_owned());
        }
        if method == Method::Mip && self.resume.is_some() {
            return Err("the method mip cannot resume a certificate".to_owned());
        }
        if self.checkpoint_interval.is_some() && self.certificate.is_none() {
            return Err("checkpoints need a certificate to write to".to_owned());
        }
        problems::validate_settings(&self.instance.data, &self.settings)
    }

    /// Enters the certificate to resume from and the solution to start from.
    fn fill(&self, best_so_far: &BestSoFar) -> Result<(), SolveError> {
        if let Some(path) = &self.resume {
            let (proven, best) = certificate::read(path, self.instance, self.settings.threads)
                .map_err(|source| SolveError::Resume { path: path.clone(), source })?;
            best_so_far.note(Some(proven), best);
        }
        if let Some(candidate) = &self.start {
            let graded = grade(self.instance, candidate)?;
            if let Some(cause) = graded.first_violation() {
                return Err(candidate.error(None, cause).into());
            }
            best_so_far.note(None, graded.solution);
        }
        Ok(())
    }

    /// Runs until the search is complete or a limit is reached.
    pub fn solve(mut self) -> Result<Report, SolveError> {
        self.validate_settings().map_err(SolveError::Unsupported)?;
        let (instance, settings, path) =
            (self.instance, self.settings.clone(), self.certificate.clone());
        let failure = |source, report| SolveError::Certificate {
            path: path.clone().unwrap_or_default(),
            source,
            report,
        };
        let file = path.as_deref().map(OutputFile::claim).transpose();
        let file = file.map_err(|source| failure(source, None))?;
        let is_stream = file.as_ref().is_some_and(OutputFile::is_stream);
        let checkpoints = path.as_deref().zip(self.checkpoint_interval).filter(|_| !is_stream);
        let best_so_far = BestSoFar::new(instance, checkpoints);
        self.fill(&best_so_far)?;

        let resources = ResourceLimits::start(&settings, self.cancelled);
        resources.reserve(self.spent);
        let Solved { outcome, reason, benders_cuts, .. } = self.search(&best_so_far, &resources)?;
        let Outcome { end, bounds, counts, recorded, certified, failure: cause, .. } = outcome;
        let stop = stop(end, bounds, &settings, &resources);
        let statistics = Statistics::new(instance, counts, benders_cuts, resources.peak_memory());
        let progress = Progress::new(instance, &resources, bounds);
        let mut report = Report::new(instance, &settings, progress, stop, certified, statistics);

        let ((proven, best), start) = (best_so_far.contents(), Instant::now());
        let written = recorded.and_then(|()| {
            let Some(((path, file), proven)) = path.as_deref().zip(file).zip(proven) else {
                return Ok(());
            };
            certificate::write(path, file, instance, &proven, best.as_ref())
        });
        if path.is_some() {
            report.statistics.certificate_seconds =
                (counts.recording + start.elapsed()).as_secs_f64();
        }
        (report.solution, report.reason) = (best.map(|best| best.1), reason);
        match (cause, written) {
            (None, Ok(())) => Ok(report),
            (Some(source), _) => Err(SolveError::Failed { source, report: Box::new(report) }),
            (None, Err(source)) => Err(failure(source, Some(Box::new(report)))),
        }
    }

    /// Goes on from the best so far, and leaves the best proof and solution there. The
    /// outcome has their bounds.
    fn search(
        &mut self,
        best_so_far: &BestSoFar,
        resources: &ResourceLimits,
    ) -> Result<Solved, SolveError> {
        let (instance, settings, (earlier, start)) =
            (self.instance, &self.settings, best_so_far.contents());
        let lower = earlier.as_ref().map_or(Some(i64::MIN), |proven| proven.lower);
        let upper = start.as_ref().map(|best| best.0);
        let before = SearchBounds { lower, upper, nodes: 0, open_nodes: 0 };
        let limits = Limits {
            nodes: if settings.root_only { Some(1) } else { settings.node_limit },
            gap: settings.gap,
            known: before.upper,
            threads: settings.threads.clamp(1, Settings::MAX_THREADS),
            good_enough: earlier.as_ref().and(lower),
            ..Limits::default()
        };
        let report = &mut |bounds| {
            if let Err(error) = best_so_far.tick() {
                log::warn!("no checkpoint was written: {error}");
            }
            (self.on_progress)(&Progress::new(instance, resources, combined(before, bounds)));
        };
        let steps = Rc::new(ProofBuffer::new());
        let run = Run {
            settings,
            resources,
            limits,
            best_so_far,
            start: start.as_ref().map(|best| &best.1),
            earlier: earlier.as_ref(),
            formulation: None,
            preamble: None,
            proof: self.certificate.as_ref().and(Some(&*steps)),
            report,
        };
        let is_settled =
            before.lower.is_some() && before.lower == before.upper && !settings.trade_off;
        // The checker has just confirmed such a bound.
        let settled = || Outcome {
            certified: true,
            ..Outcome::without_search(Termination::Finished, i64::MIN)
        };
        let mut solved = match is_settled {
            true => Solved::plain(settled(), None),
            false => problems::solve(&instance.data, run).map_err(SolveError::Unsupported)?,
        };

        let Outcome { bounds, solution, .. } = &mut solved.outcome;
        let proven = ProvenBound { lower: bounds.lower, formulation: solved.formulation, steps };
        best_so_far.note(Some(proven), bounds.upper.zip(solution.take()));
        *bounds = combined(before, *bounds);
        // A MIP solver's word may lie above a solution that it has not seen.
        bounds.lower = best_so_far.lower().into_iter().chain(bounds.upper).min();
        bounds.upper = best_so_far.upper();
        Ok(solved)
    }
}

fn stop(
    end: Termination,
    bounds: SearchBounds,
    settings: &Settings,
    resources: &ResourceLimits,
) -> StopReason {
    match end {
        Termination::Finished => StopReason::Finished,
        _ if bounds.lower == bounds.upper && !settings.trade_off => StopReason::Finished,
        Termination::Budget => resources.reached().unwrap_or(StopReason::Interrupted),
        Termination::NodeLimit if settings.root_only => StopReason::RootOnly,
        Termination::NodeLimit => StopReason::NodeLimit,
        Termination::Gap => StopReason::Gap,
        Termination::Stalled | Termination::Failed => StopReason::Stalled,
    }
}
