//! Certificates as files: writing one, and reading back one that has been verified.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use flate2::Compression;

use flate2::write::GzEncoder;
use pickproof_check::Lines;
use pickproof_check::format::{FORMAT_VERSION, Formulation, Header, SolutionLine};

use crate::output::OutputFile;
use crate::spool::Spool;
use crate::{CheckError, Instance, ReadOptions, Solution, Verified, problems};

/// A lower bound on the model's cost, and the steps that prove it. `None` is infinite.
#[derive(Clone)]
pub struct Proven {
    pub lower: Option<i64>,
    pub formulation: Option<Formulation>,
    pub steps: Rc<Spool>,
}

impl Proven {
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
    proven: &Proven,
    best: Option<&Costed>,
) -> io::Result<()> {
    let (problem, scale) = (instance.problem(), instance.data.cost_scale());
    let header = Header {
        format_version: FORMAT_VERSION,
        problem,
        formulation: proven.formulation,
        instance_sha256: instance.sha256(),
        options: instance.portable_options(),
        lower_bound: proven
            .lower
            .map(|lower| scale.to_decimal(problems::stated_bound(problem, lower))),
        upper_bound: best.map(|best| scale.to_decimal(best.0)),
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
) -> Result<(Proven, Option<Costed>), CheckError> {
    let verified = verify(path, instance, threads)?;
    let failure = |cause| CheckError::Open { file: path.to_owned(), cause };
    let (mut lines, steps) = (Lines::open(path)?, Spool::new());
    let header: Header = lines.required("header")?;
    if (header.lower_bound, header.upper_bound) != (verified.lower_bound, verified.upper_bound) {
        return Err(failure(io::Error::other("it changed while it was being verified")));
    }
    let SolutionLine { solution } = lines.required("solution")?;
    while let Some(step) = lines.next_text("proof")? {
        writeln!(&steps, "{step}").map_err(failure)?;
    }
    let units = |bound| {
        instance.data.cost_scale().to_units(bound).expect("the checker has accepted the bound")
    };
    let lower =
        header.lower_bound.map(|bound| problems::model_bound(instance.problem(), units(bound)));
    let proven = Proven { lower, formulation: header.formulation, steps: Rc::new(steps) };
    Ok((proven, header.upper_bound.map(units).zip(solution)))
}
