//! When batching prices heuristically, and when exactly.

use pickproof_check::format::BatchingRule;
use pickproof_pricing::Stopped;
use pickproof_pricing::batch::{Batch, BestPerOrder, Cheapest, Collector, Rules, Search};
use pickproof_pricing::lanes::OrderIndex;

use super::{Batching, Orders};
use crate::engine::{Effort, Enumerated, Priced, Request};

#[derive(Default)]
pub(super) struct Pricer {
    /// The work of the last exact search, or more than was allowed for one that gave up.
    exact_work: u64,
}

fn rules(orders: &Orders, request: &Request<Batching>) -> Rules {
    let pair = |&(BatchingRule::Pair(a, b), together): &(_, bool)| {
        ([a as OrderIndex, b as OrderIndex], together)
    };
    let pairs: Vec<_> = request.rules.iter().map(pair).collect();
    let taken = request.taken.iter().flat_map(|batch| batch.orders().iter().copied());
    Rules::new(orders.weights.len(), &pairs, taken)
}

fn search<'a>(
    orders: &'a mut Orders,
    rules: &'a Rules,
    request: &Request<'a, Batching>,
) -> Search<'a> {
    Search::new(
        &mut orders.routes,
        &orders.weights,
        orders.capacity,
        request.prices,
        rules,
        request.budget,
    )
}

impl Pricer {
    pub fn price(
        &mut self,
        orders: &mut Orders,
        request: &Request<Batching>,
        effort: Effort,
    ) -> Result<Priced<Batch>, Stopped> {
        let (rules, count) = (rules(orders, request), orders.weights.len());
        let mut search = search(orders, &rules, request);
        let mut found = BestPerOrder::new(count, request.limit);

        // An exact search that costs no more than an LP solve needs no heuristic before it.
        let cheap = crate::tune("CHEAP", 30000.0) as u64 * count as u64;
        let mut exact = false;
        if effort == Effort::Exact || self.exact_work <= cheap {
            let start = request.budget.work();
            exact = search
                .all_within(if effort == Effort::Exact { u64::MAX } else { cheap }, &mut found)?;
            self.exact_work = request.budget.work() - start;
            log::trace!("exact pricing: work {}", self.exact_work);
        }
        for dropped in 1..=crate::tune("DROP", 2.0) as usize {
            if exact || (dropped > 1 && found.least() < request.limit) {
                break;
            }
            for (batch, _) in request.seeds {
                search.around(batch, dropped, crate::tune("AROUND", 50000.0) as u64, &mut found)?;
            }
        }
        Ok(Priced { least: exact.then(|| found.least()), columns: found.into_batches() })
    }
}

pub(super) fn enumerate(
    orders: &mut Orders,
    request: &Request<Batching>,
    most: usize,
) -> Result<Enumerated<Batch>, Stopped> {
    let rules = rules(orders, request);
    let mut found = Cheapest::new(request.limit, most);
    search(orders, &rules, request).all(&mut found)?;
    Ok(Enumerated { limit: found.limit(), columns: found.into_batches() })
}
