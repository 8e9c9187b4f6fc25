//! Which cuts batching adds in a round.

use std::sync::Arc;

use pickproof_budget::{Budget, Stopped};
use pickproof_cuts::{CapacityCut, DeadlineCut, RankOneCut, Support, unschedulable_core};
use pickproof_engine::{PluginResult, Point, Separator};
use pickproof_pricing::batch::Batch;

use super::master::{Batching, Cut};
use super::orders::{Orders, THOROUGH_STEPS};
use crate::{CutFamily, Settings};

/// The least violation of a cut that is worth a row.
const MARGIN: f64 = 0.05;
/// The effort of one round: starts of the search for capacity cuts, and patterns of larger rank-1
/// cuts for each order.
const CAPACITY_STARTS: usize = 40;
const PATTERNS: usize = 2;
/// The most cuts of one round: capacity cuts, and rank-1 cuts on any one order.
const CAPACITY_CUTS: usize = 4;
const CUTS_PER_ORDER: u32 = 2;
const DEADLINE_CUTS: usize = 10;

/// Separates the families that are switched on. The lazy one only looks at the deadlines.
#[derive(Clone)]
pub struct BatchSeparator {
    families: Vec<CutFamily>,
    is_lazy: bool,
}

impl BatchSeparator {
    pub fn new(settings: &Settings, is_lazy: bool) -> Self {
        Self { families: settings.cuts.clone(), is_lazy }
    }
}

impl<'a> Separator<Batching<'a>> for BatchSeparator {
    fn separate(
        &mut self,
        master: &mut Batching<'a>,
        point: &Point<Batching<'a>>,
        _: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Cut>> {
        let (orders, mut cuts) = (&master.orders, Vec::new());
        if !self.is_lazy {
            master.separations += 1;
            let support = master.support(point);
            cuts = on_orders(&support, orders, &self.families, master.separations, budget)?;
        }
        cuts.extend(deadlines(&point.columns, orders, &self.families, budget)?);
        if self.is_lazy {
            cuts.extend(unschedulable(&point.columns, orders));
        }
        Ok(cuts)
    }
}

/// Capacity and rank-1 cuts.
fn on_orders(
    support: &Support,
    orders: &Orders,
    families: &[CutFamily],
    turn: usize,
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let mut cuts = Vec::new();
    if families.contains(&CutFamily::Capacity) {
        let loads = (&orders.weights[..], orders.capacity);
        let found = CapacityCut::separate(support, loads, MARGIN, CAPACITY_STARTS, turn, budget)?;
        cuts.extend(found.into_iter().take(CAPACITY_CUTS).map(|(_, cut)| Cut::Capacity(cut)));
    }
    if families.contains(&CutFamily::Rank1) {
        let found = RankOneCut::select(support, MARGIN, PATTERNS, CUTS_PER_ORDER, turn, budget)?;
        cuts.extend(found.into_iter().map(Cut::RankOne));
    }
    Ok(cuts)
}

/// The violated rows of the deadlines, and the cuts from them that are switched on.
fn deadlines(
    columns: &[(Arc<Batch>, f64)],
    orders: &Orders,
    families: &[CutFamily],
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let Some(pickers) = orders.scheduled_pickers() else { return Ok(Vec::new()) };
    let jobs: Vec<_> =
        columns.iter().map(|(batch, value)| (orders.times.job(batch), *value)).collect();
    let mut deadlines: Vec<i64> =
        jobs.iter().map(|((due, _), _)| *due).filter(|&due| due > 0).collect();
    deadlines.sort_unstable();
    deadlines.dedup();
    let has = |family| families.contains(&family);
    let margins = [
        Some(1e-6),
        has(CutFamily::MartelloToth).then_some(0.01),
        has(CutFamily::FeketeSchepers).then_some(0.01),
    ];
    let mut found = Vec::new();
    for deadline in deadlines {
        budget.spend(200 * jobs.len())?;
        let kinds = DeadlineCut::separate(&jobs, deadline, pickers).into_iter().zip(margins);
        found.extend(kinds.filter_map(|(cut, margin)| {
            cut.filter(|cut| margin.is_some_and(|margin| cut.0 > margin))
        }));
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(found.into_iter().take(DEADLINE_CUTS).map(|(_, cut)| Cut::Deadline(cut)).collect())
}

/// The cut that rules out the batches of an integer point, if the pickers cannot finish them.
fn unschedulable(columns: &[(Arc<Batch>, f64)], orders: &Orders) -> Option<Cut> {
    let batches: Vec<&Batch> =
        columns.iter().filter(|(_, value)| *value > 0.5).map(|(batch, _)| &**batch).collect();
    let jobs: Vec<_> = batches.iter().map(|batch| orders.times.job(batch)).collect();
    let core = unschedulable_core(&jobs, orders.scheduled_pickers()?, THOROUGH_STEPS)?;
    Some(Cut::Unschedulable(core.into_iter().map(|job| batches[job].orders().to_vec()).collect()))
}
