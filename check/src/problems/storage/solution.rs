//! Evaluating a solution of storage assignment.

use std::collections::BTreeMap;

use pickproof_instances::solution::{OrderTour, Placement, Route, StoragePlan};
use pickproof_instances::{Id, Layout, Length, Location, Pick, StorageAssignment};
use pickproof_proof::arithmetic::{Total, cast};

use super::lengths::Lengths;
use crate::tour::route::{check_length_and_picks, check_route};
use crate::violations::{Evaluate, RejectFirst, Violations, count, positions};

impl Evaluate for StorageAssignment {
    /// Each placement: an article and a location. A fixed article needs none.
    type Decisions = Vec<(usize, usize)>;
    /// The location of each article, and the tour length of each order.
    type Derived = (Vec<Option<usize>>, Vec<Length>);

    fn evaluate_decisions(
        &self,
        placements: &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, Self::Derived), String> {
        let (articles, locations) = (self.articles(), self.locations());
        let (mut located, mut held) = (vec![None; articles.len()], vec![0; locations.len()]);
        for (part, &(article, location)) in placements.iter().enumerate() {
            let id = &articles[article].id;
            if located[article].replace(location).is_some() {
                violations.report(Some(part), format!("article {id} has a location already"))?;
            }
            if let Some(fixed) = articles[article].fixed_at.filter(|&fixed| fixed != location) {
                let fixed = &locations[fixed].id;
                violations
                    .report(Some(part), format!("article {id} is fixed at location {fixed}"))?;
            }
        }
        for (article, location) in articles.iter().zip(&mut located) {
            *location = location.or(article.fixed_at);
            location.iter().for_each(|&at| checked!(held[at] += 1));
            count(violations, ("article", &article.id), location.is_some().into(), 1)?;
        }
        for (Location { id, capacity, .. }, held) in locations.iter().zip(held) {
            if held > *capacity {
                let what = format!("location {id} has {held} articles, but holds {capacity}");
                violations.report(None, what)?;
            }
        }
        let mut tours = Lengths::new(self.layout());
        let stops =
            self.orders().iter().map(|own| own.articles.iter().filter_map(|&at| located[at]));
        let lengths = Vec::from_iter(stops.map(|stops| tours.of(stops)));
        Ok((lengths.iter().copied().map(i128::from).total(), (located, lengths)))
    }

    fn check_solution(&self, plan: &StoragePlan) -> Result<i64, String> {
        let (given, due) = (plan.placements.len(), self.articles().len());
        require!(given == due, "there are {given} placements for {due} articles");
        let locations = positions(self.locations().iter().map(|location| &location.id));
        let mut placements = Vec::new();
        for (at, Placement { article, location, .. }) in plan.placements.iter().enumerate() {
            let due = &self.articles()[at].id;
            require!(article == due, "article {article} is listed in place of article {due}");
            let unknown = || format!("there is no location {location}");
            placements.push((at, *locations.get(location).ok_or_else(unknown)?));
        }
        let (cost, (_, lengths)) =
            self.evaluate_decisions(&placements, &mut RejectFirst("placement"))?;

        let (given, due) = (plan.tours.len(), self.orders().len());
        require!(given == due, "there are {given} tours for {due} orders");
        for (at, OrderTour { order: id, route, .. }) in plan.tours.iter().enumerate() {
            let order = &self.orders()[at];
            require!(*id == order.id, "order {id} is listed in place of order {}", order.id);
            let pick = |&article: &usize| (&self.articles()[article].id, placements[article].1);
            let picks = order.articles.iter().map(pick).collect();
            check_tour(self.layout(), &picks, lengths[at], route)
                .map_err(|cause| format!("order {id}: {cause}"))?;
        }
        Ok(cast(cost))
    }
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
            for to in route.picks.iter().map(|article| checked!(picks[article] + 1)).chain([0]) {
                (from, cycle) = (to, checked!(cycle + distances.from(from)[to]));
            }
            let cycle = distances.scale().to_decimal(cycle);
            require!(cycle == tour, "the sequence of the picks has the length {cycle}, not {tour}");
            Ok(())
        }
    }
}
