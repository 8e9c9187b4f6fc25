//! Pricing bins by the knapsack search, under a node's rules.

use pickproof_check::problems::packing::PackingRule;
use pickproof_engine::{Effort, Enumerated, PluginResult, Priced, Pricer, PricingRequest};
use pickproof_pricing::packing::{Pattern, Query, Rules};

use super::master::Packing;

/// Its tables outlast a search, so the master problem holds them.
#[derive(Clone)]
pub struct KnapsackPricer;

fn rules(master: &Packing, request: &PricingRequest<Packing>) -> Rules {
    let (item_kinds, mut rules) = (&master.item_kinds, Rules::default());
    for &(PackingRule::Pair(a, b), together) in request.rules {
        let list = if together { &mut rules.together } else { &mut rules.apart };
        list.push([a, b].map(|row| item_kinds.kinds[row]));
    }
    if !request.used.is_empty() {
        let kinds = item_kinds.data.kinds.iter().zip(&item_kinds.rows);
        rules.left = kinds.map(|(kind, &row)| (kind.demand - request.used[row]).max(0)).collect();
    }
    rules
}

impl<'a> Pricer<Packing<'a>> for KnapsackPricer {
    fn price(
        &mut self,
        master: &mut Packing<'a>,
        request: &PricingRequest<Packing<'a>>,
    ) -> PluginResult<Priced<Pattern>> {
        if request.used.is_empty() && request.rules.is_empty() {
            master.latest = request.seeds.iter().map(|(pattern, _)| pattern.clone()).collect();
        }
        let (rules, &PricingRequest { duals, limit, budget, .. }) =
            (rules(master, request), request);
        let query = Query { data: &master.item_kinds.data, duals, rules: &rules, limit, budget };
        let found = master.pricer.price(query, request.effort == Effort::Exact)?;
        Ok(Priced { columns: found.patterns, least: found.least })
    }

    fn enumerate(
        &mut self,
        master: &mut Packing<'a>,
        request: &PricingRequest<Packing<'a>>,
        most: usize,
    ) -> PluginResult<Option<Enumerated<Pattern>>> {
        let (rules, &PricingRequest { duals, limit, budget, .. }) =
            (rules(master, request), request);
        let query = Query { data: &master.item_kinds.data, duals, rules: &rules, limit, budget };
        Ok(master.pricer.list(query, most)?.map(|columns| Enumerated { columns, limit }))
    }
}
