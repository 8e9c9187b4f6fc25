//! When batching prices heuristically, and when exactly.

use std::sync::Arc;

use pickproof_budget::{Budget, Share, Stopped};
use pickproof_check::problems::batching::BatchingRule;
use pickproof_engine::{Effort, Enumerated, PluginResult, Priced, Pricer, PricingRequest};
use pickproof_pricing::batch::{Batch, BestPerOrder, Cheapest, Collector, Rules, Search};
use pickproof_pricing::lanes::{BatchRoutes, OrderIndex};

use super::master::Batching;
use super::orders::Orders;

/// The work, for each order, of an exact search that is as cheap as an LP solve.
const CHEAP_WORK: u64 = 30_000;
/// The most work on filling up one partial batch.
const REFILL_WORK: u64 = 50_000;

/// Remembers what each method cost the last time.
#[derive(Clone, Default)]
pub struct BatchPricer {
    /// For an exact search that gave up, the work until then.
    exact_work: u64,
    /// Of refilling the LP's batches after taking out one order, and two.
    refill_work: [u64; 2],
    /// Those of the other threads.
    spare_routes: Vec<BatchRoutes>,
}

fn rules(orders: &Orders, request: &PricingRequest<Batching>) -> Rules {
    let pair = |&(BatchingRule::Pair(a, b), together): &(_, bool)| {
        ([a as OrderIndex, b as OrderIndex], together)
    };
    let pairs: Vec<_> = request.rules.iter().map(pair).collect();
    let taken = (0..).zip(request.used).filter(|(_, used)| **used > 0).map(|(order, _)| order);
    Rules::new(orders.weights.len(), &pairs, taken)
}

/// Runs a search on each thread if about `work` is worth that, and otherwise one.
fn searches<R: Send>(
    orders: &mut Orders,
    spare_routes: &mut Vec<BatchRoutes>,
    rules: &Rules,
    request: &PricingRequest<Batching>,
    work: u64,
    job: impl Fn(Search, Share) -> Result<R, Stopped> + Sync,
) -> Result<Vec<R>, Stopped> {
    let Orders { routes, weights, capacity, .. } = orders;
    let run = |share, (routes, duals): (&mut _, &_), budget: &Budget| {
        job(Search::new(routes, weights, *capacity, duals, rules, budget), share)
    };
    if request.threads == 1 || work < Share::LEAST_WORK {
        return Ok(vec![run(Share::WHOLE, (routes, request.duals), request.budget)?]);
    }
    spare_routes.resize_with(request.threads - 1, || routes.clone());
    let copies =
        [routes].into_iter().chain(spare_routes).map(|routes| (routes, request.duals.clone()));
    let on_copy = |share, (routes, duals), budget: &Budget| run(share, (routes, &duals), budget);
    request.budget.in_parallel(copies, on_copy).into_iter().collect()
}

impl<'a> Pricer<Batching<'a>> for BatchPricer {
    fn price(
        &mut self,
        master: &mut Batching<'a>,
        request: &PricingRequest<Batching<'a>>,
    ) -> PluginResult<Priced<Batch>> {
        master.latest = request.seeds.iter().map(|(batch, _)| Arc::clone(batch)).collect();
        let orders = &mut master.orders;
        let (rules, count) = (rules(orders, request), orders.weights.len());
        let mut found = BestPerOrder::new(count, request.limit);

        // Each heuristic is left out where the exact search costs little more.
        let allowed =
            if request.effort == Effort::Exact { u64::MAX } else { CHEAP_WORK * count as u64 };
        let mut exact = self.exactly(orders, &rules, request, allowed, &mut found)?;
        if !exact {
            self.refill(orders, &rules, request, 1, &mut found)?;
        }
        if !exact && found.least() == request.limit {
            exact = self.exactly(orders, &rules, request, 3 * self.refill_work[1], &mut found)?;
            if !exact {
                self.refill(orders, &rules, request, 2, &mut found)?;
            }
        }
        Ok(Priced { least: exact.then(|| found.least()), columns: found.into_batches() })
    }

    fn enumerate(
        &mut self,
        master: &mut Batching<'a>,
        request: &PricingRequest<Batching<'a>>,
        most: usize,
    ) -> PluginResult<Option<Enumerated<Batch>>> {
        let orders = &mut master.orders;
        let (rules, limit) = (rules(orders, request), request.limit);
        let job = |search: Search, share: Share| {
            let mut own = Cheapest::new(limit, most.div_ceil(share.count));
            search.sharing(share).all(&mut own).map(|()| own)
        };
        let work = 5 * self.exact_work;
        let mut parts = searches(orders, &mut Vec::new(), &rules, request, work, job)?;
        let mut found = parts.remove(0);
        parts.into_iter().for_each(|part| found.merge(part));
        Ok(Some(Enumerated { limit: found.limit(), columns: found.into_batches() }))
    }
}

impl BatchPricer {
    /// Returns whether the search was complete within the work allowed.
    fn exactly(
        &mut self,
        orders: &mut Orders,
        rules: &Rules,
        request: &PricingRequest<Batching>,
        allowed: u64,
        found: &mut BestPerOrder,
    ) -> Result<bool, Stopped> {
        if self.exact_work > allowed {
            return Ok(false);
        }
        let start = request.budget.work();
        let job = |search: Search, share: Share| {
            let mut own = found.clone();
            Ok((search.sharing(share).all_within(allowed, &mut own)?, own))
        };
        let parts = searches(orders, &mut self.spare_routes, rules, request, self.exact_work, job)?;
        self.exact_work = request.budget.work() - start;
        let is_complete = parts.iter().all(|part| part.0);
        parts.into_iter().for_each(|part| found.merge(part.1));
        Ok(is_complete)
    }

    fn refill(
        &mut self,
        orders: &mut Orders,
        rules: &Rules,
        request: &PricingRequest<Batching>,
        dropped: usize,
        found: &mut BestPerOrder,
    ) -> Result<(), Stopped> {
        let (start, seeds, work) =
            (request.budget.work(), request.seeds, &mut self.refill_work[dropped - 1]);
        let job = |mut search: Search, share: Share| {
            let mut own = found.clone();
            for (batch, _) in seeds.iter().skip(share.index).step_by(share.count) {
                search.around(batch, dropped, REFILL_WORK, &mut own)?;
            }
            Ok(own)
        };
        let parts = searches(orders, &mut self.spare_routes, rules, request, *work, job)?;
        *work = request.budget.work() - start;
        parts.into_iter().for_each(|part| found.merge(part));
        Ok(())
    }
}
