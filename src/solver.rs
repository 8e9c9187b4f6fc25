//! Solving an instance.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use crate::certificate::CertificateWriter;
use crate::engine::{Counts, End, Standing};
use crate::run::{Run, Watch};
use crate::{Instance, Progress, Report, Settings, Statistics, Stop, problems};

/// A certificate could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write the certificate: {source}", path.display())]
#[non_exhaustive]
pub struct SolveError {
    /// Where it was to go.
    pub path: PathBuf,
    /// The cause.
    pub source: io::Error,
    /// The result, unless the path failed before the solve began.
    pub report: Option<Box<Report>>,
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

    /// Runs until the search is complete or a limit is reached.
    pub fn solve(self) -> Result<Report, SolveError> {
        let Self { instance, settings, certificate, cancelled, mut on_progress } = self;
        let failure = |source, report| SolveError {
            path: certificate.clone().unwrap_or_default(),
            source,
            report,
        };
        let writer = certificate.as_deref().map(CertificateWriter::create).transpose();
        let mut writer = writer.map_err(|source| failure(source, None))?;

        let watch = Watch::start(&settings, cancelled);
        let decimal =
            |units: Option<i64>| units.map(|units| instance.data.cost_scale().to_decimal(units));
        let progress = |Standing { lower, upper, nodes, open_nodes }| Progress {
            seconds: watch.elapsed().as_secs_f64(),
            nodes,
            open_nodes,
            lower_bound: decimal(lower),
            upper_bound: decimal(upper),
            gap: lower
                .zip(upper)
                .map(|(lower, upper)| (upper - lower) as f64 / upper.abs().max(1) as f64),
        };
        let proof = writer.as_mut().map(CertificateWriter::proof);
        let report = &mut |standing| on_progress(&progress(standing));
        let (outcome, reason) = problems::solve(
            &instance.data,
            Run { settings: &settings, watch: &watch, proof, report },
        );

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
            root_bound: decimal(root_bound),
            lp_solves,
            lp_iterations,
            pricing_rounds,
            columns,
            cuts,
            enumerated_columns,
            peak_memory_bytes: watch.peak_memory(),
        };
        let mut report = Report::new(instance, &settings, last, stop, statistics);
        (report.solution, report.reason) = (outcome.solution, reason);
        match outcome
            .recorded
            .and_then(|()| writer.map_or(Ok(()), |writer| writer.finish(instance, &report)))
        {
            Ok(()) => Ok(report),
            Err(source) => Err(failure(source, Some(Box::new(report)))),
        }
    }
}
