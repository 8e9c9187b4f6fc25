//! What a study stores for one instance. `docs/results.md` describes its JSON.

use pickproof_instances::Decimal;
use serde::{Deserialize, Serialize};

use super::manifest::Entry;
use crate::Report;

/// The part of the checker's verdict that a study keeps.
#[derive(Debug, Serialize, Deserialize)]
pub struct Verdict {
    pub valid: bool,
    pub lower_bound: Option<Decimal>,
    pub upper_bound: Option<Decimal>,
    pub seconds: f64,
    pub error: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    pub format_version: u32,
    pub manifest: String,
    /// The entry's position in the manifest, from 1.
    pub row: usize,
    pub entry: Entry,
    pub result: Option<Report>,
    pub check: Option<Verdict>,
    /// The result of `--method mip`, if that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Report>,
    /// Why one of these is missing.
    pub error: Option<String>,
}

impl Record {
    /// How the result contradicts the manifest's bounds, if it does.
    pub fn contradiction(&self) -> Option<String> {
        let (report, known) = (self.result.as_ref()?, &self.entry);
        match (report.lower_bound, known.upper, report.upper_bound, known.lower) {
            (None, Some(upper), ..) => {
                Some(format!("infeasible, but a solution of {upper} is known"))
            }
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
        let texts: Vec<String> = faults
            .into_iter()
            .filter_map(|(kind, text)| Some(format!("{kind}: {}", text?)))
            .collect();
        (!texts.is_empty()).then(|| texts.join("; "))
    }
}
