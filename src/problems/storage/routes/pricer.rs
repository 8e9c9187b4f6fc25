//! Chooses the pricing algorithm of each group, and runs it.

use std::sync::Arc;

use pickproof_budget::Stopped;
use pickproof_engine::{Effort, PluginResult, Priced, Pricer, PricingRequest};
use pickproof_instances::Layout;
use pickproof_pricing::storage::{
    ElementaryPaths, Found, Labels, Place, Query, RouteGraph, StopPrizes, Stops,
};
use rustc_hash::FxHashMap;

use super::{Column, Routes, initial_duals};
use crate::problems::storage::Storage;
use crate::problems::storage::merge::Merged;
use crate::problems::storage::tours::{self, Tours};

/// From a list, in each round.
const MOST_COLUMNS: usize = 6;
/// The labels of one kind that quick pricing keeps at a node.
const QUICK_WIDTH: usize = 8;

#[derive(Clone)]
enum Algorithm<'a> {
    States(Arc<RouteGraph>),
    Paths(ElementaryPaths<'a>),
    /// All columns of the group.
    List(Vec<Column>),
}

#[derive(Clone)]
pub struct TourPricer<'a> {
    /// For each group, once it has been priced.
    algorithms: Vec<Option<Algorithm<'a>>>,
    /// By the fixed locations.
    graphs: FxHashMap<Vec<usize>, Arc<RouteGraph>>,
    labels: Labels,
    tours: Tours<'a>,
    /// Without classes there are no prizes, and these bounds stand in for pricing.
    plain_bounds: Option<Vec<i64>>,
}

impl<'a> TourPricer<'a> {
    pub fn new(storage: &Storage<'a>, merged: &Merged) -> Self {
        Self {
            algorithms: merged.groups.iter().map(|_| None).collect(),
            graphs: FxHashMap::default(),
            labels: Labels::default(),
            tours: storage.tours(),
            plain_bounds: None,
        }
    }

    fn prepare(
        &mut self,
        storage: &Storage<'a>,
        merged: &Merged,
        request: &PricingRequest<Routes<'a>>,
    ) -> Result<Algorithm<'a>, Stopped> {
        let (group, layout) = (&merged.groups[request.block], storage.instance.layout());
        let fixed = &storage.demands[group.demands[0]].fixed;
        if group.demands.len() > 1 {
            let mut columns = Vec::new();
            for stops in all_stops(&storage.room, group.stops) {
                let work = group.demands.len() * tours::work(layout, fixed.len() + stops.len());
                request.budget.spend(work)?;
                let cost = storage.group_cost(&mut self.tours, group, &stops);
                columns.push(Column { group: request.block, stops, cost });
            }
            return Ok(Algorithm::List(columns));
        }
        Ok(match layout {
            Layout::Matrix(distances) => {
                Algorithm::Paths(ElementaryPaths::new(distances, &storage.places, fixed))
            }
            Layout::Aisles { warehouse, policy, points } => {
                let at = |locations: &[usize]| {
                    Vec::from_iter(locations.iter().map(|&location| points[location]))
                };
                let build = || {
                    Arc::new(RouteGraph::new(warehouse, *policy, &at(&storage.places), &at(fixed)))
                };
                Algorithm::States(self.graphs.entry(fixed.clone()).or_insert_with(build).clone())
            }
        })
    }
}

impl<'a> Pricer<Routes<'a>> for TourPricer<'a> {
    fn price(
        &mut self,
        master: &mut Routes<'a>,
        request: &PricingRequest<Routes<'a>>,
    ) -> PluginResult<Priced<Column>> {
        let (storage, merged) = (master.storage, &master.merged);
        let PricingRequest { block, duals, limit, budget, .. } = *request;
        if merged.classes.is_empty() {
            let farthest = || initial_duals::farthest_stops(storage, merged);
            let bounds = self.plain_bounds.get_or_insert_with(farthest);
            return Ok(Priced { columns: Vec::new(), least: Some(duals.scale * bounds[block]) });
        }
        let (group, places) = (&merged.groups[block], storage.places.len());
        if self.algorithms[block].is_none() {
            self.algorithms[block] = Some(self.prepare(storage, merged, request)?);
        }
        let rules = request.rules.iter().filter(|(rule, _)| rule.group == block);
        let rules = rules.map(|(rule, holds)| (&rule.places, *holds));
        let stop_prizes = || {
            let amounts = duals.amounts[block].iter().map(|(set, amount)| (set, *amount));
            let per_stop = &duals.per_stop[block * places..][..places];
            StopPrizes::new(&storage.room, per_stop, amounts, rules.clone())
        };
        let width = if request.effort == Effort::Exact { usize::MAX } else { QUICK_WIDTH };
        let (stops, scale) = (group.stops, duals.scale * storage.weight(group));
        let query = |stop_prizes| Query { stop_prizes, stops, scale, limit, width, budget };
        let mut measured = |Found { tours, exact }| {
            let column = |(_, stops): (_, Stops)| Column {
                group: block,
                cost: storage.group_cost(&mut self.tours, group, &stops),
                stops,
            };
            let columns = tours.into_iter().map(column);
            (columns.map(|column| (duals.reduced_cost(places, &column), column)).collect(), exact)
        };
        let algorithm = self.algorithms[block].as_ref().expect("it was prepared");
        let (mut columns, exact): (Vec<(i64, Column)>, bool) = match algorithm {
            Algorithm::States(graph) => {
                measured(self.labels.search(graph, &query(&stop_prizes()))?)
            }
            Algorithm::Paths(paths) => measured(paths.search(&query(&stop_prizes()))?),
            Algorithm::List(columns) => {
                budget.spend(columns.len() * (5 + 2 * duals.amounts[block].len()))?;
                let priced = columns.iter().map(|own| (duals.reduced_cost(places, own), own));
                let obeys = |column: &Column| {
                    rules.clone().all(|(set, holds)| set.meets(&column.stops) == holds)
                };
                let mut wanted: Vec<_> =
                    priced.filter(|(cost, column)| *cost < limit && obeys(column)).collect();
                wanted.sort_by_key(|entry| entry.0);
                wanted.truncate(MOST_COLUMNS);
                (wanted.into_iter().map(|(cost, column)| (cost, column.clone())).collect(), true)
            }
        };
        columns.sort_by_key(|entry| entry.0);
        let least = exact.then(|| columns.first().map_or(limit, |entry| entry.0));
        Ok(Priced { columns, least })
    }
}

/// All ways to make so many stops.
fn all_stops(room: &[usize], count: usize) -> Vec<Stops> {
    let (mut partial, mut complete) = (vec![Stops::new()], Vec::new());
    let mut later: usize = room.iter().sum();
    for (place, &room) in room.iter().enumerate() {
        later -= room;
        for mut stops in std::mem::take(&mut partial) {
            for _ in 0..=room {
                if stops.len() == count {
                    complete.push(stops);
                    break;
                }
                partial.extend((stops.len() + later >= count).then(|| stops.clone()));
                stops.push(place as Place);
            }
        }
    }
    complete
}
