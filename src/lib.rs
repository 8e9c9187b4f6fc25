//! An exact solver for warehouse picking and packing, whose bounds a small independent checker confirms.
//!
//! [`Problem`] lists what it covers: routing, batching, storage assignment, [bin packing](PackingBuilder)
//! and their relatives.
//!
//! Read or build an [`Instance`], run a [`Solver`], and [`check`] its certificate. The solver can
//! [report progress and be cancelled](Solver::on_progress), and [resume](Solver::resume). [`grade()`]
//! judges a solution from elsewhere.
//!
//! ```
//! use std::{fs::File, io::BufReader, time::Duration};
//!
//! use pickproof::{Instance, Order, Pick, Policy, AisleLayout, Settings, Solver, Status};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("proof.jsonl.gz");
//! let mut layout = AisleLayout::new(4, 10);
//! layout.aisle_distance = "2.5".parse()?;
//! let orders = [
//!     Order::new("Ames", 2.into(), [Pick::new("tea", 0, 9), Pick::new("jam", 3, 8)]),
//!     Order::new("Brno", 2.into(), [Pick::new("oil", 1, 0), Pick::new("rye", 2, 1)]),
//!     Order::new("Cork", 1.into(), [Pick::new("fig", 2, 4)]),
//! ];
//! let instance = Instance::order_batching(&layout, Policy::Optimal, 3.into(), orders)?;
//!
//! let settings = Settings::default().time_limit(Duration::from_secs(60));
//! let report = Solver::new(&instance).settings(settings).certificate(&path).solve()?;
//! assert_eq!(report.status, Status::Optimal);
//! assert_eq!(report.upper_bound, Some(53.into()));
//!
//! let verified = pickproof::check(&instance, BufReader::new(File::open(&path)?))?;
//! assert_eq!(verified.lower_bound, report.upper_bound);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod cli;
mod data;
mod grade;
mod instance;
mod kits;
mod output;
mod problems;
mod report;
mod run;
mod settings;
mod solver;
#[cfg(test)]
mod soundness;
mod study;

use std::io::BufRead;

pub use data::*;
pub use grade::{Grade, SubmissionError, SubmittedSolution, grade};
pub use pickproof_check::{CheckError, Rejection, Verified, check_files, check_files_with_threads};
pub use pickproof_instances::Sense;
pub use report::{PhaseSeconds, Progress, Report, Statistics, Status};
pub use run::StopReason;
pub use settings::{BendersCut, CutFamily, LpSolver, Method, MipSolver, Settings};
pub use solver::{SolveError, Solver};

// Other names of the same types, which stay for good.
pub use {StopReason as Stop, SubmissionError as CandidateError, SubmittedSolution as Candidate};

/// Verifies a certificate, plain or compressed, against an instance.
pub fn check(instance: &Instance, certificate: impl BufRead) -> Result<Verified, CheckError> {
    pickproof_check::check(&instance.data, certificate)
}
