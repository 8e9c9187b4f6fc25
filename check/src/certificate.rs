//! Checking a whole certificate: the claim, the solution and the proof.

use std::io::BufRead;
use std::path::Path;

use pickproof_instances::read::{ReadOptions, read_file};
use pickproof_instances::solution::Solution;
use pickproof_instances::{Decimal, Instance, Problem};

use crate::batching::{self, BatchingModel};
use crate::error::require;
use crate::facility::{self, FacilityModel};
use crate::format::{FORMAT_VERSION, Formulation, Header, MergeLine, SolutionLine};
use crate::lines::Lines;
use crate::master::WithoutColumns;
use crate::network::{self, NetworkModel};
use crate::packing::{self, PackingModel};
use crate::proof::check_steps;
use crate::routing;
use crate::scattered::{self, BendersModel, FlowModel};
use crate::storage::{self, AislesModel, RoutesModel};
use crate::{CheckError, Rejection};

/// The most threads of one check.
pub const MAX_THREADS: usize = 256;

pub(crate) const HEADER: &str = "header";
const SOLUTION: &str = "solution";
const MERGE: &str = "merge";
const MODEL: &str = "model";

/// What a valid certificate establishes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The kind of problem.
    pub problem: Problem,
    /// No solution costs less. `None` if there is provably no solution.
    pub lower_bound: Option<Decimal>,
    /// The cost of the certificate's solution, if it has one.
    pub upper_bound: Option<Decimal>,
    /// The certificate's reading options. [`check_files`] proves the bounds for the instance as
    /// these change it; [`check`] does not use them.
    pub options: ReadOptions,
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
    Ok(check_claim(&instance, header, lines, threads)?)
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
    Ok(check_lines(instance, Lines::new(certificate, HEADER)?, 1)?)
}

