//! A round of pricing: known columns first, then the problem's heuristic, then its exact pricer.

use std::sync::Arc;

use super::enumeration::ColumnList;
use super::pool::inspect;
use super::relaxation::Relaxation;
use super::smoothing::DualSmoothing;
use crate::bounds::{Domain, DualProof, Fixings, Multipliers};
use crate::model::{
    Column, Effort, MasterProblem, PluginError, PluginResult, PricingRequest, Smoothing,
};
use crate::timers::Phase;

/// How far below its block's dual, in fixed point, a reduced cost must be to count. Less can be
/// the noise of rounding the multipliers.
const NOISE: i64 = 16;
/// How much of a list heuristic pricing looks at.
const QUICK_DEPTH: usize = 30_000;

/// Where columns come from.
pub enum ColumnSource<'a, M: MasterProblem> {
    /// The pool of generated columns, and then the problem's pricer.
    Pricer,
    /// The columns of an enumerated list that a solution below the cutoff can use.
    Enumerated(&'a ColumnList<M>, Option<i64>),
    /// Some columns, which prove nothing.
    Only(&'a [&'a M::Column]),
}

/// What a round of pricing looks at.
pub struct Scope<'a, M: MasterProblem> {
    pub domain: &'a Domain<M>,
    pub fixings: &'a Fixings<M>,
    pub source: ColumnSource<'a, M>,
    /// A bound that needs no exceeding.
    pub node_cutoff: Option<i64>,
}

impl<'a, M: MasterProblem> Scope<'a, M> {
    /// All columns of a domain that the fixings allow, without a cutoff.
    pub fn new(domain: &'a Domain<M>, fixings: &'a Fixings<M>) -> Self {
        Self { domain, fixings, source: ColumnSource::Pricer, node_cutoff: None }
    }
}

/// The result of pricing at one vector of duals.
struct Found<M: MasterProblem> {
    columns: Vec<M::Column>,
    /// Present if the pricing was exact.
    proof: Option<Arc<DualProof<M>>>,
}

/// What a round of pricing did.
pub struct PricingRound<M: MasterProblem> {
    /// Whether the LP has new columns.
    pub added: bool,
    pub proof: Option<Arc<DualProof<M>>>,
}

/// What is carried from one round to the next.
pub struct PricingState {
    smoothing: Option<DualSmoothing>,
    /// The objective when columns were last dropped. Dropping only after progress rules out cycles.
    dropped_at: f64,
}

impl PricingState {
    pub fn new(smoothing: Smoothing) -> Self {
        let smoothing = (smoothing == Smoothing::Always).then(DualSmoothing::new);
        Self { smoothing, dropped_at: f64::INFINITY }
    }

    /// Smooths towards duals that are known to give a good bound.
    pub fn smoothing_towards(duals: Vec<f64>, bound: f64) -> Self {
        Self { smoothing: Some(DualSmoothing::around(duals, bound)), dropped_at: f64::INFINITY }
    }
}

impl<M: MasterProblem> Relaxation<'_, '_, M> {
    /// Tries the duals as a Farkas proof, which they approach as the penalty on artificials grows.
    pub fn try_farkas(&mut self, domain: &Domain<M>) -> PluginResult<Option<Arc<DualProof<M>>>> {
        let _timer = self.timers.start(Phase::Pricing);
        let (mut multipliers, limits) =
            self.master.multipliers(self.setup.scale, &self.master.duals());
        multipliers.scale = 0;
        let found = self.call_pricer(
            &Scope::new(domain, &Fixings::none()),
            multipliers,
            &limits,
            Effort::Exact,
        )?;
        Ok(found.proof)
    }

