//! Solving an instance.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use crate::certificate::CertificateWriter;
use crate::engine::{Counts, End, Limits, Standing};
use crate::run::{Run, Solved, Watch};
use crate::{
    Instance, LpSolver, Method, MipSolver, Progress, Report, Settings, Statistics, Stop, problems,
};

/// Why a run gave no result, or no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The settings do not suit the problem, or this build.
    #[error("{0}")]
    Unsupported(String),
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
}

/// One run on an instance. See the [crate's example](crate).
#[must_use]
pub struct Solver<'a> {
    instance: &'a Instance,
    settings: Settings,
    certificate: Option<PathBuf>,
    cancelled: Option<&'a AtomicBool>,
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
            cancelled: None,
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

    /// Ends the run, with valid bounds, once the flag is set.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Calls a function after every round of pricing, which can be thousands of times a second.
    pub fn on_progress(self, callback: impl FnMut(&Progress) + 'a) -> Self {
        Self { on_progress: Box::new(callback), ..self }
    }

    fn objection(&self) -> Option<String> {
        let Settings { method, lp, mip, .. } = self.settings;
        if !cfg!(feature = "cbc") && (lp == LpSolver::Clp || mip == MipSolver::Cbc) {
            return Some("CBC and Clp need a build with the cargo feature `cbc`".to_owned());
        }
        if method == Method::Mip && self.certificate.is_some() {
            return Some("the method mip gives no certificate".to_owned());
        }
        problems::objection(&self.instance.data, &self.settings)
    }

    /// Runs until the search is complete or a limit is reached.
    pub fn solve(self) -> Result<Report, SolveError> {
        if let Some(objection) = self.objection() {
            return Err(SolveError::Unsupported(objection));
        }
        let Self { instance, settings, certificate, cancelled, mut on_progress } = self;
        let failure = |source, report| SolveError::Certificate {
            path: certificate.clone().unwrap_or_default(),
            source,
            report,
        };
        let writer = certificate.as_deref().map(CertificateWriter::create).transpose();
        let mut writer = writer.map_err(|source| failure(source, None))?;

        let watch = Watch::start(&settings, cancelled);
        let decimal =
            |units: Option<i64>| units.map(|units| instance.data.cost_scale().to_decimal(units));
        let stated = |lower: Option<i64>| {
            lower.map(|lower| problems::stated_bound(instance.problem(), lower))
        };
        let progress = |Standing { lower, upper, nodes, open_nodes }| Progress {
            seconds: watch.elapsed().as_secs_f64(),
            nodes,
            open_nodes,
            lower_bound: decimal(stated(lower)),
            upper_bound: decimal(upper),
            gap: stated(lower)
                .zip(upper)
                .map(|(lower, upper)| (upper - lower) as f64 / upper.abs().max(1) as f64),
        };
        let nodes = if settings.root_only { Some(1) } else { settings.node_limit };
        let limits = Limits { nodes, gap: settings.gap, ..Limits::default() };
        let proof = writer.as_mut().map(CertificateWriter::proof);
        let report = &mut |standing| on_progress(&progress(standing));
        let Solved { outcome, reason, benders_cuts, formulation } = problems::solve(
            &instance.data,
            Run { settings: &settings, watch: &watch, limits, proof, report },
        )
        .map_err(SolveError::Unsupported)?;

        let stop = match outcome.end {
            End::Finished => Stop::Finished,
            End::Budget => watch.reached().unwrap_or(Stop::Interrupted),
            End::NodeLimit if settings.root_only => Stop::RootOnly,
            End::NodeLimit => Stop::NodeLimit,
            End::Gap => Stop::Gap,
            End::Stalled => Stop::Stalled,
        };
        let Counts {
            nodes,
            lp_solves,
            lp_iterations,
            pricing_rounds,
            columns,
            cuts,
            enumerated_columns,
            root_bound,
        } = outcome.counts;
        let last = progress(outcome.standing);
        let statistics = Statistics {
            nodes,
            root_bound: decimal(stated(root_bound)),
            lp_solves,
            lp_iterations,
            pricing_rounds,
            columns,
            cuts,
            enumerated_columns,
            optimality_cuts: benders_cuts[0],
            feasibility_cuts: benders_cuts[1],
            peak_memory_bytes: watch.peak_memory(),
        };
        let mut report = Report::new(instance, &settings, last, stop, statistics);
        (report.solution, report.reason) = (outcome.solution, reason);
        match outcome.recorded.and_then(|()| {
            writer.map_or(Ok(()), |writer| writer.finish(instance, &report, formulation))
        }) {
            Ok(()) => Ok(report),
            Err(source) => Err(failure(source, Some(Box::new(report)))),
        }
    }
}
