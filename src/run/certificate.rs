//! Certificates as files: writing one, and reading back one that has been verified.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use flate2::Compression;
use flate2::write::GzEncoder;
use pickproof_check::format::{FORMAT_VERSION, Formulation, Header, SolutionLine};
use pickproof_check::{CheckError, Lines, Verified};
use pickproof_instances::read::ReadOptions;
use pickproof_instances::solution::Solution;

use super::proof_buffer::ProofBuffer;
use crate::instance::Instance;
use crate::output::OutputFile;

/// A lower bound on the model's cost, and the steps that prove it. `None` is infinite.
#[derive(Clone)]
pub struct ProvenBound {
    pub lower: Option<i64>,
    pub formulation: Option<Formulation>,
    pub steps: Rc<ProofBuffer>,
}

impl ProvenBound {
    pub fn is_above(&self, other: &Self) -> bool {
        self.lower.unwrap_or(i64::MAX) > other.lower.unwrap_or(i64::MAX)
    }
}

/// A solution with its cost in cost units.
pub type Costed = (i64, Solution);

/// Writes a certificate, compressed if the name ends in `.gz`.
pub fn write(
    path: &Path,
    file: OutputFile,
    instance: &Instance,
    proven: &ProvenBound,
    best: Option<&Costed>,
) -> io::Result<()> {
    let (lower_bound, upper_bound) =
        instance.data.objective().bounds(proven.lower, best.map(|best| best.0));
    let header = Header {
        format_version: FORMAT_VERSION,
        problem: instance.problem(),
        formulation: proven.formulation,
        instance_sha256: instance.sha256(),
        options: instance.portable_options(),
        lower_bound,
        upper_bound,
    };
    let solution = SolutionLine { solution: best.map(|best| best.1.clone()) };
    let head =
        format!("{}\n{}\n", serde_json::to_string(&header)?, serde_json::to_string(&solution)?);
    let text = |output: &mut dyn Write| {
        output.write_all(head.as_bytes()).and_then(|()| proven.steps.copy_to(output))
    };
    file.fill(|file| {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            return text(file);
        }
        let mut gzip = GzEncoder::new(file, Compression::new(2));
        text(&mut gzip).and_then(|()| gzip.try_finish())
    })
}

/// The options with which a certificate reads an instance file, if it can be read that far.
pub fn reading_options(path: &Path, instance: &Path) -> Option<ReadOptions> {
    let header: Header = Lines::open(path).ok()?.required("header").ok()?;
    header.options_beside(instance).ok()
}

pub fn verify(path: &Path, instance: &Instance, threads: usize) -> Result<Verified, CheckError> {
    Ok(pickproof_check::check_lines(&instance.data, Lines::open(path)?, threads)?)
}

/// Verifies a certificate, and returns what it holds.
pub fn read(
    path: &Path,
    instance: &Instance,
    threads: usize,
) -> Result<(ProvenBound, Option<Costed>), CheckError> {
    let verified = verify(path, instance, threads)?;
    let failure = |cause| CheckError::Open { file: path.to_owned(), cause };
    let (mut lines, steps) = (Lines::open(path)?, ProofBuffer::new());
    let header: Header = lines.required("header")?;
    if (header.lower_bound, header.upper_bound) != (verified.lower_bound, verified.upper_bound) {
        return Err(failure(io::Error::other("it changed while it was being verified")));
    }
    let SolutionLine { solution } = lines.required("solution")?;
    while let Some(step) = lines.next_text("proof")? {
        writeln!(&steps, "{step}").map_err(failure)?;
    }
    let objective = instance.data.objective();
    let cost = |bound| objective.cost(bound).expect("the checker has accepted the bound");
    let (dual, primal) = objective.sense.arrange((header.lower_bound, header.upper_bound));
    let lower = dual
        .map(|bound| objective.model_bound(cost(bound)).expect("the checker has proven the bound"));
    let proven = ProvenBound { lower, formulation: header.formulation, steps: Rc::new(steps) };
    Ok((proven, primal.map(cost).zip(solution)))
}