/// Like [`check`], for a certificate that is open at its start, on up to [`MAX_THREADS`] threads.
pub fn check_lines(
    instance: &Instance,
    mut lines: Lines,
    threads: usize,
) -> Result<Verified, Rejection> {
    let header = read_header(&mut lines)?;
    check_claim(instance, header, lines, threads)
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

pub(crate) fn check_claim(
    instance: &Instance,
    header: Header,
    mut lines: Lines,
    threads: usize,
) -> Result<Verified, Rejection> {
    let threads = threads.min(MAX_THREADS);
    let claim = check_header(instance, &header).map_err(|cause| lines.reject(HEADER, cause))?;
    let Header { problem, formulation, lower_bound, upper_bound, options, .. } = header;

    let SolutionLine { solution } = lines.required(SOLUTION)?;
    check_solution(instance, solution.as_ref(), upper_bound)
        .map_err(|cause| lines.reject(SOLUTION, cause))?;

    match instance {
        Instance::PickerRouting(data) => check_steps(&routing::model(data), claim, lines, threads)?,
        Instance::OrderBatching(data) => {
            let (model, claim) = BatchingModel::for_claim(data, claim)
                .map_err(|cause| lines.reject(MODEL, cause))?;
            check_steps(&model, claim, lines, threads)?;
        }
        Instance::ScatteredRouting(data) if formulation == Some(Formulation::Flow) => {
            check_steps(&FlowModel::new(data), claim, lines, threads)?;
        }
        Instance::ScatteredRouting(data) => {
            check_steps(&WithoutColumns(BendersModel::new(data)), claim, lines, threads)?;
        }
        Instance::FacilityLocation(data) => {
            check_steps(&WithoutColumns(FacilityModel::new(data)), claim, lines, threads)?;
        }
        Instance::NetworkFlow(data) => {
            check_steps(&WithoutColumns(NetworkModel::new(data)), claim, lines, threads)?;
        }
        Instance::StorageAssignment(data) if formulation == Some(Formulation::Subsets) => {
            let model =
                storage::subsets::model(data).map_err(|cause| lines.reject(MODEL, cause))?;
            check_steps(&model, claim, lines, threads)?;
        }
        Instance::StorageAssignment(data) => {
            let MergeLine { merge } = lines.required(MERGE)?;
            let reject = |cause| lines.reject(MERGE, cause);
            if formulation == Some(Formulation::Aisles) {
                check_steps(
                    &AislesModel::new(data, &merge).map_err(reject)?,
                    claim,
                    lines,
                    threads,
                )?;
            } else {
                check_steps(
                    &RoutesModel::new(data, &merge).map_err(reject)?,
                    claim,
                    lines,
                    threads,
                )?;
            }
        }
        Instance::BinPacking(data) if problem == Problem::LatenessPacking => {
            packing::check_cases(data, claim, solution.as_ref(), lines, threads)?;
        }
        Instance::BinPacking(data) => {
            check_steps(&PackingModel::new(data, None, claim), claim, lines, threads)?;
        }
    }
    Ok(Verified { problem, lower_bound, upper_bound, options })
}

/// Returns the lower bound that the proof must show for the model, in cost units.
fn check_header(instance: &Instance, header: &Header) -> Result<Option<i64>, String> {
    let (stated, actual) = (header.problem, instance.problem());
    require!(stated == actual, "the certificate is for {stated}, but the instance is {actual}");
    check_formulation(actual, header.formulation)?;
    let (stated, actual) = (&header.instance_sha256, instance.sha256());
    require!(
        *stated == actual,
        "the certificate has the digest {stated:?}, but the instance has {actual:?}"
    );
    let Some(lower) = header.lower_bound else {
        require!(header.upper_bound.is_none(), "a claim of infeasibility has an upper bound");
        return Ok(None);
    };
    if let Some(upper) = header.upper_bound {
        require!(lower <= upper, "the lower bound {lower} exceeds the upper bound {upper}");
    }
    let scale = instance.cost_scale();
    let units = scale.to_units(lower).ok_or_else(|| {
        let unit = scale.to_decimal(1);
        format!("the lower bound {lower} is not a whole 64-bit number of cost units of {unit}")
    })?;
    match instance {
        Instance::FacilityLocation(_) => facility::bound_to_prove(units).map(Some),
        _ => Ok(Some(units)),
    }
}

fn check_formulation(problem: Problem, formulation: Option<Formulation>) -> Result<(), String> {
    let several = matches!(problem, Problem::ScatteredRouting | Problem::StorageAssignment);
    let Some(formulation) = formulation else {
        require!(!several, "{problem} needs a formulation");
        return Ok(());
    };
    require!(several, "{problem} takes no formulation");
    let owner = match formulation {
        Formulation::Flow | Formulation::Benders => Problem::ScatteredRouting,
        Formulation::Routes | Formulation::Aisles | Formulation::Subsets => {
            Problem::StorageAssignment
        }
    };
    require!(owner == problem, "the formulation is one of {owner}, not of {problem}");
    Ok(())
}

fn check_solution(
    instance: &Instance,
    solution: Option<&Solution>,
    upper_bound: Option<Decimal>,
) -> Result<(), String> {
    let Some(solution) = solution else {
        require!(upper_bound.is_none(), "there is an upper bound but no solution");
        return Ok(());
    };
    let upper_bound = upper_bound.ok_or("there is a solution but no upper bound")?;
    let cost = match (instance, solution) {
        (Instance::PickerRouting(data), Solution::Route(route)) => routing::cost(data, route)?,
        (Instance::OrderBatching(data), Solution::Batches(list)) if data.timing().is_none() => {
            batching::cost(data, list)?
        }
        (Instance::OrderBatching(data), Solution::Timetables(list)) if data.timing().is_some() => {
            batching::timed_cost(data, list)?
        }
        (Instance::ScatteredRouting(data), Solution::Picking(tour)) => scattered::cost(data, tour)?,
        (Instance::FacilityLocation(data), Solution::Facilities(list)) => {
            facility::cost(data, list)?
        }
        (Instance::NetworkFlow(data), Solution::Flows(list)) => network::cost(data, list)?,
        (Instance::StorageAssignment(data), Solution::Storage(plan)) => storage::cost(data, plan)?,
        (Instance::BinPacking(data), solution) => packing::packing_cost(data, solution)?,
        _ => return Err(format!("it is not a solution of {}", instance.problem())),
    };
    let cost = instance.cost_scale().to_decimal(cost);
    require!(cost == upper_bound, "it costs {cost}, but the upper bound is {upper_bound}");
    Ok(())
}
