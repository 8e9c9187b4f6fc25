//! The choice among the three models.

use pickproof_budget::Budget;
use pickproof_check::format::Formulation;
use pickproof_engine::Termination;
use pickproof_engine::lp::Compact;
use pickproof_instances::StorageAssignment;

use super::aisles::Aisles;
use super::routes::Routes;
use super::subsets::{self, Unsolved};
use super::{Storage, tours};
use crate::kits::baseline::Baseline;
use crate::kits::direct::DirectBound;
use crate::problems::{Choices, Solvable};
use crate::run::{Run, Solved, ToSolution, combined};
use crate::{CutFamily, Method};

/// The work up to which the recursion over subsets is the best choice, and possible at all.
const SUBSET_WORK: [u64; 2] = [1_500_000_000, 6_000_000_000];

impl Solvable for StorageAssignment {
    fn choices(&self) -> Choices {
        let (methods, qualifier): (&[_], _) = match self.layout().warehouse() {
            Some(_) => (&[Method::Routes, Method::Aisles, Method::Subsets, Method::Mip], ""),
            None => (&[Method::Routes], " under a distance matrix"),
        };
        Choices { methods, qualifier, ..Choices::default() }
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        solve(self, run)
    }

    fn compact(&self, budget: &Budget) -> Option<Compact> {
        self.layout().warehouse().and_then(|_| Storage::new(self).compact(budget).ok())
    }
}

fn solve(instance: &StorageAssignment, run: Run) -> Result<Solved, String> {
    let (storage, mut method) = (Storage::new(instance), run.settings.method);
    reserve_for_walks(instance, &run);
    if method == Method::Auto && run.resumes(Formulation::Routes) {
        method = Method::Routes;
    }
    if method == Method::Mip {
        return Ok(run.baseline(storage));
    }
    // A choice of cuts is about the model `routes`, which also prices a single order exactly.
    let is_free = method == Method::Auto
        && CutFamily::ALL.iter().all(|family| run.settings.cuts.contains(family));
    let lacks = |cause: String| format!("the method {method} needs {cause}");
    if storage.shortage.is_none()
        && (method == Method::Aisles || is_free && storage.demands.len() > 1)
    {
        match Aisles::new(&storage, run.settings) {
            Ok(model) if is_free => return Ok(aisles_then_routes(model, run)),
            Ok(model) => return Ok(aisles(model, run)),
            Err(cause) if !is_free => return Err(lacks(cause)),
            Err(_) => {}
        }
    }
    if storage.shortage.is_none() && (method == Method::Subsets || is_free) {
        let most_work = SUBSET_WORK[usize::from(!is_free)];
        match run.with_budget(|budget| subsets::optimum(&storage, most_work, budget)) {
            Ok(plan) => {
                let (grid, solution) = (tours::grid(instance.layout()), storage.to_solution(&plan));
                let bound = DirectBound { cost: plan.cost, grid, solution };
                return Ok(run.proving_in(Formulation::Subsets).direct(bound));
            }
            Err(Unsolved::Unsuited(cause)) if !is_free => return Err(lacks(cause)),
            Err(_) => {}
        }
    }
    Ok(routes(&storage, run))
}

/// An order of the mean size, spread over the locations, stands for all.
fn reserve_for_walks(instance: &StorageAssignment, run: &Run) {
    let (orders, locations) = (instance.orders(), instance.locations().len());
    let lines = orders.iter().map(|order| order.articles.len()).sum::<usize>();
    let size = lines.div_ceil(orders.len().max(1)).min(locations);
    let picks = Vec::from_iter((0..size).map(|line| (0.into(), line * locations / size)));
    run.reserve_for_walks(orders.len(), || tours::route(instance.layout(), picks.clone()));
}

fn routes(storage: &Storage, run: Run) -> Solved {
    Routes::new(storage, run.settings).solve(run.proving_in(Formulation::Routes))
}

fn aisles(master: Aisles, run: Run) -> Solved {
    master.solve(run.proving_in(Formulation::Aisles))
}

/// Where the model `aisles` is a relaxation it can end with a gap, which `routes` may then close.
fn aisles_then_routes(model: Aisles, mut run: Run) -> Solved {
    let storage = model.storage;
    let mut best = run.attempt(|now| now, |run| aisles(model, run));
    if best.solved.outcome.end == Termination::Stalled {
        let first = best.solved.outcome.bounds;
        run.limits.good_enough = first.lower;
        run.note(first, Some(Formulation::Aisles), || {
            (best.proof.clone(), best.solved.outcome.solution.clone())
        });
        let second = run.attempt(|now| combined(first, now), |run| routes(storage, run));
        best = best.followed_by(second);
    }
    run.adopt(best)
}
