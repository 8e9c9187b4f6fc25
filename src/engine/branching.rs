//! The choice of a branch: pseudo-costs pick the candidates, and strong branching decides.

use pickproof_pricing::{Share, Stopped};
use rustc_hash::FxHashMap;

use super::domain::{Branch, Domain, Fixings};
use super::generation::{Generation, Scope, Supply};
use super::model::{Candidate, Effort, Model, Split};
use super::search::{Exit, Search};
use super::tree::Node;
use crate::lp::Outcome;

/// The simplex iterations for one side of a candidate: on the LP itself, and on its tableau.
const TRIAL_ITERATIONS: u32 = 30;
const TABLEAU_STEPS: usize = 60;
/// Times the square of the rows, about the work of trying a candidate.
const TRIAL_WORK: u64 = 10;

/// For each side, the sum and the number of observed gains per unit of distance.
type Gains = [(f64, f64); 2];

/// How to split a node.
pub struct Decision<M: Model> {
    pub branch: Branch<M>,
    /// A guess at each child's LP value.
    pub estimates: [f64; 2],
}

/// What strong branching saw of a candidate.
pub struct Trial<M: Model> {
    split: Split<M::Rule, M::Cut>,
    gains_per_unit: [f64; 2],
}

pub struct PseudoCosts<M: Model> {
    gains: FxHashMap<Split<M::Rule, M::Cut>, Gains>,
}

impl<M: Model> Clone for PseudoCosts<M> {
    fn clone(&self) -> Self {
        Self { gains: self.gains.clone() }
    }
}

impl<M: Model> PseudoCosts<M> {
    pub fn new() -> Self {
        Self { gains: FxHashMap::default() }
    }

    pub fn observe(&mut self, Trial { split, gains_per_unit }: &Trial<M>) {
        let own = self.gains.entry(split.clone()).or_default();
        for ((sum, count), gain) in own.iter_mut().zip(gains_per_unit) {
            (*sum, *count) = (*sum + gain, *count + 1.0);
        }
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

impl<M: Model> Search<'_, '_, M> {
    /// Splits a node whose LP has the given objective.
    pub fn branch(
        &mut self,
        node: &Node<M>,
        candidates: Vec<Candidate<M>>,
        objective: f64,
    ) -> Result<Decision<M>, Exit> {
        let gap = self.cutoff().map_or(f64::INFINITY, |cutoff| cutoff as f64 - objective);
        self.master.drop_idle_cuts(0);
        self.master.drop_columns(2 * self.master.row_count(), gap);
        let shortlist = self.shortlist(node, candidates);
        let (candidate, gains) = self.strongest(node, shortlist, objective, gap)?;

        let branch = Branch::new(self.model, &candidate.split, candidate.value.floor() as i64);
        // Pricing wins back part of what strong branching saw.
        Ok(Decision { branch, estimates: gains.map(|gain| objective + 0.5 * gain) })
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
        let mut generation = Generation::new(self.tactics.smooths);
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

    /// Tries the candidates, and returns the best with its gains. These only guide the choice: trials
    /// stop short of convergence, so they bound nothing.
    fn strongest(
        &mut self,
        node: &Node<M>,
        mut shortlist: Vec<Candidate<M>>,
        objective: f64,
        gap: f64,
    ) -> Result<(Candidate<M>, [f64; 2]), Stopped> {
        if shortlist.len() == 1 {
            return Ok((shortlist.swap_remove(0), [0.0; 2]));
        }
        let try_share = |search: &mut Search<M>, share: Share| {
            let own = shortlist.iter().enumerate().filter(|(index, _)| share.owns(*index));
            search.try_candidates(&node.domain, own, objective, gap)
        };
        let work = shortlist.len() as u64 * TRIAL_WORK * (self.master.row_count() as u64).pow(2);
        let (floor, mut best) = (self.least_gain(), (0, [0.0; 2]));
        for share in self.on_copies(shortlist.len(), work, try_share) {
            for (index, gains) in share? {
                let candidate = &shortlist[index];
                // A second side that was not tried counts as much as the first.
                let seen = [gains[0], if gains[1] < 0.0 { gains[0] } else { gains[1] }];
                let gains_per_unit = [0, 1].map(|side| seen[side] / distance(candidate, side));
                let trial = Trial { split: candidate.split.clone(), gains_per_unit };
                self.pseudo_costs.observe(&trial);
                if let Some(news) = &mut self.news {
                    news.trials.push(trial);
                }
                if score(gains, floor) > score(best.1, floor) {
                    best = (index, gains.map(|gain| gain.max(0.0)));
                }
            }
        }
        Ok((shortlist.swap_remove(best.0), best.1))
    }

    /// The gains of some numbered candidates. That of a side which was not tried is negative.
    fn try_candidates<'c>(
        &mut self,
        domain: &Domain<M>,
        candidates: impl Iterator<Item = (usize, &'c Candidate<M>)>,
        objective: f64,
        gap: f64,
    ) -> Result<Vec<(usize, [f64; 2])>, Stopped>
    where
        M: 'c,
    {
        let floor = self.least_gain();
        let (mut tried, mut best) = (Vec::new(), [0.0f64; 2]);
        let mut tableau =
            (self.tactics.trial_pricing == 0).then(|| self.master.tableau()).flatten();
        let basis = self.master.basis();
        for (index, candidate) in candidates {
            let branch = Branch::new(self.model, &candidate.split, candidate.value.floor() as i64);
            let mut gains = [-1.0; 2];
            for side in 0..2 {
                let guess = tableau.as_mut().map(|tableau| {
                    self.master.gain(self.model, tableau, &branch, side, TABLEAU_STEPS, gap)
                });
                self.budget
                    .spend(tableau.as_mut().map_or(0, |own| std::mem::take(&mut own.work)))?;
                let gain = match guess {
                    Some(gain) => gain,
                    None => {
                        let value = self.trial(&domain.child(&branch, side))?;
                        self.master.restrict(self.model, domain, &Fixings::none());
                        self.master.reset_basis(basis.as_ref());
                        value.map_or(0.0, |value| value - objective)
                    }
                };
                gains[side] = gain.min(gap).max(0.0);
                // Weaker on one side than the best is on both: unlikely to win.
                if gains[0] < 0.8 * best[0].min(best[1]) {
                    break;
                }
            }
            tried.push((index, gains));
            if score(gains, floor) > score(best, floor) {
                best = gains;
            }
            if gains[0].min(gains[1]) >= gap {
                break;
            }
        }
        Ok(tried)
    }
}
