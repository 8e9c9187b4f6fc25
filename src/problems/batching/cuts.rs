//! Which cuts batching adds in a round.

use pickproof_check::format::BatchingCut;
use pickproof_cuts::{CapacityCut, Item, RankOneCut, Support};
use pickproof_pricing::{Budget, Stopped};
use serde::Serialize;

use super::Orders;
use crate::CutFamily;

/// The least violation of a cut that is worth a row.
const MARGIN: f64 = 0.05;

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
    round: usize,
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let mut cuts = Vec::new();
    if families.contains(&CutFamily::Capacity) {
        let found =
            CapacityCut::separate(support, &orders.weights, orders.capacity, MARGIN, budget)?;
        cuts.extend(
            found
                .into_iter()
                .take(crate::tune("CC", 3.0) as usize)
                .map(|(_, cut)| Cut::Capacity(cut)),
        );
    }
    if families.contains(&CutFamily::Rank1) {
        let mut found = RankOneCut::separate_triples(support, MARGIN, budget)?;
        if round >= crate::tune("BIGFROM", 0.0) as usize {
            let larger = RankOneCut::separate_larger(support, MARGIN, budget)?;
            let w = crate::tune("BIGW", 0.8);
            found.extend(larger.into_iter().map(|(violation, cut)| {
                (violation * w / (cut.most() as f64).powf(crate::tune("BIG2", 1.0)), cut)
            }));
            found.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        // Cuts on the same orders mostly repair the same fault of the point.
        let mut uses = vec![0; orders.weights.len()];
        let most = crate::tune("USES", 2.0) as u32;
        for (_, cut) in found {
            if cut.items.iter().all(|&order| uses[usize::from(order)] < most) {
                cut.items.iter().for_each(|&order| uses[usize::from(order)] += 1);
                cuts.push(Cut::RankOne(cut));
            }
        }
    }
    Ok(cuts)
}
