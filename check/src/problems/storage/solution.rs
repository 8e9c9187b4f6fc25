//! Checking a solution of storage assignment.

use std::collections::BTreeMap;

use pickproof_instances::solution::{OrderTour, Placement, Route, Solution, StoragePlan};
use pickproof_instances::{Id, Layout, Length, Pick, Problem, StorageAssignment};
use pickproof_proof::require;

use super::lengths::Lengths;
use crate::tour::route::{check_length_and_picks, check_route};
use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for StorageAssignment {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Storage(plan) => cost(self, plan),
            _ => Err(not_a_solution_of(Problem::StorageAssignment)),
        }
    }
}

/// The cost of a solution, if it is valid.
pub(super) fn cost(instance: &StorageAssignment, plan: &StoragePlan) -> Result<Length, String> {
    let location_of = locate(instance, &plan.placements)?;
    let (given, due) = (plan.tours.len(), instance.orders().len());
    require!(given == due, "there are {given} tours for {due} orders");
    let mut lengths = Lengths::new(instance.layout());
    let mut total = 0;
    for (order, OrderTour { order: id, route, .. }) in instance.orders().iter().zip(&plan.tours) {
        require!(*id == order.id, "order {id} is listed in place of order {}", order.id);
        let pick = |&article: &usize| (&instance.articles()[article].id, location_of[article]);
        let picks: BTreeMap<_, _> = order.articles.iter().map(pick).collect();
        let length = lengths.of(picks.values().copied());
        check_tour(instance.layout(), &picks, length, route)
            .map_err(|cause| format!("order {id}: {cause}"))?;
        // There are fewer than 2^18 orders, so the sum stays below 2^58.
        total += length;
    }
    Ok(total)
}

/// The position of each article's location, if the placements are valid.
fn locate(instance: &StorageAssignment, placements: &[Placement]) -> Result<Vec<usize>, String> {
    let (given, due) = (placements.len(), instance.articles().len());
    require!(given == due, "there are {given} placements for {due} articles");
    let locations = instance.locations();
    let positions: BTreeMap<_, _> =
        locations.iter().map(|location| &location.id).zip(0..).collect();
    let mut held = vec![0; locations.len()];
    let mut location_of = Vec::new();
    for (due, Placement { article, location, .. }) in instance.articles().iter().zip(placements) {
        require!(*article == due.id, "article {article} is listed in place of article {}", due.id);
        let &at =
            positions.get(location).ok_or_else(|| format!("there is no location {location}"))?;
        let stays = due.fixed_at.is_none_or(|fixed| fixed == at);
        require!(stays, "article {article} is fixed, but not at location {location}");
        held[at] += 1;
        let capacity = locations[at].capacity;
        require!(held[at] <= capacity, "location {location} is above its capacity {capacity}");
        location_of.push(at);
    }
    Ok(location_of)
}

/// Checks a route for articles at their locations, whose tour length is `length`.
fn check_tour(
    layout: &Layout,
    picks: &BTreeMap<&Id, usize>,
    length: Length,
    route: &Route,
) -> Result<(), String> {
    match layout {
        Layout::Aisles { warehouse, points, .. } => {
            let pick = |(&id, &at): (&&Id, &usize)| Pick { article: id.clone(), point: points[at] };
            let picks: Vec<_> = picks.iter().map(pick).collect();
            check_route(warehouse, &picks.iter().collect::<Vec<_>>(), length, route)
        }
        Layout::Matrix(distances) => {
            let tour = distances.scale().to_decimal(length);
            check_length_and_picks(picks.keys().copied(), tour, route)?;
            require!(route.walk.is_empty(), "there is a walk under a distance matrix");
            let (mut from, mut cycle) = (0, 0);
            for to in route.picks.iter().map(|article| picks[article] + 1).chain([0]) {
                (from, cycle) = (to, cycle + distances.from(from)[to]);
            }
            let cycle = distances.scale().to_decimal(cycle);
            require!(cycle == tour, "the sequence of the picks has the length {cycle}, not {tour}");
            Ok(())
        }
    }
}
