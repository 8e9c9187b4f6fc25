//! What batching branches on.

use pickproof_check::problems::batching::BatchingRule;
use pickproof_engine::{Candidate, Point, Split};

use super::master::Batching;

/// The number of batches, and else pairs of orders. Where every pair's value is an integer, so is
/// every batch's (Ryan and Foster, 1981).
pub fn candidates<'a>(
    master: &Batching<'a>,
    point: &Point<Batching<'a>>,
) -> Vec<Candidate<Batching<'a>>> {
    let count = point.columns.iter().map(|(_, value)| value).sum();
    let count = Candidate::fractional(Split::Count(0), count);
    let mut pairs = Vec::new();
    for (a, shared) in master.support(point).neighbours().into_iter().enumerate() {
        for (b, value) in shared.into_iter().filter(|&(b, value)| a < usize::from(b) && value < 1.0)
        {
            let weight = master.orders.weights[a] + master.orders.weights[usize::from(b)];
            let pair = Candidate::fractional(Split::Rule(BatchingRule::Pair(a, b.into())), value);
            // Heavy pairs leave less freedom, so both children gain more.
            let size = 0.1 + weight as f64 / master.orders.capacity as f64;
            pairs.extend(pair.map(|pair: Candidate<Batching>| (pair.fractionality() * size, pair)));
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    count.into_iter().chain(pairs.into_iter().map(|(_, pair)| pair)).collect()
}
