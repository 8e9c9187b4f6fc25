//! The result of a run. `docs/results.md` describes its JSON.

use std::fmt;

use pickproof_engine::{Counts, SearchBounds};
use pickproof_instances::solution::Solution;
use pickproof_instances::{Decimal, Problem, Sense, Values};
use serde::{Deserialize, Serialize};

use crate::grade::gap;
use crate::instance::summary::InstanceSummary;
use crate::run::{ResourceLimits, StopReason};
use crate::{Instance, Settings};

/// What the bounds say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The bounds meet; or, where costs lie on no grid, the gap is at most 1e-7.
    Optimal,
    /// There is a solution, and a lower bound below its cost.
    Feasible,
    /// There is no solution.
    Infeasible,
    /// No solution was found, and none ruled out.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The result of a run. It serialises to the JSON of `pickproof solve --json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON format.
    pub format_version: u32,
    /// The kind of problem.
    pub problem: Problem,
    /// The direction of the objective. Under a maximum the solution gives the lower bound, and the
    /// upper bound is proven.
    #[serde(default, skip_serializing_if = "Sense::is_minimise")]
    pub sense: Sense,
    /// What the bounds say.
    pub status: Status,
    /// Why the run ended.
    pub stop: StopReason,
    /// No solution costs less, in the instance's own units. `None` if there is no solution.
    pub lower_bound: Option<Decimal>,
    /// The cost of [`Self::solution`].
    pub upper_bound: Option<Decimal>,
    /// `(upper - lower) / upper`, if there are both.
    pub gap: Option<f64>,
    /// Whether the checker has the rules of the model that gave the bound, so that a certificate can
    /// prove it.
    pub certified: bool,
    /// The wall time of the solve, without reading the instance.
    pub seconds: f64,
    /// Why an instance is infeasible, where a simple cause can be named.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The best solution found.
    pub solution: Option<Solution>,
    /// How much the search did.
    pub statistics: Statistics,
    instance: InstanceSummary,
    settings: SettingsSummary,
}

/// How much a search did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Statistics {
    /// The nodes worked on.
    pub nodes: u64,
    /// The proven bound when the root was left.
    pub root_bound: Option<Decimal>,
    /// The calls of the LP solver.
    pub lp_solves: u64,
    /// Their simplex iterations.
    pub lp_iterations: u64,
    /// The rounds of pricing.
    pub pricing_rounds: u64,
    /// The columns added to the LP.
    pub columns: u64,
    /// The cuts added to the LP.
    pub cuts: u64,
    /// The length of the longest list of enumerated columns.
    pub enumerated_columns: u64,
    /// The Benders optimality cuts.
    pub optimality_cuts: u64,
    /// The Benders feasibility cuts.
    pub feasibility_cuts: u64,
    /// The most resident memory of the process, sampled every 10 ms.
    pub peak_memory_bytes: u64,
    /// The time spent on the certificate: on its steps during the solve, and on the file afterwards.
    pub certificate_seconds: f64,
    /// The time of each phase of the search.
    pub phase_seconds: PhaseSeconds,
}

/// The wall time of each phase of a search, summed over the workers of its tree. What strong
/// branching and the dives solve and price counts as theirs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PhaseSeconds {
    /// Solving the restricted master's LP.
    pub lp: f64,
    /// Pricing, also by inspection of known columns.
    pub pricing: f64,
    /// Listing and narrowing the columns that a better solution can use.
    pub enumeration: f64,
    /// Finding cuts, which includes solving Benders subproblems.
    pub separation: f64,
    /// Choosing branches.
    pub branching: f64,
    /// Primal and dual heuristics.
    pub heuristics: f64,
}

/// The state of a run that is under way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The wall time so far.
    pub seconds: f64,
    /// The nodes worked on.
    pub nodes: u64,
    /// The nodes still open.
    pub open_nodes: usize,
    /// As in [`Report`].
    pub lower_bound: Option<Decimal>,
    /// As in [`Report`].
    pub upper_bound: Option<Decimal>,
    /// As in [`Report`].
    pub gap: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SettingsSummary {
    version: String,
    #[serde(flatten)]
    settings: Settings,
}

impl Progress {
    pub(crate) fn new(
        instance: &Instance,
        resources: &ResourceLimits,
        SearchBounds { lower, upper, nodes, open_nodes }: SearchBounds,
    ) -> Self {
        let objective = instance.data.objective();
        let (lower_bound, upper_bound) = objective.bounds(lower, upper);
        let (proven, value) = objective.sense.arrange((lower_bound, upper_bound));
        let gap = proven.zip(value).and_then(|(proven, value)| gap(objective, proven, value));
        Self {
            seconds: resources.elapsed().as_secs_f64(),
            nodes,
            open_nodes,
            lower_bound,
            upper_bound,
            gap,
        }
    }
}

impl Statistics {
    pub(crate) fn new(
        instance: &Instance,
        counts: Counts,
        benders_cuts: [u64; 2],
        peak_memory_bytes: u64,
    ) -> Self {
        let objective = instance.data.objective();
        let stated = |bound| objective.value(objective.stated_bound(bound));
        let [lp, pricing, enumeration, separation, branching, heuristics] = counts.phases.seconds();
        Self {
            nodes: counts.nodes,
            root_bound: counts.root_bound.map(stated),
            lp_solves: counts.lp_solves,
            lp_iterations: counts.lp_iterations,
            pricing_rounds: counts.pricing_rounds,
            columns: counts.columns,
            cuts: counts.cuts,
            enumerated_columns: counts.enumerated_columns,
            optimality_cuts: benders_cuts[0],
            feasibility_cuts: benders_cuts[1],
            peak_memory_bytes,
            certificate_seconds: 0.0,
            phase_seconds: PhaseSeconds {
                lp,
                pricing,
                enumeration,
                separation,
                branching,
                heuristics,
            },
        }
    }
}

impl Report {
    pub(crate) fn new(
        instance: &Instance,
        settings: &Settings,
        Progress { seconds, lower_bound, upper_bound, gap, .. }: Progress,
        stop: StopReason,
        certified: bool,
        statistics: Statistics,
    ) -> Self {
        let objective = instance.data.objective();
        let status = match objective.sense.arrange((lower_bound, upper_bound)) {
            (None, _) => Status::Infeasible,
            (_, None) => Status::Unknown,
            _ if lower_bound == upper_bound => Status::Optimal,
            _ if objective.values == Values::RoundedUp && gap <= Some(1e-7) => Status::Optimal,
            _ => Status::Feasible,
        };
        Self {
            format_version: 1,
            problem: instance.problem(),
            sense: objective.sense,
            status,
            stop,
            lower_bound,
            upper_bound,
            gap,
            certified,
            seconds,
            reason: None,
            solution: None,
            statistics,
            instance: InstanceSummary::of(instance),
            settings: SettingsSummary {
                version: env!("CARGO_PKG_VERSION").to_owned(),
                settings: settings.clone(),
            },
        }
    }

    /// The digest of the instance that was solved.
    pub fn instance_sha256(&self) -> &str {
        &self.instance.sha256
    }

    /// The settings of the run.
    pub fn settings(&self) -> &Settings {
        &self.settings.settings
    }
}
