//! Checking a solution of routing with scattered storage.

use std::collections::{BTreeMap, BTreeSet};

use pickproof_instances::solution::{Picking, Solution, Take};
use pickproof_instances::{Length, Pick, Policy, Problem, ScatteredRouting};
use pickproof_proof::require;

use crate::tour::route::check_route;
use crate::tour::tour_length;
use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for ScatteredRouting {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Picking(picking) => cost(self, picking),
            _ => Err(not_a_solution_of(Problem::ScatteredRouting)),
        }
    }
}

/// The cost of a solution, if it is valid.
pub(super) fn cost(instance: &ScatteredRouting, picking: &Picking) -> Result<Length, String> {
    let demands = instance.demands().iter();
    let mut totals: BTreeMap<_, _> = demands.map(|demand| (&demand.article, (demand, 0))).collect();
    let (mut cells, mut picks) = (BTreeSet::new(), Vec::new());
    for &Take { ref article, aisle, cell, quantity, .. } in &picking.takes {
        let (demand, total) =
            totals.get_mut(article).ok_or_else(|| format!("article {article} is not demanded"))?;
        let place = || format!("cell {cell} of aisle {aisle}");
        let stock =
            demand.stock.iter().find(|stock| (stock.point.aisle, stock.cell) == (aisle, cell));
        let stock = stock.ok_or_else(|| format!("article {article} is not in {}", place()))?;
        let is_new = cells.insert((article, aisle, cell));
        require!(is_new, "article {article} is taken twice from {}", place());
        require!(
            (1..=stock.quantity).contains(&quantity),
            "the take of article {article} from {} is {quantity}, not 1 to {}",
            place(),
            stock.quantity
        );
        *total += quantity;
        picks.push(Pick { article: article.clone(), point: stock.point });
    }
    for (article, (demand, total)) in totals {
        let due = demand.quantity;
        require!(total == due, "the takes of article {article} sum to {total}, not {due}");
    }

    let points: Vec<_> = picks.iter().map(|pick| pick.point).collect();
    let length = tour_length(instance.warehouse(), Policy::Optimal, &points);
    check_route(instance.warehouse(), &picks.iter().collect::<Vec<_>>(), length, &picking.route)?;
    Ok(length)
}
