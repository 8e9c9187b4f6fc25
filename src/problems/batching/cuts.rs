//! Which cuts batching adds in a round.

use std::sync::Arc;

use pickproof_check::format::BatchingCut;
use pickproof_cuts::{CapacityCut, DeadlineCut, Item, RankOneCut, Support, unschedulable_core};
use pickproof_pricing::batch::Batch;
use pickproof_pricing::{Budget, Measure, Stopped};
use serde::Serialize;

use super::orders::{Orders, THOROUGH_STEPS};
use crate::CutFamily;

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

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "BatchingCut")]
pub enum Cut {
    Capacity(CapacityCut),
    RankOne(RankOneCut),
    Deadline(DeadlineCut),
    /// The orders of batches that cannot all end in time.
    Unschedulable(Vec<Vec<Item>>),
}

impl From<Cut> for BatchingCut {
    fn from(cut: Cut) -> Self {
        let positions = |items: Vec<Item>| items.into_iter().map(usize::from).collect();
        match cut {
            Cut::Capacity(CapacityCut { items }) => Self::Capacity { orders: positions(items) },
            Cut::RankOne(RankOneCut { items, numerators, denominator }) => Self::Rank1 {
                orders: positions(items),
                numerators: numerators.into_iter().map(u32::from).collect(),
                denominator: denominator.into(),
            },
            Cut::Deadline(DeadlineCut { deadline, measure }) => match measure {
                Measure::MartelloToth(parameter) => Self::MartelloToth { deadline, parameter },
                Measure::FeketeSchepers(parts) => Self::FeketeSchepers { deadline, parts },
            },
            Cut::Unschedulable(lists) => {
                Self::Unschedulable { batches: lists.into_iter().map(positions).collect() }
            }
        }
    }
}

impl Cut {
    /// The cut of a record, unless it is larger than any that the pricer is made for.
    pub fn stated(record: BatchingCut) -> Option<Self> {
        let items =
            |orders: Vec<usize>| Vec::from_iter(orders.into_iter().map(|order| order as Item));
        let deadline = |deadline, measure| Self::Deadline(DeadlineCut { deadline, measure });
        Some(match record {
            BatchingCut::Capacity { orders } => {
                Self::Capacity(CapacityCut { items: items(orders) })
            }
            BatchingCut::Rank1 { orders, numerators, denominator }
                if orders.len() <= 5 && denominator <= 5 =>
            {
                let numerators = numerators.into_iter().map(|share| share as u16).collect();
                Self::RankOne(RankOneCut {
                    items: items(orders),
                    numerators,
                    denominator: denominator as u16,
                })
            }
            BatchingCut::Rank1 { .. } => return None,
            BatchingCut::MartelloToth { deadline: at, parameter } => {
                deadline(at, Measure::MartelloToth(parameter))
            }
            BatchingCut::FeketeSchepers { deadline: at, parts } => {
                deadline(at, Measure::FeketeSchepers(parts))
            }
            BatchingCut::Unschedulable { batches } => {
                Self::Unschedulable(batches.into_iter().map(items).collect())
            }
        })
    }
}

pub(super) fn separate(
    support: &Support,
    orders: &Orders,
    families: &[CutFamily],
    turn: usize,
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let mut cuts = Vec::new();
    if families.contains(&CutFamily::Capacity) {
        let found = CapacityCut::separate(
            support,
            (&orders.weights, orders.capacity),
            MARGIN,
            CAPACITY_STARTS,
            turn,
            budget,
        )?;
        cuts.extend(found.into_iter().take(CAPACITY_CUTS).map(|(_, cut)| Cut::Capacity(cut)));
    }
    if families.contains(&CutFamily::Rank1) {
        let found = RankOneCut::select(support, MARGIN, PATTERNS, CUTS_PER_ORDER, turn, budget)?;
        cuts.extend(found.into_iter().map(Cut::RankOne));
    }
    Ok(cuts)
}

/// The violated rows of the deadlines, and the cuts from them that are switched on.
pub(super) fn deadlines(
    columns: &[(Arc<Batch>, f64)],
    orders: &Orders,
    families: &[CutFamily],
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let Some(pickers) = orders.scheduled_pickers() else { return Ok(Vec::new()) };
    let jobs: Vec<_> =
        columns.iter().map(|(batch, value)| (orders.clock.job(batch), *value)).collect();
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
pub(super) fn unschedulable(columns: &[(Arc<Batch>, f64)], orders: &Orders) -> Option<Cut> {
    let batches: Vec<&Batch> =
        columns.iter().filter(|(_, value)| *value > 0.5).map(|(batch, _)| &**batch).collect();
    let jobs: Vec<_> = batches.iter().map(|batch| orders.clock.job(batch)).collect();
    let core = unschedulable_core(&jobs, orders.scheduled_pickers()?, THOROUGH_STEPS)?;
    Some(Cut::Unschedulable(core.into_iter().map(|job| batches[job].orders().to_vec()).collect()))
}