    /// One round of pricing on the solved LP.
    pub fn price(
        &mut self,
        scope: &Scope<M>,
        effort: Effort,
        state: &mut PricingState,
    ) -> PluginResult<PricingRound<M>> {
        let _timer = self.timers.start(Phase::Pricing);
        self.counts.pricing_rounds += 1;
        let duals = self.master.duals();
        let may_price = matches!(scope.source, ColumnSource::Pricer);
        let mut round = Found { columns: Vec::new(), proof: None };
        if !may_price || self.columns.iter().len() > 0 {
            round = self.inspect_known(scope, &duals, effort)?;
        }
        if round.columns.is_empty() && may_price {
            round = match &mut state.smoothing {
                Some(smoothing) => self.price_smoothed(scope, &duals, smoothing)?,
                None => self.price_at(scope, &duals, Effort::Heuristic)?,
            };
            if round.columns.is_empty() && round.proof.is_none() && effort == Effort::Exact {
                round = self.price_at(scope, &duals, Effort::Exact)?;
            }
        }
        let rows = self.master.row_count();
        let crowded = self.master.column_count() > 3 * rows + self.setup.tuning.spare_columns;
        if crowded && !round.columns.is_empty() && self.master.objective() < state.dropped_at - 1e-6
        {
            state.dropped_at = self.master.objective();
            self.master.drop_columns(rows + rows / 2, f64::INFINITY);
        }
        let columns = self.remember(round.columns);
        self.unshared.iter_mut().for_each(|unshared| unshared.extend_from_slice(&columns));
        let added = self.add_columns(columns);
        self.counts.columns += added as u64;
        log::trace!("pricing: LP {:.1}, {added} new columns", self.master.objective());
        Ok(PricingRound { added: added > 0, proof: round.proof })
    }

    /// Rounds duals, and gives each block the reduced cost below which columns matter. Where the
    /// LP value is beyond the node's cutoff, those that cannot pull the bound back below it do not.
    fn multipliers(&self, scope: &Scope<M>, duals: &[f64]) -> (Multipliers<M>, Vec<i64>) {
        let (multipliers, mut limits) = self.master.multipliers(self.setup.scale, duals);
        let most_columns: i64 = scope.domain.counts.iter().map(|count| count.1).sum();
        let surplus = |node_cutoff| {
            Some(
                -multipliers
                    .lagrangian(&self.setup.program, scope.domain, &limits)?
                    .slack(node_cutoff)
                    - 1,
            )
        };
        let surplus = scope.node_cutoff.filter(|_| most_columns > 0).and_then(surplus).unwrap_or(0);
        let tolerance =
            (surplus / i128::from(most_columns.max(1))).clamp(NOISE.into(), 1 << 56) as i64;
        limits.iter_mut().for_each(|limit| *limit -= tolerance);
        (multipliers, limits)
    }

    fn inspect_known(
        &self,
        scope: &Scope<M>,
        duals: &[f64],
        effort: Effort,
    ) -> PluginResult<Found<M>> {
        let (multipliers, limits) = self.multipliers(scope, duals);
        let (problem, fixed) = (&*self.problem, multipliers.duals_for(self.problem));
        let admits = |column: &M::Column| {
            scope.fixings.admit(problem, column) && scope.domain.admits(problem, column)
        };
        let mut within = None;
        let mut scan = match scope.source {
            ColumnSource::Pricer => inspect(problem, &fixed, &limits, self.columns.iter(), admits),
            ColumnSource::Only(all) => {
                inspect(problem, &fixed, &limits, all.iter().copied(), admits)
            }
            ColumnSource::Enumerated(list, cutoff) => {
                let depth = if effort == Effort::Exact { usize::MAX } else { QUICK_DEPTH };
                within = (depth >= list.len()).then_some(&list.set);
                inspect(problem, &fixed, &limits, list.below(cutoff).take(depth), admits)
            }
        };
        self.budget.spend(scan.work)?;
        let fresh = scan.varied(problem, self.setup.program.rows.len(), |column| {
            !self.master.has_column(column)
        });
        let proof = within.filter(|_| scan.complete && scope.fixings.is_empty()).map(|set| {
            Arc::new(DualProof { multipliers, least: scan.least, within: Some(Arc::clone(set)) })
        });
        Ok(Found { columns: fresh.into_iter().cloned().collect(), proof })
    }

    /// Calls the heuristic pricer at smoothed duals, moving to the LP's own until it finds columns
    /// that the LP wants.
    fn price_smoothed(
        &mut self,
        scope: &Scope<M>,
        duals: &[f64],
        smoothing: &mut DualSmoothing,
    ) -> PluginResult<Found<M>> {
        for misses in 0.. {
            let Some(point) = smoothing.point(duals, misses) else { break };
            let mut round = self.price_at(scope, &point, Effort::Heuristic)?;
            let estimate = self.estimate(scope, &point, &round.columns);
            smoothing.observe(&point, estimate);
            if misses == 0 && !round.columns.is_empty() {
                smoothing.adapt(self.estimate(scope, duals, &round.columns[..1]) > estimate);
            }
            let (multipliers, limits) = self.multipliers(scope, duals);
            let (problem, fixed) = (&*self.problem, multipliers.duals_for(self.problem));
            round.columns.retain(|column| {
                let limit = limits[column.block()];
                column.reduced_cost(problem, &fixed, limit) < limit
            });
            if !round.columns.is_empty() {
                return Ok(round);
            }
        }
        let round = self.price_at(scope, duals, Effort::Heuristic)?;
        smoothing.observe(duals, self.estimate(scope, duals, &round.columns));
        Ok(round)
    }

