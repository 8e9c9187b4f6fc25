//! The gains that strong branching has seen, and the shortlist that they give.

use rustc_hash::FxHashMap;

use crate::model::{Candidate, MasterProblem, Split};

/// For each side, the sum and the number of observed gains per unit of distance.
type Gains = [(f64, f64); 2];

/// What strong branching saw of a candidate.
pub struct Trial<M: MasterProblem> {
    split: Split<M::Rule, M::Constraint>,
    gains_per_unit: [f64; 2],
}

impl<M: MasterProblem> Trial<M> {
    /// A second side that was not tried has a negative gain, and counts as much as the first.
    pub fn new(candidate: &Candidate<M>, gains: [f64; 2]) -> Self {
        let seen = [gains[0], if gains[1] < 0.0 { gains[0] } else { gains[1] }];
        let gains_per_unit = [0, 1].map(|side| seen[side] / distance(candidate, side));
        Self { split: candidate.split.clone(), gains_per_unit }
    }
}

#[derive(Clone)]
pub struct PseudoCosts<M: MasterProblem> {
    gains: FxHashMap<Split<M::Rule, M::Constraint>, Gains>,
}

impl<M: MasterProblem> PseudoCosts<M> {
    pub fn new() -> Self {
        Self { gains: FxHashMap::default() }
    }

    pub fn observe(&mut self, Trial { split, gains_per_unit }: &Trial<M>) {
        let own = self.gains.entry(split.clone()).or_default();
        for ((sum, count), gain) in own.iter_mut().zip(gains_per_unit) {
            (*sum, *count) = (*sum + gain, *count + 1.0);
        }
    }

    /// The candidates with the best record, and in equal number the brancher's first untried ones.
    pub fn shortlist(
        &self,
        candidates: Vec<Candidate<M>>,
        length: usize,
        floor: f64,
    ) -> Vec<Candidate<M>> {
        let (mut tried, mut untried) = (Vec::new(), Vec::new());
        for candidate in candidates {
            match self.expect(&candidate) {
                Some(gains) => tried.push((score(gains, floor), candidate)),
                None => untried.push(candidate),
            }
        }
        tried.sort_by(|a, b| b.0.total_cmp(&a.0));
        tried.truncate(length - untried.len().min(length / 2));
        tried.into_iter().map(|(_, candidate)| candidate).chain(untried).take(length).collect()
    }

    /// The gains expected on both sides, if there is any experience.
    fn expect(&self, candidate: &Candidate<M>) -> Option<[f64; 2]> {
        let seen = self.gains.get(&candidate.split)?;
        Some([0, 1].map(|side| seen[side].0 / seen[side].1.max(1.0) * distance(candidate, side)))
    }
}

fn distance<M: MasterProblem>(candidate: &Candidate<M>, side: usize) -> f64 {
    (candidate.value.floor() + side as f64 - candidate.value).abs()
}

/// The product rule. A side that gains nothing must not hide the other.
pub fn score(gains: [f64; 2], floor: f64) -> f64 {
    gains[0].max(floor) * gains[1].max(floor)
}
