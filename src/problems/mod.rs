//! The problems: each turns an instance into a model for the engine, and its solution back.

pub mod batching;
pub mod facility;
mod known;
pub mod network;
pub mod packing;
pub mod routing;
pub mod scattered;
pub mod storage;

use pickproof_check::format::Formulation;
use pickproof_instances::solution::Solution;
use pickproof_instances::{Instance, Problem};
use pickproof_pricing::{Budget, Stopped};

use crate::engine::Row;
use crate::lp::Compact;
use crate::run::{Run, Solved};
use crate::{BendersCut, Method, Settings};
use facility::Facilities;
use network::Arcs;
use scattered::{Flow, Positions, Scattered};

use storage::Storage;

pub use facility::cheapest_shipments;
pub use routing::{distance, route};
pub use storage::storage_plan;

/// Where costs lie on no grid, a search ends within this share of the incumbent. That leaves the gap
/// well below 1e-7.
pub const TOLERANCE: f64 = 5e-8;

/// Reporting in the terms of the input.
pub trait Presentation {
    type Found;

    fn present(&self, solution: &Self::Found) -> Solution;

    /// Why there is no solution, where a simple cause can be named.
    fn infeasibility(&self) -> Option<String> {
        None
    }
}

/// A problem that has a compact model.
pub trait Baseline: Presentation {
    fn compact(&self, budget: &Budget) -> Result<Compact, Stopped>;

    /// The solution behind a MIP solver's values, rebuilt exactly, with its cost.
    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Self::Found)>;
}

/// Why the settings do not suit the problem, if they do not.
pub fn objection(instance: &Instance, settings: &Settings) -> Option<String> {
    let problem = instance.problem();
    let methods: &[Method] = match problem {
        Problem::StorageAssignment if instance.warehouse().is_some() => {
            &[Method::Auto, Method::Routes, Method::Aisles, Method::Subsets, Method::Mip]
        }
        Problem::StorageAssignment => &[Method::Auto, Method::Routes],
        Problem::ScatteredRouting => &[Method::Auto, Method::Flow, Method::Benders, Method::Mip],
        Problem::FacilityLocation | Problem::NetworkFlow => {
            &[Method::Auto, Method::Benders, Method::Mip]
        }
        _ => &[Method::Auto],
    };
    if !methods.contains(&settings.method) {
        let names: Vec<String> = methods.iter().map(Method::to_string).collect();
        let is_matrix = problem == Problem::StorageAssignment && instance.warehouse().is_none();
        let layout = if is_matrix { " under a distance matrix" } else { "" };
        return Some(format!(
            "{problem}{layout} has no method {}; it has: {}",
            settings.method,
            names.join(", ")
        ));
    }
    if settings.trade_off && problem != Problem::LatenessPacking {
        return Some(format!("{problem} has no trade-off; that needs bin packing with due dates"));
    }
    let has_direct_cuts = problem == Problem::ScatteredRouting;
    (settings.benders_cut == BendersCut::Direct && !has_direct_cuts)
        .then(|| format!("{problem} has no direct Benders cuts"))
}

/// Whether a problem's true costs lie on no grid. Its model then rounds them up to cost units.
pub fn is_continuous(problem: Problem) -> bool {
    problem == Problem::FacilityLocation
}

/// The bound on the true cost that a bound on the model's cost gives. Only lateness can be negative.
pub fn stated_bound(problem: Problem, bound: i64) -> i64 {
    let least = if problem == Problem::LatenessPacking { i64::MIN } else { 0 };
    (bound - i64::from(is_continuous(problem))).max(least)
}

/// The bound on the model's cost that a certificate proves for the bound that it states.
pub fn model_bound(problem: Problem, stated: i64) -> i64 {
    stated + i64::from(is_continuous(problem) && stated > 0)
}

/// Solves an instance by a method that its problem has, or says why that does not suit it.
pub fn solve(instance: &Instance, run: Run) -> Result<Solved, String> {
    Ok(match (instance, run.settings.method) {
        (Instance::PickerRouting(data), _) => run.search(routing::model(data), |model| model),
        (Instance::OrderBatching(data), _) => batching::solve(data, run),
        (Instance::ScatteredRouting(data), Method::Mip) => run.baseline(Scattered::new(data)),
        (Instance::ScatteredRouting(data), method)
            if method == Method::Benders
                || method == Method::Auto && run.resumes(Formulation::Benders) =>
        {
            let problem = Positions::new(Scattered::new(data), run.settings.lp);
            run.proving_in(Formulation::Benders).benders(problem, |problem| &problem.scattered)
        }
        (Instance::ScatteredRouting(data), _) => {
            run.proving_in(Formulation::Flow).search(Flow(Scattered::new(data)), |model| &model.0)
        }
        (Instance::StorageAssignment(data), _) => storage::solve(data, run)?,
        (Instance::BinPacking(data), _) => packing::solve(data, run),
        (Instance::FacilityLocation(data), Method::Mip) => run.baseline(Facilities::new(data)),
        (Instance::FacilityLocation(data), _) => {
            run.benders(Facilities::new(data), |problem| problem)
        }
        (Instance::NetworkFlow(data), Method::Mip) => run.baseline(Arcs::new(data)),
        (Instance::NetworkFlow(data), _) => run.benders(Arcs::new(data), |problem| problem),
    })
}

/// The compact model of an instance, if its problem has one.
pub fn compact(instance: &Instance) -> Option<Compact> {
    let budget = &Budget::unlimited();
    match instance {
        Instance::ScatteredRouting(data) => Scattered::new(data).compact(budget).ok(),
        Instance::FacilityLocation(data) => Facilities::new(data).compact(budget).ok(),
        Instance::NetworkFlow(data) => Arcs::new(data).compact(budget).ok(),
        Instance::StorageAssignment(data) => {
            instance.warehouse().and_then(|_| Storage::new(data).compact(budget).ok())
        }
        Instance::PickerRouting(_) | Instance::OrderBatching(_) | Instance::BinPacking(_) => None,
    }
}

/// The optimality cut `z + sum of gain * open >= constant`, unless the constant is out of range.
/// As `z >= 0` and each `open` is 0 or 1, no gain need exceed the constant.
fn opening_cut(constant: i128, gains: Vec<i128>, cost_variable: usize) -> Option<Row> {
    let lower = i64::try_from(constant).ok()?;
    let gains = gains.into_iter().map(|gain| gain.min(constant.max(0)) as i64).enumerate();
    let terms = gains.filter(|(_, gain)| *gain != 0).chain([(cost_variable, 1)]).collect();
    Some(Row { lower: Some(lower), terms, ..Row::default() })
}
