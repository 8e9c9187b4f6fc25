//! When batching prices heuristically, and when exactly.

use pickproof_check::format::BatchingRule;
use pickproof_pricing::Stopped;
use pickproof_pricing::batch::{Batch, BestPerOrder, Cheapest, Collector, Rules, Search};
use pickproof_pricing::lanes::OrderIndex;

use super::{Batching, Orders};
use crate::engine::{Effort, Enumerated, Priced, Request};

/// The work, for each order, of an exact search that is as cheap as an LP solve.
const CHEAP_WORK: u64 = 30_000;
/// The most work on filling up one partial batch.
const REFILL_WORK: u64 = 50_000;

/// Remembers what each method cost the last time.
#[derive(Default)]
pub(super) struct Pricer {
    /// For an exact search that gave up, the work until then.
    exact_work: u64,
    /// Of refilling the LP's batches after taking out two orders.
    wide_work: u64,
}

fn rules(orders: &Orders, request: &Request<Batching>) -> Rules {
    let pair = |&(BatchingRule::Pair(a, b), together): &(_, bool)| {
        ([a as OrderIndex, b as OrderIndex], together)
    };
    let pairs: Vec<_> = request.rules.iter().map(pair).collect();
    let taken = (0..).zip(request.used).filter(|(_, used)| **used > 0).map(|(order, _)| order);
    Rules::new(orders.weights.len(), &pairs, taken)
}

fn search<'a>(
    orders: &'a mut Orders<'_>,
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

        let mut exactly = |search: &mut Search, found: &mut _, allowed: u64| {
            if self.exact_work > allowed {
                return Ok(false);
            }
            let start = request.budget.work();
            let finished = search.all_within(allowed, found)?;
            self.exact_work = request.budget.work() - start;
            Ok(finished)
        };
        let refill = |search: &mut Search, found: &mut _, dropped| {
            let start = request.budget.work();
            for (batch, _) in request.seeds {
                search.around(batch, dropped, REFILL_WORK, found)?;
            }
            Ok(request.budget.work() - start)
        };

        // Each heuristic is left out where the exact search costs little more.
        let allowed = if effort == Effort::Exact { u64::MAX } else { CHEAP_WORK * count as u64 };
        let mut exact = exactly(&mut search, &mut found, allowed)?;
        if !exact {
            refill(&mut search, &mut found, 1)?;
        }
        if !exact && found.least() == request.limit {
            exact = exactly(&mut search, &mut found, 3 * self.wide_work)?;
            if !exact {
                self.wide_work = refill(&mut search, &mut found, 2)?;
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
