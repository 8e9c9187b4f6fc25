//! The choice of a branch: pseudo-costs pick the candidates, and strong branching decides.

use pickproof_pricing::Stopped;
use rustc_hash::FxHashMap;

use super::domain::{Branch, Domain, Fixings};
use super::generation::{Generation, Scope, Supply};
use super::model::{Candidate, Effort, Model, Split};
use super::search::{Exit, Search};
use super::tree::Node;
use crate::lp::Outcome;

/// The simplex iterations for one side of a candidate.
const TRIAL_ITERATIONS: u32 = 30;

/// For each side, the sum and the number of observed gains per unit of distance.
type Gains = [(f64, f64); 2];

pub struct PseudoCosts<M: Model> {
    gains: FxHashMap<Split<M::Rule, M::Cut>, Gains>,
}

impl<M: Model> PseudoCosts<M> {
    pub fn new() -> Self {
        Self { gains: FxHashMap::default() }
    }

    fn observe(&mut self, split: &Split<M::Rule, M::Cut>, side: usize, gain_per_unit: f64) {
        let (sum, count) = &mut self.gains.entry(split.clone()).or_default()[side];
        *sum += gain_per_unit;
        *count += 1.0;
    }

    /// The gains expected on both sides, if there is any experience.
    fn expect(&self, candidate: &Candidate<M>) -> Option<[f64; 2]> {
        let seen = self.gains.get(&candidate.split)?;
        Some([0, 1].map(|side| seen[side].0 / seen[side].1.max(1.0) * distance(candidate, side)))
    }
}

fn distance<M: Model>(candidate: &Candidate<M>, side: usize) -> f64 {
    (candidate.value.floor() + side as f64 - candidate.value).abs()
}

/// The product rule. A side that gains nothing must not hide the other.
fn score(gains: [f64; 2], floor: f64) -> f64 {
    gains[0].max(floor) * gains[1].max(floor)
}

impl<M: Model> Search<'_, M> {
    /// Splits a node whose LP has the given objective.
    pub fn branch(
        &mut self,
        node: &Node<M>,
        candidates: Vec<Candidate<M>>,
        objective: f64,
    ) -> Result<[Node<M>; 2], Exit> {
        let gap = self.cutoff().map_or(f64::INFINITY, |cutoff| cutoff as f64 - objective);
        self.master.drop_idle_cuts(0);
        self.master.drop_columns(2 * self.master.row_count(), gap);
        let shortlist = self.shortlist(node, candidates);
        let (candidate, gains) = self.strongest(node, shortlist, objective, gap)?;

        let branch = Branch::new(self.model, &candidate.split, candidate.value.floor() as i64);
        let ids = [self.next_node, self.next_node + 1];
        self.next_node += 2;
        self.recorder.branch(node.id, &branch, ids);
        // Pricing wins back part of what strong branching saw.
        Ok([0, 1].map(|side| node.child(ids[side], &branch, side, objective + 0.5 * gains[side])))
    }

    /// The candidates with the best record, and in equal number the model's first untried ones.
    fn shortlist(&self, node: &Node<M>, candidates: Vec<Candidate<M>>) -> Vec<Candidate<M>> {
        // Choices near the root matter most.
        let (most, least) = self.tactics.trials;
        let length = ((most as f64 * 0.85f64.powi(node.depth as i32)) as usize).max(least);
        let (mut tried, mut untried) = (Vec::new(), Vec::new());
        for candidate in candidates {
            match self.pseudo_costs.expect(&candidate) {
                Some(gains) => tried.push((score(gains, self.least_gain()), candidate)),
                None => untried.push(candidate),
            }
        }
        tried.sort_by(|a, b| b.0.total_cmp(&a.0));
        tried.truncate(length - untried.len().min(length / 2));
        tried.into_iter().map(|(_, candidate)| candidate).chain(untried).take(length).collect()
    }

    fn least_gain(&self) -> f64 {
        1e-3 * self.shape.grid as f64
    }

    /// The LP's value in a domain after a little work, unless it fails.
    fn trial(&mut self, domain: &Domain<M>) -> Result<Option<f64>, Stopped> {
        let scope =
            Scope { domain, fixings: &Fixings::none(), supply: Supply::Pricer, horizon: None };
        self.master.restrict(self.model, domain, scope.fixings);
        let mut generation = Generation::new();
        for round in 0.. {
            match self.master.solve(self.model, Some(TRIAL_ITERATIONS), self.budget)? {
                Outcome::Failed => return Ok(None),
                Outcome::Optimal
                    if round < self.tactics.trial_pricing
                        && self.generate(&scope, Effort::Quick, &mut generation)?.added => {}
                _ => break,
            }
        }
        Ok(Some(self.master.objective()))
    }

    /// Tries both sides of each candidate, and returns the best with its gains. These only guide the
    /// choice: trials stop short of convergence, so they bound nothing.
    fn strongest(
        &mut self,
        node: &Node<M>,
        mut shortlist: Vec<Candidate<M>>,
        objective: f64,
        gap: f64,
    ) -> Result<(Candidate<M>, [f64; 2]), Stopped> {
        let (basis, floor) = (self.master.basis(), self.least_gain());
        let mut best = (0, [0.0f64; 2]);
        for (index, candidate) in shortlist.iter().enumerate().take_while(|_| shortlist.len() > 1) {
            let branch = Branch::new(self.model, &candidate.split, candidate.value.floor() as i64);
            let mut gains = [0.0; 2];
            for side in 0..2 {
                if let Some(value) = self.trial(&node.domain.child(&branch, side))? {
                    gains[side] = (value - objective).min(gap).max(0.0);
                }
                self.pseudo_costs.observe(
                    &candidate.split,
                    side,
                    gains[side] / distance(candidate, side),
                );
                self.master.restrict(self.model, &node.domain, &Fixings::none());
                self.master.reset_basis(basis.as_ref());
                // Weaker on one side than the best is on both: unlikely to win.
                if side == 0 && gains[0] < 0.8 * best.1[0].min(best.1[1]) {
                    self.pseudo_costs.observe(
                        &candidate.split,
                        1,
                        gains[0] / distance(candidate, 1),
                    );
                    break;
                }
            }
            if score(gains, floor) > score(best.1, floor) {
                best = (index, gains);
            }
            if gains[0].min(gains[1]) >= gap {
                break;
            }
        }
        Ok((shortlist.swap_remove(best.0), best.1))
    }
}