    /// The Lagrangian value of some duals if no columns were better than these, and each block
    /// used as many as in the LP solution.
    fn estimate(&self, scope: &Scope<M>, duals: &[f64], columns: &[M::Column]) -> f64 {
        let (multipliers, limits) = self.master.multipliers(self.setup.scale, duals);
        let fixed = multipliers.duals_for(self.problem);
        let mut depth = vec![0; limits.len()];
        for column in columns {
            let block = column.block();
            depth[block] = depth[block]
                .max(limits[block] - column.reduced_cost(self.problem, &fixed, limits[block]));
        }
        let used = self.master.point().columns;
        let loss: f64 =
            used.iter().map(|(column, value)| value * depth[column.block()] as f64).sum();
        let lagrangian = multipliers.lagrangian(&self.setup.program, scope.domain, &limits);
        lagrangian.map_or(f64::NEG_INFINITY, |lagrangian| {
            lagrangian.estimate() - loss / multipliers.scale as f64
        })
    }

    fn price_at(
        &mut self,
        scope: &Scope<M>,
        duals: &[f64],
        effort: Effort,
    ) -> PluginResult<Found<M>> {
        let (multipliers, limits) = self.multipliers(scope, duals);
        self.call_pricer(scope, multipliers, &limits, effort)
    }

    /// Prices every block. The columns returned are not in the LP.
    fn call_pricer(
        &mut self,
        scope: &Scope<M>,
        multipliers: Multipliers<M>,
        limits: &[i64],
        effort: Effort,
    ) -> PluginResult<Found<M>> {
        let seeds = self.master.point().columns;
        let (rules, used) = (&scope.domain.rules[..], &scope.fixings.used[..]);
        // Several blocks are dealt out to the threads. A single one may use them all.
        let threads = if limits.len() == 1 { self.threads.count } else { 1 };
        let (last_work, start) = (self.pricing_work[effort as usize], self.budget.work());
        let shares = self.in_shares(limits.len(), last_work, |share, problem, plugins, budget| {
            let duals = multipliers.duals_for(problem);
            let exact = PricingRequest::exact(&duals, rules, threads, budget);
            let price = |(block, &limit)| {
                let request = PricingRequest { block, effort, limit, seeds: &seeds, used, ..exact };
                let priced = plugins.required_pricer()?.price(problem, &request)?;
                #[cfg(any(test, feature = "testing"))]
                let priced = crate::faults::priced(priced, limit);
                Ok((block, priced))
            };
            let own = limits.iter().enumerate().filter(|(block, _)| share.owns(*block));
            own.map(price).collect::<PluginResult<Vec<_>>>()
        });
        self.pricing_work[effort as usize] = self.budget.work() - start;
        let mut priced = Vec::new();
        for share in shares {
            priced.extend(share?);
        }
        priced.sort_by_key(|(block, _)| *block);
        let (mut columns, mut least) = (Vec::new(), Vec::new());
        for (_, own) in priced {
            columns.extend(own.columns.into_iter().map(|(_, column)| column));
            least.push(own.least);
        }
        // The scale leaves room for the largest cost that the program declares.
        let overflows =
            |column: &M::Column| column.cost(self.problem).checked_mul(multipliers.scale).is_none();
        if columns.iter().any(overflows) {
            return Err(PluginError::Failed("a column exceeds the largest cost".into()));
        }
        let forbidden =
            |column: &M::Column| scope.fixings.forbidden.iter().any(|other| **other == *column);
        columns.retain(|column| !self.master.has_column(column) && !forbidden(column));
        let least =
            least.into_iter().collect::<Option<Vec<i64>>>().filter(|_| scope.fixings.is_empty());
        let proof = least.map(|least| Arc::new(DualProof { multipliers, least, within: None }));
        Ok(Found { columns, proof })
    }
}
