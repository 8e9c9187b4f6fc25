//! Averages of times and gaps.

/// Beside published times, shorter ones count as this, since published tables round them to zero.
pub const SHORTEST_TIME: f64 = 0.01;

pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

pub fn geometric_mean(seconds: impl Iterator<Item = f64>) -> Option<f64> {
    mean(&seconds.map(|time| time.max(1e-6).ln()).collect::<Vec<_>>()).map(f64::exp)
}
