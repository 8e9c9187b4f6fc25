//! Column generation: known columns first, then the problem's heuristic, then its exact pricer.

use std::sync::Arc;

use pickproof_pricing::Stopped;

use super::bound::{Multipliers, Proof};
use super::column_pool::inspect;
use super::domain::{Domain, Fixings};
use super::enumeration::List;
use super::model::{Effort, Model, Request, Smooths};
use super::search::{Exit, Search};
use super::smoothing::Smoothing;
use super::tree::Node;
use crate::lp::Outcome;

/// How far below its block's dual, in fixed point, a reduced cost must be to count. Less can be
/// the noise of rounding the multipliers.
const NOISE: i64 = 16;
/// How much of a list quick pricing looks at.
const QUICK_DEPTH: usize = 30_000;

/// Where columns come from.
pub enum Supply<'a, M: Model> {
    /// The pool of generated columns, and then the problem's pricer.
    Pricer,
    /// An enumerated list.
    List(&'a List<M>),
    /// Some columns, which prove nothing.
    Only(&'a [&'a M::Column]),
}

/// What a round of pricing looks at.
pub struct Scope<'a, M: Model> {
    pub domain: &'a Domain<M>,
    pub fixings: &'a Fixings<M>,
    pub supply: Supply<'a, M>,
    /// A bound that needs no exceeding.
    pub horizon: Option<i64>,
}

/// The result of pricing at one vector of duals.
struct Round<M: Model> {
    columns: Vec<M::Column>,
    /// Present if the pricing was exact.
    proof: Option<Arc<Proof<M>>>,
}

/// What a round of pricing did.
pub struct Generated<M: Model> {
    /// Whether the LP has new columns.
    pub added: bool,
    pub proof: Option<Arc<Proof<M>>>,
}

/// What is carried from one round to the next.
pub struct Generation {
    smoothing: Option<Smoothing>,
    /// The objective when columns were last dropped. Dropping only after progress rules out cycles.
    dropped_at: f64,
}

impl Generation {
    pub fn new(smooths: Smooths) -> Self {
        Self {
            smoothing: (smooths == Smooths::Always).then(Smoothing::new),
            dropped_at: f64::INFINITY,
        }
    }
}

impl<M: Model> Search<'_, '_, M> {
    /// Solves the node's LP by column generation, raising its bound on the way. With exact effort,
    /// returns the proof from the final duals.
    pub fn relax(
        &mut self,
        node: &mut Node<M>,
        effort: Effort,
    ) -> Result<Option<Arc<Proof<M>>>, Exit> {
        let mut generation = Generation::new(self.tactics.smooths);
        if self.tactics.smooths == Smooths::FromOpening
            && node.depth == 0
            && !std::mem::replace(&mut self.has_relaxed, true)
        {
            generation.smoothing =
                Some(Smoothing::around(self.master.duals_of(&node.proof), node.bound.to_f64()));
        }
        loop {
            if self.master.solve(self.model, None, self.budget)? != Outcome::Optimal {
                return Err(Exit::Stalled);
            }
            node.estimate = self.master.objective();
            let (horizon, artificial) = (self.horizon(node), self.master.uses_artificials());
            let decisive = artificial || self.would_reach(node.estimate, horizon);
            let supply =
                node.listing.as_ref().map_or(Supply::Pricer, |listing| Supply::List(&listing.list));
            let scope = Scope { domain: &node.domain, fixings: &Fixings::none(), supply, horizon };
            let effort = if decisive { Effort::Exact } else { effort };
            let Generated { added, proof } = self.generate(&scope, effort, &mut generation)?;
            match &proof {
                Some(proof) => self.raise(node, proof)?,
                None => self.review(node)?,
            }
            if added {
                continue;
            }
            if !artificial {
                return Ok(proof);
            }
            self.refute(node)?;
            if !self.master.raise_penalty() {
                return Err(Exit::Stalled);
            }
            generation = Generation::new(self.tactics.smooths);
        }
    }

