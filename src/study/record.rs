//! What a study stores for one instance. `docs/studies.md` describes its JSON.

use std::path::Path;

use pickproof_instances::Decimal;
use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::files::read_json;
use super::plan::DEFAULT_CONFIGURATION;
use super::provenance::Provenance;
use crate::{Report, Status};

/// The part of the checker's verdict that a study keeps.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Verdict {
    pub valid: bool,
    pub lower_bound: Option<Decimal>,
    pub upper_bound: Option<Decimal>,
    pub seconds: f64,
    pub error: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub format_version: u32,
    pub manifest: String,
    /// The entry's position in the manifest, from 1.
    pub row: usize,
    pub entry: Entry,
    #[serde(default = "default_configuration")]
    pub configuration: String,
    /// All the flags that `solve` got.
    #[serde(default)]
    pub flags: Vec<String>,
    #[serde(default)]
    pub provenance: Option<Provenance>,
    pub result: Option<Report>,
    pub check: Option<Verdict>,
    /// The result of `--method mip`, if that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Report>,
    /// Why one of these is missing.
    pub error: Option<String>,
}

fn default_configuration() -> String {
    DEFAULT_CONFIGURATION.to_owned()
}

pub fn is_solved(report: &Report) -> bool {
    matches!(report.status, Status::Optimal | Status::Infeasible)
}

/// The lower and the upper bound for a table, in which the proven one may say `infeasible`.
pub fn bound_cells(report: &Report) -> (Option<String>, Option<String>) {
    let text = |bound: Option<Decimal>| bound.map(|bound| bound.to_string());
    match report.status {
        Status::Infeasible => report.sense.arrange((Some("infeasible".to_owned()), None)),
        _ => (text(report.lower_bound), text(report.upper_bound)),
    }
}

impl Record {
    pub fn read(path: &Path) -> std::io::Result<Self> {
        read_json(path).map(Self::without_solutions)
    }

    /// Solutions are most of a record, and no figure needs them.
    pub fn without_solutions(mut self) -> Self {
        self.result.iter_mut().chain(&mut self.baseline).for_each(|report| report.solution = None);
        self
    }

    /// Whether the checker confirmed both bounds.
    pub fn is_accepted(&self) -> bool {
        self.result.is_some() && self.check.is_some() && self.rejection().is_none()
    }

    /// The result, unless it should have an accepted certificate and has none.
    pub fn trusted_result(&self) -> Option<&Report> {
        self.result.as_ref().filter(|report| self.is_accepted() || !report.certified)
    }

    pub fn solved(&self) -> Option<&Report> {
        self.trusted_result().filter(|report| is_solved(report))
    }

    /// How the result contradicts the manifest's bounds, if it does.
    pub fn contradiction(&self) -> Option<String> {
        let (report, known) = (self.result.as_ref()?, &self.entry);
        if report.status == Status::Infeasible {
            let (_, value) = report.sense.arrange((known.lower, known.upper));
            return Some(format!("infeasible, but a solution of {} is known", value?));
        }
        match (report.lower_bound, known.upper, report.upper_bound, known.lower) {
            (Some(lower), Some(upper), ..) if lower > upper => {
                Some(format!("the lower bound {lower} is above the known upper bound {upper}"))
            }
            (.., Some(upper), Some(lower)) if upper < lower => {
                Some(format!("the upper bound {upper} is below the known lower bound {lower}"))
            }
            _ => None,
        }
    }

    /// Why the certificate does not confirm the result, if it was checked and does not.
    pub fn rejection(&self) -> Option<String> {
        let (report, verdict) = self.result.as_ref().zip(self.check.as_ref())?;
        if !verdict.valid {
            return Some(verdict.error.clone().unwrap_or_default());
        }
        let differs =
            (verdict.lower_bound, verdict.upper_bound) != (report.lower_bound, report.upper_bound);
        differs.then(|| "it proves other bounds than the result states".to_owned())
    }

    /// All that is wrong with this run, if anything is.
    pub fn fault(&self) -> Option<String> {
        let faults = [
            ("error", self.error.clone()),
            ("certificate rejected", self.rejection()),
            ("contradiction", self.contradiction()),
        ];
        let texts =
            faults.into_iter().filter_map(|(kind, text)| Some(format!("{kind}: {}", text?)));
        let texts = Vec::from_iter(texts);
        (!texts.is_empty()).then(|| texts.join("; "))
    }
}

#[cfg(test)]
pub mod tests {
    use pickproof_instances::Sense;

    use super::*;

    /// An optimum of 194 with an accepted certificate.
    pub fn sample() -> Record {
        Record::read("tests/formats/v1/bench/v1-manifest/0001-routing.json".as_ref()).unwrap()
    }

    #[test]
    fn a_maximum_has_its_solution_in_the_lower_bound() {
        let judge = |status, upper_bound| {
            let mut record = sample();
            (record.entry.lower, record.entry.upper) = (Some(5.into()), Some(9.into()));
            let result = record.result.as_mut().unwrap();
            (result.sense, result.status) = (Sense::Maximise, status);
            (result.lower_bound, result.upper_bound) = (None, upper_bound);
            (bound_cells(result), record.contradiction())
        };
        assert_eq!(judge(Status::Unknown, Some(7.into())), ((None, Some("7".into())), None));
        let known = Some("infeasible, but a solution of 5 is known".into());
        assert_eq!(judge(Status::Infeasible, None), ((None, Some("infeasible".into())), known));
    }
}
