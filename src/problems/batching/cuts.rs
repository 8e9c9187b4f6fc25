//! Which cuts batching adds in a round.

use pickproof_check::format::BatchingCut;
use pickproof_cuts::{CapacityCut, Item, RankOneCut, Support};
use pickproof_pricing::{Budget, Stopped};
use serde::Serialize;

use super::Orders;
use crate::CutFamily;

/// The least violation of a cut that is worth a row.
const MARGIN: f64 = 0.05;
/// The effort of one round: starts of the search for capacity cuts, and patterns of larger rank-1
/// cuts for each order.
const CAPACITY_STARTS: usize = 40;
const PATTERNS: usize = 3;
/// The most cuts of one round: capacity cuts, and rank-1 cuts on any one order.
const CAPACITY_CUTS: usize = 4;
const CUTS_PER_ORDER: u32 = 2;

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "BatchingCut")]
pub enum Cut {
    Capacity(CapacityCut),
    RankOne(RankOneCut),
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
        }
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
        let mut found = RankOneCut::separate_triples(support, MARGIN, budget)?;
        // Larger cuts make pricing and the LP denser, so they must be more violated to be chosen.
        let larger = RankOneCut::separate_larger(support, MARGIN, PATTERNS, turn, budget)?;
        found.extend(
            larger.into_iter().map(|(violation, cut)| (0.8 * violation / cut.most() as f64, cut)),
        );
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Cuts on the same orders mostly repair the same fault of the point.
        let mut uses = vec![0; orders.weights.len()];

        for (_, cut) in found {
            if cut.items.iter().all(|&order| uses[usize::from(order)] < CUTS_PER_ORDER) {
                cut.items.iter().for_each(|&order| uses[usize::from(order)] += 1);
                cuts.push(Cut::RankOne(cut));
            }
        }
    }
    Ok(cuts)
}