    /// Tries the duals as a proof of infeasibility, which they approach as the penalty on
    /// artificials grows. With an incumbent, the ordinary bound gets there as well.
    fn refute(&mut self, node: &mut Node<M>) -> Result<(), Exit> {
        if self.cutoff().is_some() {
            return Ok(());
        }
        let (mut multipliers, limits) = self.master.multipliers(self.scale, &self.master.duals());
        multipliers.scale = 0;
        let scope = Scope {
            domain: &node.domain,
            fixings: &Fixings::none(),
            supply: Supply::Pricer,
            horizon: None,
        };
        let round = self.call_pricer(&scope, multipliers, &limits, Effort::Exact)?;
        round.proof.map_or(Ok(()), |proof| self.raise(node, &proof))
    }

    /// One round of pricing on the solved LP.
    pub fn generate(
        &mut self,
        scope: &Scope<M>,
        effort: Effort,
        generation: &mut Generation,
    ) -> Result<Generated<M>, Stopped> {
        self.counts.pricing_rounds += 1;
        let duals = self.master.duals();
        let may_price = matches!(scope.supply, Supply::Pricer);
        let mut round = Round { columns: Vec::new(), proof: None };
        if !may_price || self.columns.iter().len() > 0 {
            round = self.inspect_known(scope, &duals, effort)?;
        }
        if round.columns.is_empty() && may_price {
            round = match &mut generation.smoothing {
                Some(smoothing) => self.price_smoothed(scope, &duals, smoothing)?,
                None => self.price_at(scope, &duals, Effort::Quick)?,
            };
            if round.columns.is_empty() && round.proof.is_none() && effort == Effort::Exact {
                round = self.price_at(scope, &duals, Effort::Exact)?;
            }
        }
        let rows = self.master.row_count();
        let crowded = self.master.column_count() > 3 * rows + self.tactics.spare_columns;
        if crowded
            && !round.columns.is_empty()
            && self.master.objective() < generation.dropped_at - 1e-6
        {
            generation.dropped_at = self.master.objective();
            self.master.drop_columns(rows + rows / 2, f64::INFINITY);
        }
        let columns =
            Vec::from_iter(round.columns.into_iter().map(|column| self.columns.insert(column)));
        self.news.iter_mut().for_each(|news| news.columns.extend_from_slice(&columns));
        let added = self.master.add_columns(self.model, columns);
        self.counts.columns += added as u64;
        Ok(Generated { added: added > 0, proof: round.proof })
    }

    /// Rounds duals, and gives each block the reduced cost below which columns matter. Where the
    /// LP value is beyond the horizon, those that cannot pull the bound back below it do not.
    fn multipliers(&self, scope: &Scope<M>, duals: &[f64]) -> (Multipliers<M>, Vec<i64>) {
        let (multipliers, mut limits) = self.master.multipliers(self.scale, duals);
        let most_columns: i64 = scope.domain.counts.iter().map(|count| count.1).sum();
        let surplus = |horizon| {
            Some(-multipliers.lagrangian(self.shape, scope.domain, &limits)?.slack(horizon) - 1)
        };
        let surplus = scope.horizon.filter(|_| most_columns > 0).and_then(surplus).unwrap_or(0);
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
    ) -> Result<Round<M>, Stopped> {
        let (multipliers, limits) = self.multipliers(scope, duals);
        let (model, prices) = (&*self.model, multipliers.prices(self.model));
        let admits = |column: &M::Column| {
            scope.fixings.admit(model, column) && scope.domain.admits(model, column)
        };
        let (mut scan, within) = match scope.supply {
            Supply::Pricer => (inspect(model, &prices, &limits, self.columns.iter(), admits), None),
            Supply::Only(columns) => {
                (inspect(model, &prices, &limits, columns.iter().copied(), admits), None)
            }
            Supply::List(list) => {
                let depth = if effort == Effort::Exact { usize::MAX } else { QUICK_DEPTH };
                let columns = list.below(self.cutoff()).take(depth);
                (
                    inspect(model, &prices, &limits, columns, admits),
                    (depth >= list.len()).then_some(&list.set),
                )
            }
        };
        self.budget.spend(scan.work)?;
        let fresh =
            scan.varied(model, self.shape.rows.len(), |column| !self.master.has_column(column));
        let proof = within.filter(|_| scan.complete && scope.fixings.is_empty()).map(|set| {
            Arc::new(Proof { multipliers, least: scan.least, within: Some(Arc::clone(set)) })
        });
        Ok(Round { columns: fresh.into_iter().cloned().collect(), proof })
    }

