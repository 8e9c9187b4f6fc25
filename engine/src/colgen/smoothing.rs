//! Dual smoothing with an automatic weight (Wentges, 1997; Pessoa, Sadykov, Uchoa and Vanderbeck,
//! 2018). Pricing between the LP's duals and the best ones so far damps their oscillation.

/// The state of one run of column generation, during which the rows stay the same.
pub struct DualSmoothing {
    /// The duals with the best Lagrangian estimate so far, and that estimate.
    centre: Option<(Vec<f64>, f64)>,
    /// The centre's share.
    weight: f64,
}

impl DualSmoothing {
    pub fn new() -> Self {
        Self { centre: None, weight: 0.5 }
    }

    /// Starts close to duals that are known to be good.
    pub fn around(duals: Vec<f64>, estimate: f64) -> Self {
        Self { centre: Some((duals, estimate)), weight: 0.9 }
    }

    /// Where to price after `misses` attempts that gave the LP nothing; `None` for its own duals.
    pub fn point(&self, duals: &[f64], misses: u32) -> Option<Vec<f64>> {
        let weight = 1.0 - f64::from(1 << misses.min(8)) * (1.0 - self.weight);
        let (centre, _) = self.centre.as_ref().filter(|_| weight > 0.05)?;
        let mix = |(centre, dual): (f64, &f64)| weight * centre + (1.0 - weight) * dual;
        Some(centre.iter().copied().zip(duals).map(mix).collect())
    }

    /// Takes note of the Lagrangian estimate at a point.
    pub fn observe(&mut self, point: &[f64], estimate: f64) {
        if self.centre.as_ref().is_none_or(|(_, best)| estimate > *best) {
            self.centre = Some((point.to_vec(), estimate));
        }
    }

    /// Smooths less if the subgradient at the last point rose towards the LP's duals, else more.
    pub fn adapt(&mut self, rises_towards_duals: bool) {
        self.weight = match rises_towards_duals {
            true => (self.weight - 0.1).max(0.1),
            false => (self.weight + 0.1 * (1.0 - self.weight)).min(0.9),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_point_lies_towards_the_best_duals_until_it_misses() {
        let mut smoothing = DualSmoothing::new();
        assert_eq!(smoothing.point(&[8.0], 0), None);
        smoothing.observe(&[0.0], 5.0);
        smoothing.observe(&[100.0], 4.0);
        assert_eq!(smoothing.point(&[8.0], 0), Some(vec![4.0]));
        assert_eq!(smoothing.point(&[8.0], 1), None);
        smoothing.adapt(false);
        assert!(smoothing.point(&[8.0], 0).unwrap()[0] < 4.0);
        (0..50).for_each(|_| smoothing.adapt(false));
        assert_eq!(smoothing.point(&[8.0], 4), None);
    }
}
