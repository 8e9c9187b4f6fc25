//! Checking a whole certificate: the claim, the solution and the proof.

use std::io::BufRead;
use std::path::Path;

use pickproof_instances::read::{ReadOptions, read_file};
use pickproof_instances::{Decimal, Instance, Problem, Sense, dispatch};
use pickproof_proof::{Lines, Rejection};

use crate::CheckError;
use crate::bounds::Bounds;
use crate::claim::{Checkable, Claim};
use crate::format::{FORMAT_VERSION, Header, SolutionLine};
use crate::violations::Evaluate;

/// The most threads of one check.
pub const MAX_THREADS: usize = 256;

const HEADER: &str = "header";
const SOLUTION: &str = "solution";

/// What a valid certificate establishes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The kind of problem.
    pub problem: Problem,
    /// The optimum is at least this. For a minimum, `None` means that there is provably no
    /// solution. For a maximum it is the value of the certificate's solution, if it has one.
    pub lower_bound: Option<Decimal>,
    /// The optimum is at most this. For a minimum it is the cost of the certificate's solution, if
    /// it has one. For a maximum, `None` means that there is provably no solution.
    pub upper_bound: Option<Decimal>,
    /// The certificate's reading options. [`check_files`] proves the bounds for the instance as
    /// these change it; [`check`] does not use them.
    pub options: ReadOptions,
    pub(crate) sense: Sense,
}

/// Checks a certificate against an instance file, which is read with the certificate's options.
/// Paths among them are relative to the folder of that file.
pub fn check_files(instance: &Path, certificate: &Path) -> Result<Verified, CheckError> {
    check_files_with_threads(instance, certificate, 1)
}

/// Like [`check_files`], with the pricing problems spread over up to [`MAX_THREADS`] threads. The
/// verdict is the same.
pub fn check_files_with_threads(
    instance: &Path,
    certificate: &Path,
    threads: usize,
) -> Result<Verified, CheckError> {
    let (instance, header, lines) = open_files(instance, certificate, None)?;
    Ok(check_after_header(&instance, header, lines, threads)?)
}

/// Reads a certificate's header, and the instance as that says, unless other options are given.
pub(crate) fn open_files(
    instance: &Path,
    certificate: &Path,
    options: Option<&ReadOptions>,
) -> Result<(Instance, Header, Lines<'static>), CheckError> {
    let mut lines = Lines::open(certificate)?;
    let mut header = read_header(&mut lines)?;
    header.options = options.cloned().unwrap_or(header.options);
    let options = header.options_beside(instance).map_err(|cause| lines.reject(HEADER, cause))?;
    Ok((read_file(instance, &options)?, header, lines))
}

impl Header {
    /// The reading options, with their paths resolved from the folder of an instance file. A pipe
    /// or a device is refused, since reading it might never end.
    pub fn options_beside(&self, instance: &Path) -> Result<ReadOptions, String> {
        let folder = instance.parent().unwrap_or(Path::new(""));
        let options = self.options.clone().with_paths(|path| folder.join(path));
        for path in options.layout.iter().chain(&options.products) {
            require!(path.is_file() || !path.exists(), "{} is not a plain file", path.display());
        }
        Ok(options)
    }
}

/// Checks a plain or gzip-compressed certificate against an instance.
pub fn check(instance: &Instance, certificate: impl BufRead) -> Result<Verified, CheckError> {
    Ok(check_lines(instance, Lines::new(certificate), 1)?)
}

/// Like [`check`], for a certificate that is open at its start, on up to [`MAX_THREADS`] threads.
pub fn check_lines(
    instance: &Instance,
    mut lines: Lines,
    threads: usize,
) -> Result<Verified, Rejection> {
    let header = read_header(&mut lines)?;
    check_after_header(instance, header, lines, threads)
}

fn read_header(lines: &mut Lines) -> Result<Header, Rejection> {
    let header: Header = lines.required(HEADER)?;
    match header.format_version {
        FORMAT_VERSION => Ok(header),
        other => {
            let cause = format!("the format version is {other}, not {FORMAT_VERSION}");
            Err(lines.reject(HEADER, cause))
        }
    }
}

pub(crate) fn check_after_header(
    instance: &Instance,
    header: Header,
    mut lines: Lines,
    threads: usize,
) -> Result<Verified, Rejection> {
    let Header { problem, formulation, lower_bound, upper_bound, .. } = header;
    let objective = instance.objective();
    let bounds = Bounds::new(objective, lower_bound, upper_bound);
    let bound = check_header(instance, &header).and_then(|()| bounds.model_bound());
    let bound = bound.map_err(|cause| lines.reject(HEADER, cause))?;

    let SolutionLine { solution } = lines.required(SOLUTION)?;
    let cost = solution.as_ref().map(|it| || dispatch!(instance, data => data.evaluate(it)));
    bounds.check_primal(cost).map_err(|cause| lines.reject(SOLUTION, cause))?;

    let claim = Claim { bound, formulation, solution, lines, threads: threads.min(MAX_THREADS) };
    dispatch!(instance, data => data.check_claim(claim))?;
    let (options, sense) = (header.options, objective.sense);
    Ok(Verified { problem, lower_bound, upper_bound, options, sense })
}

fn check_header(instance: &Instance, header: &Header) -> Result<(), String> {
    let (stated, actual) = (header.problem, instance.problem());
    require!(stated == actual, "the certificate is for {stated}, but the instance is {actual}");
    let formulations = dispatch!(instance, data => data.formulations());
    if let Some(formulation) = header.formulation {
        require!(!formulations.is_empty(), "{actual} takes no formulation");
        let (is_own, owner) = (formulations.contains(&formulation), formulation.owner());
        require!(is_own, "the formulation is one of {owner}, not of {actual}");
    } else {
        require!(formulations.is_empty(), "{actual} needs a formulation");
    }
    let (stated, actual) = (&header.instance_sha256, instance.sha256());
    require!(
        *stated == actual,
        "the certificate has the digest {stated:?}, but the instance has {actual:?}"
    );
    Ok(())
}