    /// Calls the heuristic pricer at smoothed duals, moving to the LP's own until it finds columns
    /// that the LP wants.
    fn price_smoothed(
        &mut self,
        scope: &Scope<M>,
        duals: &[f64],
        smoothing: &mut Smoothing,
    ) -> Result<Round<M>, Stopped> {
        for misses in 0.. {
            let Some(point) = smoothing.point(duals, misses) else { break };
            let mut round = self.price_at(scope, &point, Effort::Quick)?;
            let estimate = self.estimate(scope, &point, &round.columns);
            smoothing.observe(&point, estimate);
            if misses == 0 && !round.columns.is_empty() {
                smoothing.adapt(self.estimate(scope, duals, &round.columns[..1]) > estimate);
            }
            let (multipliers, limits) = self.multipliers(scope, duals);
            let (model, prices) = (&*self.model, multipliers.prices(self.model));
            round.columns.retain(|column| {
                let limit = limits[model.column_block(column)];
                model.reduced_cost(&prices, column, limit) < limit
            });
            if !round.columns.is_empty() {
                return Ok(round);
            }
        }
        let round = self.price_at(scope, duals, Effort::Quick)?;
        smoothing.observe(duals, self.estimate(scope, duals, &round.columns));
        Ok(round)
    }

    /// The Lagrangian value of some duals if no columns were better than these, and each block
    /// used as many as in the LP solution.
    fn estimate(&self, scope: &Scope<M>, duals: &[f64], columns: &[M::Column]) -> f64 {
        let (multipliers, limits) = self.master.multipliers(self.scale, duals);
        let prices = multipliers.prices(self.model);
        let mut depth = vec![0; limits.len()];
        for column in columns {
            let block = self.model.column_block(column);
            depth[block] = depth[block]
                .max(limits[block] - self.model.reduced_cost(&prices, column, limits[block]));
        }
        let used = self.master.point().columns;
        let loss: f64 = used
            .iter()
            .map(|(column, value)| value * depth[self.model.column_block(column)] as f64)
            .sum();
        let lagrangian = multipliers.lagrangian(self.shape, scope.domain, &limits);
        lagrangian.map_or(f64::NEG_INFINITY, |lagrangian| {
            lagrangian.estimate() - loss / multipliers.scale as f64
        })
    }

    fn price_at(
        &mut self,
        scope: &Scope<M>,
        duals: &[f64],
        effort: Effort,
    ) -> Result<Round<M>, Stopped> {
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
    ) -> Result<Round<M>, Stopped> {
        let seeds = self.master.point().columns;
        let (rules, used) = (&scope.domain.rules[..], &scope.fixings.used[..]);
        // Several blocks are dealt out to the threads. A single one may use them all.
        let threads = if limits.len() == 1 { self.crew.threads } else { 1 };
        let (last_work, start) = (&mut self.pricing_work[effort as usize], self.budget.work());
        let shares = self.crew.run(
            self.model,
            limits.len(),
            *last_work,
            self.budget,
            |share, model, budget| {
                let prices = &multipliers.prices(model);
                let own = limits.iter().enumerate().filter(|(block, _)| share.owns(*block));
                let price = |(block, &limit)| {
                    let request = Request {
                        block,
                        prices,
                        rules,
                        limit,
                        seeds: &seeds,
                        used,
                        threads,
                        budget,
                    };
                    let priced = model.price(&request, effort)?;
                    #[cfg(test)]
                    let priced = super::faults::priced(priced, limit);
                    Ok((block, priced))
                };
                own.map(price).collect::<Result<Vec<_>, Stopped>>()
            },
        );
        *last_work = self.budget.work() - start;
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
        let forbidden =
            |column: &M::Column| scope.fixings.forbidden.iter().any(|other| **other == *column);
        columns.retain(|column| !self.master.has_column(column) && !forbidden(column));
        let least =
            least.into_iter().collect::<Option<Vec<i64>>>().filter(|_| scope.fixings.is_empty());
        Ok(Round {
            columns,
            proof: least.map(|least| Arc::new(Proof { multipliers, least, within: None })),
        })
    }
}
